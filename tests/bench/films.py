"""Zoom films: strips against every frame, mbzoom against x264, and memory."""
import os
from pathlib import Path

from scenes import rows
from timing import output, seconds

SPIRAL = "-x -0.7435 -y 0.1315"
TIMED_FRAME = 59  # one in so many; no multiple of 30, so that they fall all over an octave


def film():
    """From the whole set to 1e-50 at 30 frames an octave, to a target well off the middle."""
    x, y = (rows("deep")["1e50"][part] for part in ("re", "im"))
    ends = f"-w 256 -h 144 --pace 30 --to '-x {x} -y {y} -r 1e-50'"
    output(f"mbseq --strips {ends} -o strips")
    frames = output(f"mbseq {ends}").splitlines(keepends=True)
    timed = frames[TIMED_FRAME // 2::TIMED_FRAME]
    Path("frames").write_text("".join(timed))

    draw = "mbcompute --views {} --channels mu | mbcolor"
    every = seconds(draw.format("frames"), runs=1) * len(frames) / len(timed)
    ours = seconds(draw.format("strips") + " | mbzoom", runs=1)
    print(f"{len(frames)} frames of 256 x 144 to 1e-50: {ours:.1f} s from strips, and "
          f"{every:.0f} s one by one, going by {len(timed)} of them: {every / ours:.1f} x")


def megabytes_in_all(film_options, path):
    """The sum of the most that each stage takes. mbencode's is that of ffmpeg."""
    stages = output(f"mbrender -n {film_options} -o {path}").strip().split(" | ")
    output(" | ".join(f"env time -f %M -o memory{i} {stage}" for i, stage in enumerate(stages)))
    return sum(int(Path(f"memory{i}").read_text()) for i in range(len(stages))) / 1024


def video():
    frames = 91
    output(f"mbseq --strips --size 1080p -n {frames} {SPIRAL} -r 0.016 --to '-r 0.002' | "
           "mbcompute --views - --channels mu | mbcolor -p Tide -o strips.pam")
    output("mbzoom strips.pam | ffmpeg -v error -f pam_pipe -i - -pix_fmt yuv420p frames.y4m")
    ours = frames / seconds("mbzoom strips.pam", runs=3)
    x264 = frames / seconds("ffmpeg -v error -i frames.y4m -c:v libx264 -f null -", runs=1)
    print(f"1080p: mbzoom makes {ours:.0f} frames a second, and x264 encodes {x264:.1f}")
    os.remove("strips.pam")
    os.remove("frames.y4m")

    short, long = (megabytes_in_all(f"-w 320 -h 180 -x 0 -y 1 -r 1 --to '-r 2^-{octaves}' --fps 6",
                                    "film.mp4") for octaves in (15, 150))
    print(f"all stages at 320 x 180: {short:.0f} MB for 15 octaves, and {long:.0f} MB for 150")
    large = megabytes_in_all("--size 4k -x 0 -y 1 -r 2 --to '-r 1' --look relief", "film.mp4")
    print(f"all stages at 4K, with a look: {large:.0f} MB")
