"""Deep views, beside the baseline and Fraktaler 3."""
import os

from scenes import options_of, rows
from timing import geometric_mean, kernels_here, megabytes, output, race, seconds, times

FRAKTALER = os.environ.get("FRAKTALER")
WITH_DISTANCE = "--channels mu,distance"  # which Fraktaler 3 always computes


def fraktaler(view):
    if not FRAKTALER:
        return None
    output(f"echo {view} | mbexport -o scene.f3.toml")
    return seconds(f"{FRAKTALER} -q -P -b scene.f3.toml", runs=1)


def table(kind, runs):
    peer = {name: fraktaler(options_of(row)) for name, row in rows(kind).items()}
    for kernel in kernels_here():
        print(f"{kind + ', ' + kernel:16} seconds  x baseline  x Fraktaler 3    MB")
        gains, leads = [], []
        for name, row in rows(kind).items():
            command = f"mbcompute {options_of(row)} {WITH_DISTANCE} --kernel {kernel}"
            ours, gain = race(command, runs)
            gains.append(gain)
            leads.append(peer[name] and peer[name] / ours)
            print(f"{name:16} {ours:7.3f} {times(gain):>11} {times(leads[-1]):>14} "
                  f"{megabytes(command):5.0f}")
        print(f"{'geometric mean':24} {times(geometric_mean(gains)):>11} "
              f"{times(geometric_mean(leads)):>14}")


def deep():
    table("deep", runs=5)
    gains = [race(f"mbcompute {options_of(row)}", 3)[1] for row in rows("deep").values()]
    print(f"with the default channels: {times(geometric_mean(gains))} x baseline")


def hard():
    table("hard", runs=1)


def formulas():
    table("formula", runs=5)
