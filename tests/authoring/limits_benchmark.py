"""Measures `check`: each refusal, and clauses of 200 and 2,000 definitions."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from click.testing import CliRunner
from oversized import PAST_THE_LIMITS, chained, flat

from clausework.cli import commands


@contextmanager
def check_command(text):
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "own", "big.rule")
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")
        yield ["check", "own.c", "--rules", str(path)]


def cost_of_refusal(text, *inputs):
    """Processor seconds and megabytes of a whole process."""
    with check_command(text) as arguments:
        command = [sys.executable, "-m", "clausework", *arguments, *inputs]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ending, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(ending) == 2
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def seconds_within(text):
    """In this process, since starting one takes longer than 200 definitions do."""
    with check_command(text) as arguments:
        start = time.process_time()
        assert CliRunner().invoke(commands, arguments).exit_code == 0
        return time.process_time() - start


if __name__ == "__main__":
    for name, (text, _, *inputs) in PAST_THE_LIMITS.items():
        seconds, megabytes = cost_of_refusal(text, *inputs)
        print(f"{name:22} {seconds:5.2f} s {megabytes:4.0f} MB", flush=True)
    seconds_within(flat(2))  # loads everything
    for shape in (chained, flat):
        small = sum(seconds_within(shape(200)) for _ in range(3)) / 3
        large = seconds_within(shape(2000))
        print(f"{shape.__name__}: {small:.2f} s and {large:.2f} s, {large / small:.1f} times")
