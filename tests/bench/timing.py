"""Running shell commands, and measuring them."""
import os
import statistics
import subprocess
import time
from pathlib import Path

BUILD = os.environ["BUILD"]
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


def megabytes(command):
    """The most resident memory of any one of its processes."""
    subprocess.run(["time", "-f", "%M", "-o", "memory", "sh", "-c", command], check=True,
                   stdout=subprocess.DEVNULL)
    return int(Path("memory").read_text()) / 1024
