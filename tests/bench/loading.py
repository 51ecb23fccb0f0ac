#!/usr/bin/env python3
"""Times loading a definition from source and running a small program, beside `python3 -c pass`."""

from pathlib import Path

from measure import PYTHON, ROOT, krun_from_arguments, measure

RUNS = 30
SMALL_RUNS = [
    ("kdefs/imp1.kdef", "examples/imp1/factorial.imp1"),
    ("kdefs/kminus.kdef", "examples/kminus/list.kminus"),
    ("kdefs/m-types.kdef", "examples/m-types/swap.m"),
    ("kdefs/kchallenge.kdef", "examples/kchallenge/power.kch"),
]


def main() -> None:
    krun = krun_from_arguments()
    python = measure([PYTHON, "-c", "pass"], RUNS).seconds
    print(f"python3 -c pass: {1000 * python:.1f} ms")
    for definition, program in SMALL_RUNS:
        command = [krun, "--def", str(ROOT / definition), str(ROOT / program)]
        default = measure(command, RUNS).seconds
        plain = measure([*command, "--engine", "plain"], RUNS).seconds
        print(f"{Path(definition).name:16} {1000 * default:5.1f} ms   {default / python:.2f} times Python, "
              f"{default / plain:.2f} times the plain engine")


if __name__ == "__main__":
    main()
