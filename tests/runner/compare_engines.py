#!/usr/bin/env python3
"""Run a list of recorded cases on each engine, whole and cut at a random depth, and compare with the plain one.

The list is in the format of the conformance suite's cases.json. Its recorded results are not used.
"""
import argparse
import concurrent.futures
import json
import pathlib
import random
import re
import subprocess
import sys
from typing import Any

# Most cases are short, so places must count as hot almost at once.
ENGINES: list[list[str]] = [
    [],
    ["--hot-after", "1"],
    ["--hot-after", "3"],
    ["--engine", "portable", "--hot-after", "1"],
    ["--verify-steps", "2000"],  # the decision trees against the reference matcher
]
Outcome = tuple[int, bytes, int]


def run(command: list[str], stdin: bytes) -> Outcome:
    """The exit status, the output with the final configuration, and the number of steps."""
    limit = [] if "--max-memory" in command else ["--max-memory", "2000"]
    done = subprocess.run([*command, "--statistics", *limit], input=stdin, capture_output=True, timeout=300)
    steps = re.search(rb"^\[(\d+) steps?\]", done.stdout + done.stderr, re.M)
    return done.returncode, done.stdout, int(steps[1]) if steps else 0


def printing_configuration(arguments: list[str]) -> list[str]:
    joined = re.sub(r"(^|\0)(-o|--output)(\0|=)none", r"\1--output\0pretty", "\0".join(arguments))
    return list(filter(None, joined.split("\0")))


def is_search(case: dict[str, Any]) -> bool:
    """A search always runs on the plain engine."""
    return any(argument.startswith("--search") for argument in case["args"])


def disagreements(krun: str, root: pathlib.Path, case: dict[str, Any]) -> list[str]:
    folder = root / case["set"]
    definition = case.get("shipped") or str(folder / case["def"])
    whole = [krun, "--def", definition, str(folder / case["program"]), *printing_configuration(case["args"])]
    stdin = (folder / case["stdin"]).read_bytes() if "stdin" in case else b""
    wanted = run([*whole, "--engine", "plain"], stdin)
    runs = [(whole, wanted)]
    if wanted[2] > 1 and "--depth" not in whole:
        cut = [*whole, "--depth", str(random.Random(case["name"]).randrange(1, wanted[2]))]
        runs.append((cut, run([*cut, "--engine", "plain"], stdin)))
    return [" ".join(command + engine) for command, outcome in runs for engine in ENGINES
            if run(command + engine, stdin) != outcome]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("krun")
    parser.add_argument("cases", type=pathlib.Path)
    parser.add_argument("--only", default="", help="a regular expression over SET/NAME")
    options = parser.parse_args()
    cases = [case for case in json.loads(options.cases.read_text())
             if re.search(options.only, f"{case['set']}/{case['name']}") and not is_search(case)]
    if not cases:
        parser.error("no case matches --only")
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda case: disagreements(options.krun, options.cases.parent, case), cases))
    for commands in results:
        if commands:
            print(f"differs from the plain engine: {commands[0]}")
    print(f"the engines agree on {results.count([])} of {len(cases)} cases")
    return int(any(results))


if __name__ == "__main__":
    sys.exit(main())
