"""mbserve under load on loopback, beside the same pipelines under xargs."""
import http.client
import os
import re
import statistics
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

from timing import BASELINE, baseline, times

CLIENTS, REQUESTS, ROUNDS = 32, 6400, 20
XARGS_SHARE = 5  # it draws one picture in this many


def client(port, numbers):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    results = []
    for number in numbers:
        start = time.perf_counter()
        connection.request("GET", f"/mandelbrot?width=256&height=256&xpos=-0.75{number}")
        response = connection.getresponse()
        sound = response.read().endswith(b"IEND\xaeB`\x82") and response.status == 200
        results.append((time.perf_counter() - start, sound))
    connection.close()
    return results


def by_xargs(numbers):
    pipeline = "mbcompute -w 256 -h 256 -x -0.75$0 --channels mu | mbcolor | mbencode"
    subprocess.run(["xargs", "-n", "1", "-P", str(2 * len(os.sched_getaffinity(0))), "sh", "-c",
                    pipeline], input=" ".join(map(str, numbers)), text=True, check=True,
                   stdout=subprocess.DEVNULL)


@contextmanager
def serving():
    """Yields a server's process and port."""
    with subprocess.Popen(["mbserve", "--port", "0"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process, int(process.stdout.readline().split(":")[2].strip("/\n"))
        finally:
            process.terminate()


def by_clients(port, numbers):
    with ThreadPoolExecutor(CLIENTS) as pool:
        shares = [numbers[k::CLIENTS] for k in range(CLIENTS)]
        return sum(pool.map(client, [port] * CLIENTS, shares), [])


@contextmanager
def adding_time(spent, name):
    start = time.perf_counter()
    yield
    spent[name] += time.perf_counter() - start


def server():
    """All take turns, so that a slow spell of the machine falls on each."""
    results, memory, spent = [], [], Counter()
    with ExitStack() as servers:
        process, port = servers.enter_context(serving())
        if BASELINE:
            with baseline():
                _, baseline_port = servers.enter_context(serving())
        for turn in range(ROUNDS):
            numbers = range(turn, REQUESTS, ROUNDS)
            with adding_time(spent, "ours"):
                results += by_clients(port, numbers)
            status = Path(f"/proc/{process.pid}/status").read_text()
            memory.append(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024)
            if BASELINE:
                with adding_time(spent, "baseline"):
                    if not all(sound for _, sound in by_clients(baseline_port, numbers)):
                        raise SystemExit("the baseline's server failed")
            with adding_time(spent, "xargs"):
                by_xargs(numbers[::XARGS_SHARE])
    ours = spent["ours"]
    percentiles = statistics.quantiles([seconds * 1e3 for seconds, _ in results], n=100)
    print(f"mbserve, {len(results)} pictures of 256 x 256 for {CLIENTS} clients: "
          f"{sum(not sound for _, sound in results)} errors")
    print(f"{REQUESTS / ours:.0f} a second, {times(spent['baseline'] / ours or None)} x baseline, "
          f"{times(XARGS_SHARE * spent['xargs'] / ours)} x xargs -P; latency "
          f"{percentiles[49]:.0f} ms, and {percentiles[98]:.0f} ms for 1 in 100")
    print(f"memory: {memory[ROUNDS // 5 - 1]:.1f} MB after the first fifth, "
          f"{memory[-1]:.1f} MB at the end")
