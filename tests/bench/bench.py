#!/usr/bin/env python3
"""usage: BUILD=DIRECTORY [BASELINE=DIRECTORY] [IMAGINA=COMMAND] [FRAKTALER=COMMAND]
       bench.py [SECTION...]

Prints speeds as ratios to what is measured in the same run: the yardstick, the programs in
BASELINE, and the peers. mbspeed(7) has the method.
"""
import os
import shutil
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from statistics import median

from deep import deep, formulas, hard, long
from films import film, video
from looks import looks, silk
from rates import rates
from scenes import SCENES, options
from serving import server
from timing import (BASELINE, BUILD, geometric_mean, kernels_here, megabytes, output, race, seconds,
                    times)


@cache
def plain(scene):
    """The iterations that the textbook loop makes, and its seconds."""
    return tuple(map(float, output(f"{BUILD}/bench/yardstick plain {SCENES[scene]}").split()))


def peak(before="", program="yardstick"):
    return median(float(output(f"{before} {BUILD}/bench/{program} peak")) for _ in range(5))


def fractalnow(scene):
    x, y, span, width, height, limit = SCENES[scene].split()
    Path("fractal").write_text(f"f075 mandelbrot {x} {y} {span} "
                               f"{float(span) * int(height) / int(width)} 256 {limit}\n")
    Path("colors").write_text("r075 1 0x0 iterationcount smooth log 0.5 0 0 0xff 1 0xffffff\n")
    return seconds(f"fractalnow -q -f fractal -r colors -x {width} -y {height} -l double "
                   f"-j {len(os.sched_getaffinity(0))} -o peer.ppm", runs=1)


def shallow():
    peer = {scene: shutil.which("fractalnow") and fractalnow(scene) for scene in SCENES}
    for kernel in kernels_here():
        print(f"{'shallow, ' + kernel:16} seconds  x baseline  x plain  x FractalNow")
        gains = []
        for scene in SCENES:
            ours, gain = race(f"mbcompute {options(scene)} --kernel {kernel}")
            gains.append(gain)
            print(f"{scene:16} {ours:7.3f} {times(gain):>11} {times(plain(scene)[1] / ours):>8} "
                  f"{times(peer[scene] and peer[scene] / ours):>13}")
        print(f"geometric mean of the first four: {times(geometric_mean(gains[:4]))} x baseline")


def kernels():
    def rate(more=""):
        return plain("seahorse")[0] / seconds(f"mbcompute {options('seahorse')} {more}")
    print(f"seahorse: {rate() / peak():.0%} of peak, which is {peak():.3g} iterations a second")
    if "avx2" in output("mbcompute --kernel list"):
        share = rate("--kernel avx2") / peak(program="yardstick-avx2")
        print(f"with AVX2: {share:.0%} of a peak measured with AVX2")
    ours, best = rate("-j 2") / rate("-j 1"), peak("OMP_NUM_THREADS=2") / peak("OMP_NUM_THREADS=1")
    print(f"two threads: {ours:.2f} x one, which is {ours / best:.2f} of the yardstick's gain")


def pipeline():
    poster = f"mbcompute {options('poster')} | mbcolor | mbencode > poster.png"
    ours, gain = race(poster, runs=5)
    size = os.path.getsize("poster.png") / int(output("pngtopam poster.png | pnmtopng | wc -c"))
    print(f"poster to PNG: {ours:.3f} s, {times(gain)} x baseline, "
          f"{plain('poster')[1] / ours:.1f} x plain, "
          f"{megabytes(poster):.0f} MB, {size:.2f} x the size of pnmtopng's")
    print(f"ten times as tall: {megabytes(poster.replace('-h 7000', '-h 70000')):.0f} MB")

    smooth = (f"mbrender -p Hippi {options('bulbs')} -i 800 --step 6000 -s 10 -w 1920 -h 1080 "
              "-o smooth.png")
    ours, gain = race(smooth, runs=3)
    print(f"207 million samples to PNG: {ours:.2f} s, {times(gain)} x baseline, "
          f"{megabytes(smooth):.0f} MB")


def small():
    ours, gain = race("mbcompute -w 700 | mbcolor -p Hippi | mbencode", runs=201)
    empty = seconds(" | ".join([f"{BUILD}/bench/empty"] * 3), runs=201)
    print(f"700 x 525 to PNG: {ours * 1e3:.1f} ms, {times(gain)} x baseline, "
          f"{ours / empty:.2f} x three empty programs")


def parts():
    for side in 28000, 56000:
        view = f"{options('spiral')} -w {side} -h {side}"
        whole, gain = race(f"mbcompute {view}", runs=1)
        strips = sum(seconds(f"mbcompute {view} --part {k}/64", runs=1) for k in range(1, 65))
        print(f"spiral at {side} x {side}: {whole:.2f} s, {times(gain)} x baseline, "
              f"{strips / whole - 1:+.1%} as 64 parts")

    view, finish = f"{options('spiral')} -w 20000 -h 20000", "mbencode > joined.png"
    whole = seconds(f"mbcompute {view} | mbcolor | {finish}", runs=1)
    strips = sum(seconds(f"mbcompute {view} --part {k}/64 | mbcolor > part{k}", runs=1)
                 for k in range(1, 65))
    join = seconds(f"mbjoin {' '.join(f'part{k}' for k in range(1, 65))} | {finish}", runs=1)
    output("rm part* joined.png")
    print(f"at 20000 x 20000 to PNG: {whole:.2f} s; {strips:.2f} s for 64 coloured parts,")
    print(f"and {join:.2f} s to join and encode them")


def giant():
    start = time.perf_counter()
    most = megabytes("mbcompute -w 80000 -h 60000 -i 1000 | mbcolor | mbencode | wc -c > size")
    print(f"4.8 gigapixels of the whole set to PNG: {time.perf_counter() - start:.0f} s, "
          f"{most:.0f} MB, a file of {int(Path('size').read_text()) / 1e6:.0f} MB")


SECTIONS = [shallow, kernels, rates, pipeline, small, deep, hard, long, formulas, looks, silk,
            server, film, video, parts, giant]


def main():
    sections = {section.__name__: section for section in SECTIONS}
    unknown = set(sys.argv[1:]) - set(sections)
    if unknown:
        sys.exit(f"bench.py: no section {unknown.pop()}; there are {', '.join(sections)}")
    if BASELINE and not os.access(f"{BASELINE}/mbcompute", os.X_OK):
        sys.exit(f"bench.py: there is no mbcompute in BASELINE, {BASELINE}")
    sys.stdout.reconfigure(line_buffering=True)
    print(f"{len(os.sched_getaffinity(0))} CPUs, {output('mbcompute --kernel list').split()[0]}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for section in [sections[name] for name in sys.argv[1:]] or SECTIONS:
            print()
            section()


main()
