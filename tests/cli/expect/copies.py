"""Checks of what mbfind prints, by iterating in decimal arithmetic."""
import decimal
import math
from decimal import Decimal

import numpy as np

from fields import array_of, frames, sh

# What is folded before the power and after it, as in mbview(5).
FOLDS = {
    "mandelbrot": "", "burning-ship": "xy", "tricorn": "-", "celtic": "u", "buffalo": "uv",
    "celtic-tricorn": "-u", "perpendicular": "x-", "perpendicular-ship": "y-",
    "perpendicular-celtic": "x-u", "perpendicular-buffalo": "y-u",
}


def orbit(formula, cx, cy, steps):
    entries = [(FOLDS[name], int(power or 2))
               for name, _, power in (entry.partition(":") for entry in formula.split(","))]
    x = y = Decimal(0)
    for n in range(steps):
        folds, power = entries[n % len(entries)]
        x = abs(x) if "x" in folds else x
        y = (abs(y) if "y" in folds else y) * (-1 if "-" in folds else 1)
        u, v = x, y
        for _ in range(power - 1):
            u, v = u * x - v * y, u * y + v * x
        x, y = (abs(u) if "u" in folds else u) + cx, (abs(v) if "v" in folds else v) + cy
    return np.array([x, y])


def rotation(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, -sin], [sin, cos]])


def frames_fit_nuclei(path):
    """z(period) is 0 at the centre, and about it is a similarity of the screen."""
    lines = open(path).read().splitlines()
    assert lines
    for line in lines:
        words = line.replace("--jitter", "").split()
        given = dict(zip(words[:-3:2], words[1::2]))
        formula = given.get("-F", "mandelbrot")
        span, period = Decimal(given["-r"]), int(words[-1])
        decimal.getcontext().prec = 60 - span.adjusted()
        assert period % len(formula.split(",")) == 0, line
        factor, angle = map(float, given.get("--stretch", "1,0").split(","))
        axes = (rotation(float(given.get("--rotate", 0)) + angle)
                @ np.diag([factor, 1 / factor]) @ rotation(-angle))

        def z_at(right, up):
            dx, dy = (span * Decimal(part) for part in axes @ [right, up])
            return orbit(formula, Decimal(given["-x"]) + dx, Decimal(given["-y"]) + dy, period)

        def shear(side):
            start = z_at(side, side)
            columns = np.array([z_at(1.001 * side, side) - start, z_at(side, 1.001 * side) - start])
            return np.linalg.cond((columns / abs(columns).max()).astype(float))

        assert abs(z_at(0, 0)).max() < abs(z_at(1e-12, 1e-12)).max(), line
        # On a fold, only one side can be right.
        assert min(shear(1e-6), shear(-1e-6)) < 1.03, line


def frames_hold_cubics(path):
    """The frame is 2.3 times as high as the radius of the cubic set, the root of 2."""
    span = 2.3 * math.sqrt(2) * 4 / 3
    whole = np.isinf(array_of(f"mbcompute -w 96 --power 3 -x 0 -y 0 -r {span} -i 1000")["mu"])
    fields = list(frames(sh(f"mbcompute --views {path}")))
    assert len(fields) == 3
    for _, got in fields:
        inside = np.isinf(got["mu"])
        assert (inside & whole).sum() > 0.9 * (inside | whole).sum()
