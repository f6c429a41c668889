"""Counts of billions, which direct iteration would take hours to reach.

Near a small copy of period L, L steps take a small z to a power series in z^2. Here that series is
made for the sample's own c, in whole numbers of 400 bits, with no reference orbit and no doubles.
"""
from fractions import Fraction

import numpy as np

from streams import array_of

BITS = 400
ONE = 1 << BITS


def times(a, b):
    return (a[0] * b[0] - a[1] * b[1]) >> BITS, (a[0] * b[1] + a[1] * b[0]) >> BITS


def plus(a, b):
    return a[0] + b[0], a[1] + b[1]


def size(a):
    return max(abs(a[0]), abs(a[1]))


def series(c, period):
    """The terms up to z^6."""
    terms = [c, (ONE, 0), (0, 0), (0, 0)]
    for _ in range(period - 1):
        a, b, d, e = terms
        twice = plus(a, a)
        terms = [plus(times(a, a), c), times(twice, b), plus(times(twice, d), times(b, b)),
                 plus(times(twice, e), times(plus(b, b), d))]
    return terms


def count(c, period):
    terms, z, n = series(c, period), (0, 0), 0
    while size(times(terms[1], z)) < 16 * ONE:
        w, z = times(z, z), terms[3]
        for term in terms[2::-1]:
            z = plus(times(z, w), term)
        n += period
    while z[0] ** 2 + z[1] ** 2 <= (256 * ONE) ** 2:
        z, n = plus(times(z, z), c), n + 1
    return n


def agree(path, period, least, within, *view):
    """Of the samples above the least count, the two that lie furthest from the set are right to
    within that share. They are still so near the set that their last steps are chaotic."""
    option = {name: Fraction(value) for name, value in zip(view[::2], view[1::2])}
    got, pitch = array_of(f"cat {path}"), option["-r"] / option["-w"]
    distance = np.where(np.isfinite(got["mu"]) & (got["iter"] > int(least)), got["distance"], 0)
    for at in np.argsort(-distance, axis=None)[:2]:
        row, col = divmod(int(at), got.shape[1])
        assert distance[row, col] > 0
        c = (int((option["-x"] + (2 * col + 1 - option["-w"]) / 2 * pitch) * ONE),
             int((option["-y"] - (2 * row + 1 - option["-h"]) / 2 * pitch) * ONE))
        wanted, ours = count(c, int(period)), got["iter"][row, col]
        assert abs(ours / wanted - 1) <= float(within), (col, row, ours, wanted)
