"""Runs whole processes, and gives their processor time and peak memory."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
WORKLOADS = ROOT / "tests/bench/workloads"
RUNS = int(os.environ.get("RUNS", "5"))
# A version manager's python3 may be a slow script in front of the real one.
PYTHON = "/usr/bin/python3" if Path("/usr/bin/python3").exists() else sys.executable


class Figures(NamedTuple):
    seconds: float
    mib: float
    printed: str
    messages: str


def krun_from_arguments() -> str:
    return str(Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "build/bin/krun")


def measure(command: Sequence[str | Path]) -> Figures:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            sys.exit(f"{errors.read()}{command[0]} ended with status {process.returncode}")
        return Figures(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read(1 << 16), errors.read())


def measure_program(command: Sequence[str | Path], program: str) -> Figures:
    """The same, with a file that holds `program` as the last argument."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(program)
        file.flush()
        return measure([*command, file.name])


def in_turns(first: Callable[[], Figures], second: Callable[[], Figures], runs: int = RUNS) -> tuple[Figures, Figures]:
    """The pair of runs whose times have the median ratio. Taking turns cancels the drift of a shared machine."""
    pairs = sorted(((first(), second()) for _ in range(runs)), key=lambda pair: pair[0].seconds / pair[1].seconds)
    return pairs[runs // 2]
