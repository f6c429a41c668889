"""Deep views, beside the baseline, Imagina and Fraktaler 3."""
import os
import subprocess
import time

from scenes import options_of, rows
from timing import geometric_mean, kernels_here, megabytes, output, race, seconds, times

FRAKTALER = os.environ.get("FRAKTALER")
IMAGINA = os.environ.get("IMAGINA")
WITH_DISTANCE = "--channels mu,distance"  # which both peers always compute
PEER_SECONDS = 40  # after which Imagina is stopped
TOO_LONG_FOR_BASELINE = "shark26", "shark23", "shark20"


def fraktaler(row: dict[str, str]) -> float | None:
    if not FRAKTALER:
        return None
    output(f"echo {options_of(row)} | mbexport -o scene.f3.toml")
    return seconds(f"{FRAKTALER} -q -P -b scene.f3.toml", runs=1)


def imagina(row: dict[str, str]) -> float | None:
    """It has no batch mode that leaves out the window, so the command must print its own time."""
    if not IMAGINA or "formula" in row or min(int(row["width"]), int(row["height"])) < 16:
        return None
    output(f"echo {options_of(row)} | mbexport -f kfr | tr -d '\\r' > scene.kfr")
    try:
        return float(output(f"timeout {PEER_SECONDS} {IMAGINA} --location scene.kfr "
                            f"--width {row['width']} --height {row['height']} "
                            f"--iterations {row['limit']}"))
    except subprocess.CalledProcessError as failure:
        print(f"Imagina ended with status {failure.returncode} on {row['name']}")
        return None


def table(kind: str, runs: int) -> None:
    peers = {name: [imagina(row), None if kind == "long" else fraktaler(row)]
             for name, row in rows(kind).items()}
    for kernel in kernels_here():
        print(f"{kind + ', ' + kernel:16} seconds    MB    x baseline     x Imagina x Fraktaler 3")
        ratios = []
        for name, row in rows(kind).items():
            command = f"mbcompute {options_of(row)} {WITH_DISTANCE} --kernel {kernel}"
            if name in TOO_LONG_FOR_BASELINE:
                start = time.perf_counter()
                memory, gain = megabytes(command), None
                ours = time.perf_counter() - start
            else:
                ours, gain = race(command, runs)
                memory = megabytes(command)
            ratios.append([gain] + [peer and peer / ours for peer in peers[name]])
            print(f"{name:16} {ours:7.3f} {memory:5.0f}",
                  *(f"{times(ratio):>13}" for ratio in ratios[-1]))
        means = (geometric_mean([ratio for ratio in column if ratio] or [None])
                 for column in zip(*ratios))
        print(f"{'geometric mean':30}", *(f"{times(mean):>13}" for mean in means))


def deep() -> None:
    table("deep", runs=5)
    gains = [race(f"mbcompute {options_of(row)}", 3)[1] for row in rows("deep").values()]
    print(f"with the default channels: {times(geometric_mean(gains))} x baseline")


def hard() -> None:
    table("hard", runs=3)


def long() -> None:
    table("long", runs=1)


def formulas() -> None:
    table("formula", runs=5)
