#!/usr/bin/env python3
"""What a state of a search costs: beside SPIN, in large spaces, under a formula, and for the outcomes beside Maude."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Figures, in_turns, krun_from_arguments, measure

KRUN = krun_from_arguments()
DINERS = Path(__file__).resolve().parent / "search/diners"
EVERY_STATE = "--search-all", "--pattern", "<n> 0 </n>"


def race(threads: int, rounds: int) -> str:
    """Each thread adds to x without a lock, and the first waits for the others."""
    work = "; ".join(["x := x + 1"] * rounds)
    return f"var x; x := 0; {f'spawn ({work}; rv 0); ' * threads}{'rv 0; ' * threads}output x"


def cost(figures: Figures) -> str:
    states = int(re.findall(r"\[(\d+) states\]", figures.messages)[0])
    return (f"{states:,} states in {figures.seconds:.2f} s and {figures.mib:.0f} MiB: "
            f"{states / figures.seconds:,.0f} a second, {figures.mib * (1 << 20) / states:.0f} bytes each")


def every_state(program: Path, rounds: int) -> None:
    # With a depth, each single step gives a state. No schedule reaches this one.
    program.write_text(race(2, rounds))
    figures = measure([KRUN, "--def", "kchallenge", program, "--search", "--depth", "1000", "--statistics"])
    print(f"2 threads, {rounds} rounds: {cost(figures)}", flush=True)


def diners(count: int, *options: str) -> Figures:
    return measure([KRUN, "--def", DINERS.with_suffix(".kdef"), f"-cPGM={count}", "--statistics", *options])


def beside_spin(folder: str, count: int) -> None:
    subprocess.check_call(["spin", f"-DN={count}", "-a", DINERS.with_suffix(".pml")], cwd=folder)
    subprocess.check_call(["gcc", "-O2", "-w", "-DNOREDUCE", "-DSAFETY", "-o", "pan", "pan.c"], cwd=folder)
    eats = "eats=<id> 1 </id> <mood> eating </mood>", "taken=<forks> Fs </forks> requires notBool 1 in Fs"
    formula = [*(f"--prop={one}" for one in eats), "--ltl"]
    for options in (EVERY_STATE, ["--search"], [*formula, "[] (eats -> taken)"], [*formula, "[] <> (eats -> taken)"],
                    [*formula, "[] (eats -> <> !eats)", "--fair"]):
        ours, theirs = in_turns(lambda: diners(count, *options),
                                lambda: measure([Path(folder, "pan"), "-E", "-m2000000", "-w20"]))
        print(f"{count} diners, {' '.join(options[-2:])}: {ours.seconds / theirs.seconds:.2f} of SPIN's time; "
              f"{cost(ours)}", flush=True)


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
        if shutil.which("spin"):
            beside_spin(folder, 14)
        print(f"19 diners: {cost(diners(19, *EVERY_STATE))}", flush=True)
        for rounds in 13, 24:
            every_state(Path(folder, "race.kch"), rounds)
        for size in [(2, 8), (3, 3), (4, 2)] if shutil.which("maude") else []:
            beside_maude(Path(folder, "race.kch"), *size)
