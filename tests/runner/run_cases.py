#!/usr/bin/env python3
"""Runs the end-to-end cases and the examples. See tests/cases/README.md."""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from case_file import Case, FormatError, read_cases, read_examples

ROOT = Path(__file__).resolve().parents[2]
REPORT = "case-report.json"
OTHER_ENGINES = (["--engine", "plain"], ["--engine", "portable", "--hot-after", "1"], ["--hot-after", "1"],
                 ["--verify-steps", "2000"])
# A run with one of these is not repeated on other engines: it picks its own, or has effects.
NOT_REPEATABLE = ("--engine", "--hot-after", "--search", "--allow-io", "--timeout", "--max-memory", "--debug",
                  "--verify-steps", "--ltl")
NOT_VERIFIABLE = ("--trace", "--seed")


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str
    report: dict[str, object]


@dataclass
class Runner:
    binaries: Path
    engines: bool
    timeout: float

    def execute(self, command: list[str], case: Case, folder: Path) -> Outcome:
        (folder / REPORT).unlink(missing_ok=True)
        environment = {**os.environ, "PATH": f"{self.binaries}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run(command, cwd=folder, env=environment, input=(case.get("stdin") or "").encode(),
                              capture_output=True, timeout=self.timeout)
        report = json.loads((folder / REPORT).read_bytes()) if (folder / REPORT).exists() else {}
        stdout, stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
        return Outcome(done.returncode, stdout, stderr, report)

    def faults(self, case: Case, folder: Path) -> list[str]:
        definition = write_files(case, folder)
        commands = [shlex.split(line.replace("$ROOT", shlex.quote(str(ROOT)))) for line in case.all("command")]
        repeat = self.engines and not commands and not any(word.startswith(NOT_REPEATABLE) for word in arguments(case))
        *before, last = commands or [run_command(case, definition, repeat or case.get("steps") is not None)]
        for command in before:
            outcome = self.execute(command, case, folder)
            if outcome.status != 0:
                return [f"`{shlex.join(command)}` exits with {outcome.status}", outcome.stderr]
        outcome = self.execute(last, case, folder)
        found = list(judge(case, outcome, folder))
        if found:
            return [*found, f"$ {shlex.join(last)}", shown("stdout", outcome.stdout), shown("stderr", outcome.stderr)]
        for engine in OTHER_ENGINES if repeat and outcome.status != 2 else ():
            if engine[0] != "--verify-steps" or not any(word.startswith(NOT_VERIFIABLE) for word in last):
                found += differences(outcome, self.execute(last + engine, case, folder), shlex.join(engine))
        return found

    def run(self, case: Case) -> list[str] | None:
        """What is wrong, or None if the case is skipped."""
        if not all(shutil.which(program) for program in case.all("needs")):
            return None
        with tempfile.TemporaryDirectory(prefix="krun-case-") as folder:
            try:
                return self.faults(case, Path(folder))
            except (subprocess.TimeoutExpired, FormatError, OSError) as error:
                return [str(error)]


def edited(text: str, edits: list[str]) -> str:
    for edit in edits:
        old, _, new = (part.strip() for part in edit.partition("~~>"))
        if text.count(old) != 1:
            raise FormatError(f"edit: `{old}` occurs {text.count(old)} times")
        text = text.replace(old, new)
    return text


def write_files(case: Case, folder: Path) -> str | None:
    """Writes what the case needs, and gives the argument of --def."""
    files = dict(case.named("file"))
    for key, name in ("program", "program"), ("expect", "expect"):
        if (text := case.get(key)) is not None:
            files[name] = text
    sources = [(key, value) for key, value in case.entries if key in ("definition", "language")]
    definition = None
    if sources:
        key, value = sources[-1]
        definition = "test.k" if key == "definition" else value.replace("$ROOT", str(ROOT))
        if key == "definition":
            files[definition] = edited(value, case.all("edit"))
        elif case.all("edit"):
            definition = value.removesuffix(".kdef") + ".kdef"
            files[definition] = edited((ROOT / "kdefs" / definition).read_text(encoding="utf-8"), case.all("edit"))
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return definition


def arguments(case: Case) -> list[str]:
    return [word for line in case.all("args") for word in shlex.split(line)]


def run_command(case: Case, definition: str | None, report: bool) -> list[str]:
    if definition is None:
        raise FormatError("a case needs `definition`, `language` or `command`")
    command = ["krun", "--def", definition, "--output", "line"]
    command += ["program"] if case.get("program") is not None else []
    command += ["--expect", "expect"] if case.get("expect") is not None else []
    command += ["--report", REPORT] if report else []
    return command + arguments(case)


def shown(title: str, text: str) -> str:
    return f"{title}:\n{text[:3000].rstrip()}" if text else f"{title} is empty"


def judge(case: Case, outcome: Outcome, folder: Path) -> Iterator[str]:
    if outcome.status != int(case.get("status") or 0):
        yield f"the status is {outcome.status}, not {case.get('status') or 0}"
    if case.get("status") == "3" and not any(case.all(key) for key in ("stuck", "stderr", "stderr-has")):
        yield "any cause gives status 3, so name this one with `stuck` or `stderr-has`"
    if (term := case.get("stuck")) is not None and f"the run is stuck on `{term}`" not in outcome.stderr:
        yield f"the run is not stuck on `{term}`"
    if (steps := case.get("steps")) is not None and outcome.report.get("steps") != int(steps):
        yield f"the run took {outcome.report.get('steps')} steps, not {steps}"
    if case.all("command") and case.get("expect") is not None and "--expect" not in case.all("command")[-1]:
        yield "the command does not use `--expect expect`"
    for stream, text in ("stdout", outcome.stdout), ("stderr", outcome.stderr):
        if (wanted := case.get(stream)) is not None and text.rstrip() != wanted.rstrip():
            yield shown(f"wanted {stream}", wanted)
        yield from (shown(f"missing from {stream}", part) for part in case.all(f"{stream}-has") if part not in text)
        yield from (shown(f"unwanted in {stream}", part) for part in case.all(f"{stream}-lacks") if part in text)
    for key, present in ("file-has", True), ("file-lacks", False):
        for name, part in case.named(key):
            if (part in (folder / name).read_text(encoding="utf-8")) != present:
                yield shown(f"{'missing from' if present else 'unwanted in'} {name}", part)


def differences(first: Outcome, second: Outcome, engine: str) -> Iterator[str]:
    pairs: dict[str, tuple[object, object]] = {"status": (first.status, second.status),
                                               "stdout": (first.stdout, second.stdout)}
    pairs |= {key: (first.report.get(key), second.report.get(key)) for key in ("steps", "configuration")}
    for name, (wanted, actual) in pairs.items():
        if wanted != actual:
            yield f"with {engine}, {name} is {str(actual)[:1000]}\n  and not {str(wanted)[:1000]}"


def collect(path: Path) -> list[Case]:
    if path.is_file():
        return read_cases(path)
    if not path.is_dir():
        raise FormatError(f"{path}: no such file or folder")
    cases = [case for file in sorted(path.rglob("*.cases")) for case in read_cases(file)]
    folders = [folder for folder in [path, *sorted(path.iterdir())] if folder.resolve().parent == ROOT / "examples"]
    return cases + [case for folder in folders if folder.is_dir() for case in read_examples(folder)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files of cases, or folders")
    parser.add_argument("--bin", type=Path, default=ROOT / "build/bin", help="the folder that holds krun")
    parser.add_argument("-k", metavar="PATTERN", default="", help="run the cases whose place or name matches")
    parser.add_argument("-j", type=int, default=os.cpu_count(), help="how many to run at once")
    parser.add_argument("--engines", action="store_true", help="compare the engines on each plain run")
    parser.add_argument("--timeout", type=float, default=float(os.environ.get("KRUN_CASE_TIMEOUT", 20)),
                        help="seconds for one command; ctest allows far more")
    options = parser.parse_args()
    paths = options.paths or [path for path in (ROOT / "tests/cases", ROOT / "examples") if path.exists()]
    try:
        cases = [case for path in paths for case in collect(path) if re.search(options.k, f"{case.place} {case.name}")]
    except FormatError as error:
        print(error)
        return 2
    runner = Runner(options.bin.resolve(), options.engines, options.timeout)
    failed = skipped = 0
    with ThreadPoolExecutor(options.j) as pool:
        for case, faults in zip(cases, pool.map(runner.run, cases)):
            skipped += faults is None
            if faults:
                failed += 1
                print(f"FAIL {case.place}: {case.name}", *"\n".join(faults).splitlines(), sep="\n    ", flush=True)
    print(f"{len(cases) - failed - skipped} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 1 if failed or not cases else 0


if __name__ == "__main__":
    sys.exit(main())
