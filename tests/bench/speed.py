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

from measure import PYTHON, RUNS, WORKLOADS, Figures, in_turns, krun_from_arguments, measure, measure_program

KRUN = krun_from_arguments()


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
    Workload("tree.patterns", PATTERNS, 50_000, 250),
    Workload("pipeline.patterns", PATTERNS, 500, 1),
]


def time_krun(workload: Workload, size: int, *options: str, krun: str = KRUN) -> Figures:
    # Printing millions of dead locations would be most of the work.
    stores = {"kminus": ["--hide", "mem"], PATTERNS: ["--hide", "store"]}.get(workload.definition, [])
    return measure_program([krun, "--def", workload.definition, *stores, *options], workload.program(size))


def check(figures: Figures, twin: Figures, who: str) -> None:
    if not re.search(rf"\b{twin.printed.strip()}\b", figures.printed):
        sys.exit(f"{who} should have printed {twin.printed.strip()}, but printed {figures.printed[:300]!r}")


def over_python(workload: Workload, runs: int, *options: str) -> float:
    ours, twin = in_turns(lambda: time_krun(workload, workload.size, *options), lambda: workload.twin(workload.size),
                          runs)
    check(ours, twin, "krun")
    return ours.seconds / twin.seconds


def beside_python() -> None:
    print(f"{'':18} krun's time over CPython's: default, portable, plain")
    ratios = []
    for workload in ALL:
        ratios.append(over_python(workload, RUNS))
        # These take long enough for one run to do.
        portable, plain = (over_python(workload, 1, "--engine", engine) for engine in ("portable", "plain"))
        print(f"{workload.file:18} {ratios[-1]:.2f}, {portable:.1f}, {plain:.0f}", flush=True)
    print(f"geometric mean: {statistics.geometric_mean(ratios):.2f}")


def beside_maude() -> None:
    print(f"\n{'':18} {'Maude, s':>10}   Maude's time over krun's")
    for workload in ALL:
        size = workload.size_for_maude
        with tempfile.TemporaryDirectory() as folder:
            program, export = Path(folder, workload.file), Path(folder, "export.maude")
            program.write_text(workload.program(size), encoding="utf-8")
            subprocess.check_call([KRUN, "export", "maude", workload.definition, program, "-o", export],
                                  stdin=subprocess.DEVNULL)
            ours, theirs = in_turns(lambda: time_krun(workload, size), lambda: measure(["maude", "-no-banner", export]))
        twin = workload.twin(size)
        check(ours, twin, "krun")
        check(theirs, twin, "Maude")
        print(f"{workload.file:18} {theirs.seconds:10.2f}   {theirs.seconds / ours.seconds:.0f}", flush=True)


if __name__ == "__main__":
    beside_python()
    if shutil.which("maude"):
        beside_maude()
    else:
        print("maude is not installed, so it is left out")
