#!/usr/bin/env python3
"""Stands in for krun under another runner: it runs the command on each engine, and fails if any two differ.

$KRUN is the real one. Status, output, final configuration and the number of steps must agree with the plain engine's.
"""
import os
import subprocess
import sys

from compare_engines import printing_configuration, run

ENGINES: list[list[str]] = [[], ["--hot-after", "3"], ["--engine", "portable", "--hot-after", "3"]]
DIFFERENT = 99


def main() -> int:
    krun, arguments = os.environ["KRUN"], sys.argv[1:]
    stdin = sys.stdin.buffer.read()
    if arguments[0].startswith("-"):  # a run, and no other command
        command = [krun, *printing_configuration(arguments)]
        wanted = run([*command, "--engine", "plain"], stdin)
        for engine in ENGINES:
            if run(command + engine, stdin) != wanted:
                print(f"differs from the plain engine: {engine or 'the default one'}", file=sys.stderr)
                return DIFFERENT
    return subprocess.run([krun, *arguments], input=stdin).returncode


if __name__ == "__main__":
    sys.exit(main())
