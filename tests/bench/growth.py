#!/usr/bin/env python3
"""Runs each kind of work at one and ten times the size, and gives the growth of time and memory."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import Figures, in_turns, krun_from_arguments, measure_program

KRUN = krun_from_arguments()


def run(definition: str, program: str) -> Figures:
    return measure_program([KRUN, "--output", "none", "--def", definition], program)


def loop_rounds(size: int) -> Figures:
    return run("imp1", f"int n = {size}; int s = 0; while (n) {{ s = s + n; n = n - 1; }}")


def recursion_depth(size: int) -> Figures:
    return run("kminus", f"let procedure f(n) = if 0 < n then n := n + call f(n - 1) end; n in call f({size}) end")


def store_size(size: int) -> Figures:
    return run("kminus", f"let a := malloc({size}) in let i := 0 in "
                         f"for i := 0 to {size} - 1 do (a + i) := i end end end")


def program_length(size: int) -> Figures:
    return run("imp1", "int x = 0; int n = 3; while (n) { n = n - 1;" + "x = x + n;\n" * size + "}")


def hot_code(size: int) -> Figures:
    """More code than the specialiser may keep."""
    body = "".join(f"if (x < {number}) x = x + n; else x = x - 1;\n" for number in range(size))
    return run("imp1", f"int x = 0; int n = 300; while (n) {{ n = n - 1; {body} }}")


def spawning(size: int, body: str) -> str:
    return (f"var i; var x; i := 0; x := 0; acquire 0; "
            f"while i <= {size} do (var own; own := i; spawn ({body}); i := i + 1); release 0")


def short_threads(size: int) -> Figures:
    return run("kchallenge", spawning(size, "acquire 1; x := x + own; release 1"))


def waiting_threads(size: int) -> Figures:
    """All wait for a lock until the last has been spawned."""
    return run("kchallenge", spawning(size, "acquire 0; x := x + own; release 0"))


def rules(size: int) -> Figures:
    """Each rule has a construct of its own, and fires ten times."""
    lines = ["module MANY imports INT configuration <k> $PGM:Op </k>"]
    lines += [f"syntax Op ::= op{number}(Int)" for number in range(size + 1)]
    lines += [f"rule op{number}(N) => op{number + 1}(N)" for number in range(size)]
    lines += [f"rule op{size}(N) => op0(N -Int 1) requires N >Int 1", f"rule op{size}(1) => .K", "endmodule"]
    with tempfile.TemporaryDirectory() as folder:
        definition = Path(folder, "many.kdef")
        definition.write_text("\n".join(lines), encoding="utf-8")
        return run(str(definition), "op0(10)")


KINDS: list[tuple[Callable[[int], Figures], int]] = [
    (loop_rounds, 300_000_000),
    (recursion_depth, 2_000_000),
    (store_size, 20_000_000),
    (program_length, 200_000),
    (hot_code, 20_000),
    (short_threads, 100_000),
    (waiting_threads, 100_000),
    (rules, 10_000),
]


def main() -> None:
    print(f"{'':16} {'size':>11} {'s':>6} {'MiB':>5}   growth from a tenth: time, memory")
    for kind, size in KINDS:
        small, large = in_turns(lambda: kind(size // 10), lambda: kind(size))
        print(f"{kind.__name__.replace('_', ' '):16} {size:11,} {large.seconds:6.2f} {large.mib:5.0f}   "
              f"{large.seconds / small.seconds:.1f}, {large.mib / small.mib:.1f}", flush=True)
        if kind is store_size:
            print(f"  bytes for each entry: {(large.mib - small.mib) * (1 << 20) / (size - size // 10):.1f}")


if __name__ == "__main__":
    main()
