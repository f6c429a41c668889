"""What the looks and bare --light cost, as multiples of the default pipeline."""
import os
from statistics import median

from scenes import options, options_of, rows
from timing import megabytes, output, race, seconds, times

SPIRAL = options("spiral")


def render(view, more=""):
    return f"mbrender {view} {more} -o look.png"


def times_default(view, more, runs):
    """The two take turns, so that a slow spell of the machine falls on both."""
    return median(seconds(render(view, more), runs=1) / seconds(render(view), runs=1)
                  for _ in range(runs))


def cpu_seconds(command):
    before = os.times()
    output(command)
    return sum(os.times()[2:4]) - sum(before[2:4])


def dearest(view, names):
    """Chosen by CPU time, which varies less, and then timed afresh."""
    name = max(names, key=lambda name: cpu_seconds(render(view, f"--look {name}")))
    return name, times_default(view, f"--look {name}", runs=5)


def looks():
    names = [line.split()[0] for line in output("mbcolor --look list").splitlines()]
    views = {"1e50": options_of(rows("deep")["1e50"]), "spiral": SPIRAL}
    for scene, view in views.items():
        name, ratio = dearest(view, names)
        print(f"{scene} to PNG: the dearest look, {name}, takes {ratio:.2f} x the default")
    usual, tall = (megabytes(render(SPIRAL, f"--look {name} -h {high}")) for high in (2800, 28000))
    print(f"it takes {usual:.0f} MB, and {tall:.0f} MB ten times as tall")
    print(f"spiral to PNG with --light: {times_default(SPIRAL, '--light 135', 9):.2f} x unlit")


def silk() -> None:
    """Deep pictures, and a film without its encoder, in a look that needs stripes."""
    for name in "1e50", "5e227", "1e1086":
        view = f"{options_of(rows('deep')[name])} -w 1280 -h 720"
        ours, gain = race(render(view, "--look silk -s 2"), runs=3)
        print(f"{name} in silk at 1280 x 720, -s 2: {ours:.2f} s, {times(gain)} x baseline")
    x, y = (rows("deep")["1e50"][part] for part in ("re", "im"))
    stages = output(f"mbrender -n -w 192 -h 108 --look silk --to '-x {x} -y {y} -r 1e-50' -f ppm")
    output(stages.split(" | ")[0] + " -o strips")
    drawing = " | ".join(stages.split(" | ")[1:-1]).replace("--views -", "--views strips")
    ours, gain = race(drawing, runs=1)
    print(f"a film to 1e50 in silk at 192 x 108: {ours:.1f} s, {times(gain)} x baseline")
