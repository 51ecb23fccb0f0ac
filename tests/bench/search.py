#!/usr/bin/env python3
"""Searches the schedules of a threaded program: all states for their cost, and the outcomes beside Maude."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import in_turns, krun_from_arguments, measure

KRUN = krun_from_arguments()


def race(threads: int, rounds: int) -> str:
    """Each thread adds to x without a lock, and the first waits for the others."""
    work = "; ".join(["x := x + 1"] * rounds)
    return f"var x; x := 0; {f'spawn ({work}; rv 0); ' * threads}{'rv 0; ' * threads}output x"


def every_state(program: Path) -> None:
    # With a depth, each single step gives a state. No schedule reaches this one.
    program.write_text(race(2, 13))
    figures = measure([KRUN, "--def", "kchallenge", program, "--search", "--depth", "1000", "--statistics"])
    (states,) = re.findall(r"\[(\d+) states\]", figures.messages)
    print(f"{int(states):,} states in {figures.seconds:.2f} s and {figures.mib:.0f} MiB: "
          f"{int(states) / figures.seconds:,.0f} a second, {figures.mib * (1 << 20) / int(states):.0f} bytes each")


def outcomes(text: str) -> set[str]:
    return set(re.findall(r"<result>\s*ListItem\s*\([\s#]*(\d+)", text))


def beside_maude(program: Path, threads: int, rounds: int) -> None:
    program.write_text(race(threads, rounds))
    export = program.with_suffix(".maude")
    subprocess.check_call([KRUN, "export", "maude", "kchallenge", program, "-o", export], stdin=subprocess.DEVNULL)
    export.write_text(export.read_text().replace("rewrite start .", "search start =>! End:Cells ."))
    ours, theirs = in_turns(lambda: measure([KRUN, "--def", "kchallenge", program, "--search"]),
                            lambda: measure(["maude", "-no-banner", "-no-wrap", export]))
    if not outcomes(ours.printed) or outcomes(ours.printed) != outcomes(theirs.printed):
        sys.exit(f"krun finds {outcomes(ours.printed)}, but Maude {outcomes(theirs.printed)}")
    print(f"{threads} threads, {rounds} rounds: Maude takes {theirs.seconds:.2f} s, "
          f"{theirs.seconds / ours.seconds:.0f} times as long as krun", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        every_state(Path(folder, "race.kch"))
        for size in [(2, 8), (3, 3), (4, 2)] if shutil.which("maude") else []:
            beside_maude(Path(folder, "race.kch"), *size)
