"""Takes turns between the contenders, so that a busy machine slows them alike."""

import os
import resource
import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple

CLAUSEWORK = [sys.executable, "-m", "clausework"]


class Cost(NamedTuple):
    """Seconds on the clock and on the processors, and for a process, its peak memory in MB."""

    wall: float
    processor: float
    megabytes: float = 0

    def __str__(self):
        memory = f", {self.megabytes:,.0f} MB" if self.megabytes else ""
        return f"{self.wall * 1000:,.1f} ms (processor {self.processor * 1000:,.1f} ms{memory})"


def of_call(function):
    def measure(turn):
        wall, processor = time.perf_counter(), time.process_time()
        function(turn)
        return Cost(time.perf_counter() - wall, time.process_time() - processor)

    return measure


def of_process(*arguments, statuses=(0,)):
    # A child starts out with its parent's peak memory, so a small go-between starts it.
    def measure(turn):
        command = [sys.executable, "-S", __file__, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode not in statuses:
            raise RuntimeError(f"{' '.join(map(str, arguments))}\n{done.stderr[-1000:]}")
        return Cost(*map(float, done.stdout.split()))

    return measure


def medians(turns, *measures, warm_up=True):
    for measure in measures if warm_up else ():
        measure(turns)
    rounds = [[measure(turn) for measure in measures] for turn in range(turns)]
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def ratio(above, below):
    return f"{above.wall / below.wall:.2f} (processor {above.processor / below.processor:.2f})"


if __name__ == "__main__":
    start = time.perf_counter()
    status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
    wall, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    in_a_megabyte = 2**20 if os.uname().sysname == "Darwin" else 2**10
    print(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / in_a_megabyte)
    sys.exit(status)
