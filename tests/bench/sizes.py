#!/usr/bin/env python3
"""Parses, runs and prints large programs at one and ten times the size, and gives the growth of time and memory."""

import re
from collections.abc import Callable

from measure import Figures, in_turns, krun_from_arguments, measure_program

KRUN = krun_from_arguments()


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


def measure(words: list[str], program: str) -> Figures:
    # The system's figure for a child's memory starts from that of this process, so krun gives its own.
    figures = measure_program([KRUN, *words, "--statistics"], program)
    (mib,) = re.findall(r"at most ([\d.]+) MiB", figures.messages)
    return figures._replace(mib=float(mib))


def main() -> None:
    print(f"{'':20} {'size':>9} {'s':>6} {'MiB':>6}   growth from a tenth: time, memory")
    for name, write, size, words in WORKLOADS:
        small, large = in_turns(lambda: measure(words, write(size // 10)), lambda: measure(words, write(size)))
        print(f"{name:20} {size:9} {large.seconds:6.2f} {large.mib:6.0f}   {large.seconds / small.seconds:.1f}, "
              f"{large.mib / small.mib:.1f}", flush=True)


if __name__ == "__main__":
    main()
