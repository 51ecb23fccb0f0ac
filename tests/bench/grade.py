#!/usr/bin/env python3
"""Times `krun grade` on a class of definitions, beside one load of each plus the runs. All times are processor time."""

import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CASES = 20
REPEATS = 20


def seconds(commands: list[list[str]], folder: Path) -> float:
    before = os.times()
    for command in commands:
        subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def write_class(folder: Path, size: int) -> tuple[list[str], list[str]]:
    """Writes the suite, and gives the definitions and the programs."""
    text = (ROOT / "kdefs/imp1.kdef").read_text(encoding="utf-8")
    definitions = [f"student{number}.k" for number in range(size)]
    for name in definitions:
        (folder / name).write_text(f"// {name}\n{text}", encoding="utf-8")
    cases = []
    for number in range(CASES):
        rounds = 25 * (number + 1)
        (folder / f"{number}.imp1").write_text(f"int n = {rounds}; int s = 0; while (n) {{ s = s + n; n = n - 1; }}")
        (folder / f"{number}.expect").write_text(f"<k> . </k> <mem> n |-> 0 s |-> {rounds * (rounds + 1) // 2} </mem>")
        cases.append({"name": str(number), "program": f"{number}.imp1", "expect": f"{number}.expect"})
    (folder / "suite.json").write_text(json.dumps({"format": 1, "definition": "imp1", "cases": cases}))
    (folder / "empty.imp1").write_text("{ }")
    return definitions, [case["program"] for case in cases]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("krun", nargs="?", type=Path, default=ROOT / "build/bin/krun")
    parser.add_argument("--size", type=int, default=200, help="the number of definitions")
    options = parser.parse_args()
    krun = str(options.krun.resolve())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        definitions, programs = write_class(folder, options.size)
        loads = seconds([[krun, "--def", definition, "empty.imp1"] for definition in definitions], folder)
        # The runs cost what the cases take beyond an empty program.
        full = seconds([[krun, "--def", definitions[0], program] for program in programs] * REPEATS, folder)
        empty = seconds([[krun, "--def", definitions[0], "empty.imp1"]] * CASES * REPEATS, folder)
        runs = max(full - empty, 0) / REPEATS * options.size
        grading = seconds([[krun, "grade", "suite.json", *definitions]], folder)
    print(f"{options.size} definitions by {CASES} cases: {grading:.2f} s")
    print(f"{options.size} single loads: {loads:.2f} s; the runs: {runs:.2f} s")
    print(f"ratio: {grading / (loads + runs):.2f}")
    print(f"ratio to a krun for each case: {grading / (full / REPEATS * options.size):.2f}")


if __name__ == "__main__":
    main()
