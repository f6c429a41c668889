"""What an iteration of other formulas costs in shallow views, as a multiple of z^2 + c."""
import math
import subprocess
from array import array
from statistics import median

from scenes import SCENES, rows
from timing import kernels_here, seconds

SIZE = "-w 1280 -h 720 -i 20000 --axis up"
LONG_ORBIT = 1000


def cusp(formula, power):
    """Just outside the cusp on the real axis, where every orbit takes about LONG_ORBIT steps."""
    z = power ** (1 / (1 - power))
    bend = power * (power - 1) / 2 * z ** (power - 2)
    x = z - z ** power + (math.pi / LONG_ORBIT) ** 2 / bend
    return f"-F {formula} -x {x!r} -y 0 -r 1e-8 {SIZE}"


def detail(name):
    """On the way to a deep view, but still within the reach of doubles."""
    return "-F {formula} -x {re:.20} -y {im:.20} -r 1e-8 ".format(**rows("formula")[name]) + SIZE


def iterations(view):
    """A sample inside would count steps that were never taken, so these views have next to none."""
    field = subprocess.check_output(f"mbcompute {view} --channels iter", shell=True)
    counts = array("I", field.partition(b"ENDHDR\n")[2])
    return sum(count for count in counts if count < 20000), len(counts)


def compare(label, view, quadratic, kernel):
    """The two take turns, so that a slow spell of the machine falls on both."""
    (steps, samples), (usual, _) = iterations(view), iterations(quadratic)
    ratio = median(seconds(f"mbcompute {view} --kernel {kernel}", runs=1) /
                   seconds(f"mbcompute {quadratic} --kernel {kernel}", runs=1) for _ in range(9))
    print(f"{label:24} {steps / samples:14.0f} {ratio * usual / steps:12.2f}")


def rates():
    spiral = "-x {} -y {} -r {} ".format(*SCENES["spiral"].split()) + SIZE
    for kernel in kernels_here():
        print(f"{'an iteration, ' + kernel:24} steps a sample  x z^2 + c")
        for formula, power in ("burning-ship", 2), ("tricorn", 2), ("mandelbrot:3", 3):
            compare(f"{formula}, cusp", cusp(formula, power), cusp("mandelbrot", 2), kernel)
        for name in "ship30", "cubic40":
            compare(f"{name} at 1e-8", detail(name), spiral, kernel)
