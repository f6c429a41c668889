"""What the looks and bare --light cost, as multiples of the default pipeline."""
import os
from statistics import median

from scenes import options, options_of, rows
from timing import megabytes, output, seconds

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
