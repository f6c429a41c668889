"""Running shell commands, and measuring them."""
import os
import statistics
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

BUILD = os.environ["BUILD"]
BASELINE = os.environ.get("BASELINE") and os.path.abspath(os.environ["BASELINE"])
os.environ["PATH"] = f"{BUILD}/bin:{os.environ['PATH']}"


def output(command):
    return subprocess.run(command, shell=True, check=True, text=True, stdout=subprocess.PIPE).stdout


def run(command):
    """Runs a plain pipeline without a shell, whose own start would be timed too."""
    command, _, path = command.partition(" > ")
    stages = [stage.split() for stage in command.split(" | ")]
    with open(path or os.devnull, "wb") as sink, open(os.devnull, "rb") as nothing:
        source, children = os.dup(nothing.fileno()), []
        for stage in stages:
            following, end = (None, os.dup(sink.fileno())) if len(children) + 1 == len(stages) \
                else os.pipe()
            children.append(os.posix_spawnp(stage[0], stage, os.environ, file_actions=[
                (os.POSIX_SPAWN_DUP2, source, 0), (os.POSIX_SPAWN_DUP2, end, 1)]))
            os.close(source)
            os.close(end)
            source = following
        if any([os.waitpid(child, 0)[1] for child in children]):
            raise SystemExit(f"failed: {command[:200]}")


def seconds(command, runs=9):
    """The median wall time."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        run(command)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


@contextmanager
def baseline():
    """Within this, commands run the other set of programs."""
    path = os.environ["PATH"]
    os.environ["PATH"] = f"{BASELINE}:{path}"
    yield
    os.environ["PATH"] = path


def race(command, runs=9):
    """Our median time, and how many times that the baseline takes, or None if there is none.
    The two take turns, so that a slow spell of the machine falls on both."""
    if not BASELINE:
        return seconds(command, runs), None
    ours, theirs = [], []
    for _ in range(runs):
        with baseline():
            theirs.append(seconds(command, runs=1))
        ours.append(seconds(command, runs=1))
    return statistics.median(ours), statistics.median(theirs) / statistics.median(ours)


def geometric_mean(ratios):
    return statistics.geometric_mean(ratios) if all(ratios) else None


def times(ratio):
    return "-" if ratio is None else f"{ratio:.2f}" if ratio < 10 else f"{ratio:.0f}"


def kernels_here():
    """The fastest, and AVX2 if that is another."""
    names = output("mbcompute --kernel list").split()
    return [name for name in names if name in (names[0], "avx2")]


def megabytes(command):
    """The most resident memory of any one of its processes."""
    subprocess.run(["time", "-f", "%M", "-o", "memory", "sh", "-c", command], check=True,
                   stdout=subprocess.DEVNULL)
    return int(Path("memory").read_text()) / 1024
