#!/usr/bin/env python3
"""Times the workloads beside the same algorithms in CPython, and beside Maude on an export of the same rules."""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from measure import PYTHON, RUNS, WORKLOADS, Figures, krun_from_arguments, measure, measure_program


class Workload(NamedTuple):
    file: str
    definition: str
    size: int
    size_for_maude: int

    def program(self, size: int) -> str:
        return (WORKLOADS / self.file).read_text(encoding="utf-8").replace("@N@", str(size))

    def twin(self, size: int) -> Figures:
        return measure([PYTHON, WORKLOADS / "twins.py", Path(self.file).stem, str(size)])


PATTERNS = str(WORKLOADS / "patterns.kdef")
ALL = [
    Workload("primes.imp1", "imp1", 6000, 400),
    Workload("queens.kminus", "kminus", 10, 5),
    Workload("hanoi.m", "m", 23, 13),
    Workload("tree.patterns", PATTERNS, 50_000, 50),
    Workload("pipeline.patterns", PATTERNS, 500, 1),
]


def checked(figures: Figures, twin: Figures, who: str) -> float:
    if not re.search(rf"\b{twin.printed.strip()}\b", figures.printed):
        sys.exit(f"{who} should have printed {twin.printed.strip()}, but printed {figures.printed[:300]!r}")
    return figures.seconds


def time_krun(krun: str, workload: Workload, size: int, twin: Figures, engine: str | None = None) -> float:
    # Printing millions of dead locations would be most of the work.
    stores = {"kminus": ["--hide", "mem"], PATTERNS: ["--hide", "store"]}.get(workload.definition, [])
    command = [krun, "--def", workload.definition, *stores, *(["--engine", engine] if engine else [])]
    # The slower engines take long enough for one run to do.
    return checked(measure_program(command, workload.program(size), 1 if engine else RUNS), twin, "krun")


def beside_python(krun: str) -> None:
    print(f"{'':18} {'CPython, s':>10}   krun's time over CPython's: default, portable, plain")
    ratios = []
    for workload in ALL:
        twin = workload.twin(workload.size)
        row = [time_krun(krun, workload, workload.size, twin, engine) / twin.seconds
               for engine in (None, "portable", "plain")]
        ratios.append(row[0])
        print(f"{workload.file:18} {twin.seconds:10.2f}   {row[0]:.2f}, {row[1]:.1f}, {row[2]:.0f}", flush=True)
    print(f"geometric mean: {statistics.geometric_mean(ratios):.2f}")


def beside_maude(krun: str) -> None:
    print(f"\n{'':18} {'Maude, s':>10}   Maude's time over krun's")
    for workload in ALL:
        size = workload.size_for_maude
        twin = workload.twin(size)
        with tempfile.TemporaryDirectory() as folder:
            program, export = Path(folder, workload.file), Path(folder, "export.maude")
            program.write_text(workload.program(size), encoding="utf-8")
            subprocess.check_call([krun, "export", "maude", workload.definition, program, "-o", export],
                                  stdin=subprocess.DEVNULL)
            theirs = checked(measure(["maude", "-no-banner", export], runs=1), twin, "Maude")
        print(f"{workload.file:18} {theirs:10.2f}   {theirs / time_krun(krun, workload, size, twin):.0f}", flush=True)


if __name__ == "__main__":
    beside_python(krun_from_arguments())
    if shutil.which("maude"):
        beside_maude(krun_from_arguments())
    else:
        print("maude is not installed, so it is left out")
