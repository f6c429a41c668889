"""What the looks and bare --light cost, as multiples of the default pipeline."""
from pathlib import Path
from statistics import median

from timing import megabytes, output, seconds

SPIRAL = "-x -0.7435 -y -0.1315 -r 0.002 -w 2800 -h 2800 -i 1000"
DEEP_VIEWS = Path(__file__).resolve().parent.parent / "fixtures/deep-views.tsv"


def render(view, more=""):
    return f"mbrender {view} {more} -o look.png"


def times_default(view, more, runs):
    """The two take turns, so that a slow spell of the machine falls on both."""
    return median(seconds(render(view, more), runs=1) / seconds(render(view), runs=1)
                  for _ in range(runs))


def dearest(view, names):
    """Chosen by one run each, and then timed afresh, so that the choice adds no bias."""
    name = max(names, key=lambda name: seconds(render(view, f"--look {name}"), runs=1))
    return name, times_default(view, f"--look {name}", runs=5)


def looks():
    names = [line.split()[0] for line in output("mbcolor --look list").splitlines()]
    deep = next(line.split()[1:] for line in DEEP_VIEWS.read_text().splitlines()
                if line.startswith("1e50\t"))
    views = {"1e50": "-w {} -h {} -i {} -r {} -x {} -y {}".format(*deep), "spiral": SPIRAL}
    for scene, view in views.items():
        name, ratio = dearest(view, names)
        print(f"{scene} to PNG: the dearest look, {name}, takes {ratio:.2f} x the default")
    usual, tall = (megabytes(render(SPIRAL, f"--look {name} -h {rows}")) for rows in (2800, 28000))
    print(f"it takes {usual:.0f} MB, and {tall:.0f} MB ten times as tall")
    print(f"spiral to PNG with --light: {times_default(SPIRAL, '--light 135', 9):.2f} x unlit")
