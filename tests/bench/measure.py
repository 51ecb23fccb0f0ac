"""Runs whole processes, and gives their processor time and peak memory."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
WORKLOADS = ROOT / "tests/bench/workloads"
RUNS = int(os.environ.get("RUNS", "3"))
# A version manager's python3 may be a slow script in front of the real one.
PYTHON = "/usr/bin/python3" if Path("/usr/bin/python3").exists() else sys.executable


class Figures(NamedTuple):
    seconds: float
    mib: float
    printed: str


def krun_from_arguments() -> str:
    return str(Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "build/bin/krun")


def measure_once(command: Sequence[str | Path]) -> Figures:
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        return Figures(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read(1 << 16))


def measure(command: Sequence[str | Path], runs: int = RUNS) -> Figures:
    """The quickest of several runs."""
    return min(measure_once(command) for _ in range(runs))


def measure_program(command: Sequence[str | Path], program: str, runs: int = RUNS) -> Figures:
    """The same, with a file that holds `program` as the last argument."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(program)
        file.flush()
        return measure([*command, file.name], runs)
