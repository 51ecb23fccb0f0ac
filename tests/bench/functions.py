#!/usr/bin/env python3
"""Times definitions made of functions beside GHC, and machine-like and built-in work beside CPython."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from measure import PYTHON, ROOT, WORKLOADS, in_turns, krun_from_arguments, measure, measure_program

KRUN = krun_from_arguments()
FUNCTIONS = ROOT / "tests/bench/functions"
BESIDE_GHC = {"peano": 1500, "tree": 1_000_000, "queens": 11, "bigstep": 20_000}
BUILTINS = {"updates": 3_000_000, "digits": 500_000, "floats": 3_000_000, "words": 500_000}
ROUNDS_OF_THE_MACHINE = 2_000_000


def ratio(name: str, definition: Path, program: str, twin: Sequence[str | Path]) -> float:
    ours, theirs = in_turns(lambda: measure_program([KRUN, "--def", definition], program), lambda: measure(twin))
    if theirs.printed.strip() not in ours.printed.split():
        sys.exit(f"{name}: krun should have printed {theirs.printed.strip()}, but printed {ours.printed[:300]!r}")
    print(f"{name:10} {ours.seconds / theirs.seconds:.2f}", flush=True)
    return ours.seconds / theirs.seconds


def beside_ghc() -> None:
    print("krun's time over that of ghc -O2")
    with tempfile.TemporaryDirectory() as folder:
        twins = Path(folder, "twins")
        subprocess.check_call(["ghc", "-v0", "-O2", "-outputdir", folder, "-o", twins, FUNCTIONS / "Twins.hs"])
        ratios = [ratio(name, FUNCTIONS / f"{name}.kdef", str(size), [twins, name, str(size)])
                  for name, size in BESIDE_GHC.items()]
    print(f"geometric mean: {statistics.geometric_mean(ratios):.2f}")


def beside_python() -> None:
    print("\nkrun's time over CPython's")
    twins: list[str | Path] = [PYTHON, WORKLOADS / "twins.py"]
    rounds = str(ROUNDS_OF_THE_MACHINE)
    program = (WORKLOADS / "lcg.vm").read_text(encoding="utf-8").replace("@N@", rounds)
    ratio("lcg.vm", WORKLOADS / "vm.kdef", program, [*twins, "lcg", rounds])
    for name, size in BUILTINS.items():
        ratio(name, FUNCTIONS / "builtins.kdef", f"{name} {size}", [*twins, name, str(size)])


if __name__ == "__main__":
    if shutil.which("ghc"):
        beside_ghc()
    else:
        print("ghc is not installed, so it is left out")
    beside_python()
