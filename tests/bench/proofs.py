#!/usr/bin/env python3
"""Times whole proofs beside `python3 -c pass`. This is time on the clock, since the solver is another process."""

import json
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from measure import PYTHON, ROOT, RUNS, krun_from_arguments

KRUN = krun_from_arguments()
EXAMPLES = ROOT / "examples/proofs"
OTHERS = ROOT.parent / "shared/proofs"


def seconds(command: Sequence[str | Path], folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def times_python(arguments: Sequence[str], folder: Path) -> float:
    return statistics.median(seconds([KRUN, "prove", *arguments], folder) / seconds([PYTHON, "-c", "pass"], folder)
                             for _ in range(RUNS))


if __name__ == "__main__":
    for example in sorted(EXAMPLES.glob("*-spec.k")):
        # Its second line is a comment with the command.
        arguments = example.read_text().splitlines()[1].split()[2:]
        print(f"{example.name:18} {times_python(arguments, EXAMPLES):5.1f} times Python", flush=True)
    if OTHERS.exists():
        ratios = [times_python([case["spec"], "--definition", case["def"], *case["args"]], OTHERS / case["set"])
                  for case in json.loads((OTHERS / "cases.json").read_text()) if case["verdict"] == "proved"]
        print(f"{len(ratios)} proofs of K's: {statistics.median(ratios):.1f} times Python at the median, and "
              f"{max(ratios):.1f} at most")
