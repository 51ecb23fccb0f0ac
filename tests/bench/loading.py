#!/usr/bin/env python3
"""Times loading a definition from source and running a small program, beside `python3 -c pass`.

loading.py [KRUN [DEFINITION PROGRAM]...]
"""

import sys
from pathlib import Path

from measure import PYTHON, ROOT, in_turns, krun_from_arguments, measure

RUNS = 31
SMALL_RUNS = [
    ("kdefs/imp1.kdef", "examples/imp1/factorial.imp1"),
    ("kdefs/kminus.kdef", "examples/kminus/list.kminus"),
    ("kdefs/m-types.kdef", "examples/m-types/swap.m"),
    ("kdefs/kchallenge.kdef", "examples/kchallenge/power.kch"),
]


def time_loading(krun: str, definition: Path, program: Path) -> None:
    command: list[str | Path] = [krun, "--def", definition, program]
    default, python = in_turns(lambda: measure(command), lambda: measure([PYTHON, "-c", "pass"]), RUNS)
    again, plain = in_turns(lambda: measure(command), lambda: measure([*command, "--engine", "plain"]), RUNS)
    print(f"{definition.name:16} {1000 * default.seconds:5.1f} ms   {default.seconds / python.seconds:.2f} times "
          f"Python, {again.seconds / plain.seconds:.2f} times the plain engine")


def main() -> None:
    given = [Path(name).resolve() for name in sys.argv[2:]]
    for definition, program in list(zip(given[::2], given[1::2], strict=True)) or SMALL_RUNS:
        time_loading(krun_from_arguments(), ROOT / definition, ROOT / program)


if __name__ == "__main__":
    main()
