"""mbserve under load on loopback, beside the same pipelines under xargs."""
import http.client
import os
import re
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from timing import BASELINE, baseline

CLIENTS, REQUESTS, ROUNDS = 32, 5000, 5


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


def load():
    """The two take turns, so that a slow spell of the machine falls on both."""
    results, memory, ours, theirs = [], [], 0, 0
    with subprocess.Popen(["mbserve", "--port", "0"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True) as process:
        try:
            port = int(process.stdout.readline().split(":")[2].strip("/\n"))
            for turn in range(ROUNDS):
                numbers = range(turn, REQUESTS, ROUNDS)
                start = time.perf_counter()
                with ThreadPoolExecutor(CLIENTS) as pool:
                    shares = [numbers[k::CLIENTS] for k in range(CLIENTS)]
                    results += sum(pool.map(client, [port] * CLIENTS, shares), [])
                middle = time.perf_counter()
                status = Path(f"/proc/{process.pid}/status").read_text()
                memory.append(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024)
                by_xargs(numbers[::5])
                ours, theirs = ours + middle - start, theirs + 5 * (time.perf_counter() - middle)
        finally:
            process.terminate()
    percentiles = statistics.quantiles([seconds * 1e3 for seconds, _ in results], n=100)
    print(f"mbserve, {len(results)} pictures of 256 x 256 for {CLIENTS} clients: "
          f"{sum(not sound for _, sound in results)} errors")
    print(f"{REQUESTS / ours:.0f} a second, {theirs / ours:.2f} x xargs -P; latency "
          f"{percentiles[49]:.0f} ms, and {percentiles[98]:.0f} ms for 1 in 100")
    print(f"memory: {memory[0]:.1f} MB after the first fifth, {memory[-1]:.1f} MB at the end")


def server():
    load()
    if BASELINE:
        print("and the baseline:")
        with baseline():
            load()
