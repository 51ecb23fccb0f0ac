#!/usr/bin/env python3
"""Parses, runs and prints large programs at one and ten times the size, and gives the growth of time and memory."""

import argparse
import re
import resource
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def statements(size: int) -> str:
    return "int x = 0; {" + "x = x + 1;\n" * size + "}"


def nesting(size: int) -> str:
    return "int x = 0; x = " + "(1 + " * size + "1" + ")" * size + ";"


def recursion(size: int) -> str:
    return f"let rec sum = fn n => if n = 0 then 0 else n + sum (n - 1) in sum {size} end"


# --depth 0 prints the whole program.
WORKLOADS: list[tuple[str, Callable[[int], str], int, list[str]]] = [
    ("statements, run", statements, 200_000, ["--def", "imp1"]),
    ("statements, printed", statements, 200_000, ["--def", "imp1", "--depth", "0"]),
    ("nesting, run", nesting, 100_000, ["--def", "imp1"]),
    ("nesting, printed", nesting, 100_000, ["--def", "imp1", "--depth", "0"]),
    ("recursion", recursion, 1_000_000, ["--def", "m"]),
]


def measure(command: list[str], program: str) -> tuple[float, float]:
    """The least processor time of three runs, and the peak memory in MiB."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(program)
        file.flush()
        figures = []
        for _ in range(3):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            done = subprocess.run([*command, file.name, "--statistics"], stdout=subprocess.DEVNULL,
                                  stderr=subprocess.PIPE, text=True, check=True)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            # The system's figure for a child's memory starts from that of this process.
            (mib,) = re.findall(r"at most ([\d.]+) MiB", done.stderr)
            figures.append((after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, float(mib)))
    return min(figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("krun", nargs="?", default=str(ROOT / "build/bin/krun"))
    krun = parser.parse_args().krun
    print(f"{'':20} {'size':>9} {'s':>6} {'MiB':>6}   growth from a tenth: time, memory")
    for name, write, size, words in WORKLOADS:
        small, large = (measure([krun, *words], write(count)) for count in (size // 10, size))
        print(f"{name:20} {size:9} {large[0]:6.2f} {large[1]:6.0f}   {large[0] / small[0]:.1f}, "
              f"{large[1] / small[1]:.1f}", flush=True)


if __name__ == "__main__":
    main()
