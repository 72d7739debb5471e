"""Measures whole `check` processes: each refusal, and clauses of 200 and 2,000 definitions."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from oversized import PAST_THE_LIMITS, chained, flat


def cost(text, *inputs):
    """Processor seconds and megabytes."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "own", "big.rule")
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "clausework", "check", "own.c", *inputs, "--rules", path]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, _, usage = os.wait4(process.pid, 0)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


if __name__ == "__main__":
    for name, (text, _, *inputs) in PAST_THE_LIMITS.items():
        print("{:22} {:5.2f} s {:4.0f} MB".format(name, *cost(text, *inputs)), flush=True)
    for shape in (chained, flat):
        start, small, large = (min(cost(shape(n))[0] for _ in range(3)) for n in (2, 200, 2000))
        growth = (large - start) / (small - start)
        print(f"{shape.__name__}: {start:.2f}, {small:.2f}, {large:.2f} s; {growth:.1f} times")
