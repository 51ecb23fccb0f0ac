"""Runs krun on generated programs."""

import json
import os
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import imp1
import kchallenge
import kminus
import kminus_later
import kminus_programs
import m
import m_programs
from generator import Generator
from interpreter import Interpreter, Meaning, Unsuitable
from trees import Grammar, Tree, shrink

ROOT = Path(__file__).resolve().parents[2]
KRUN = Path(os.environ.get("KRUN_BUILD_DIR", ROOT / "build")).resolve() / "bin/krun"
BAD_INPUT, STUCK = 2, 3
# Only for catching a hang: no test depends on how fast the machine is.
PATIENCE = 600


@dataclass
class Language:
    name: str
    grammar: Grammar
    programs: type[Generator]
    semantics: type[Interpreter] | None


IMP1 = Language("imp1", imp1.GRAMMAR, imp1.Programs, imp1.Semantics)
KMINUS = Language("kminus", kminus.GRAMMAR, kminus_programs.Programs, kminus.Semantics)
KMINUS_V02 = Language("kminus-v0.2", kminus.GRAMMAR, kminus_programs.ProgramsV02, kminus.SemanticsV02)
KMINUS_LATER = Language("kminus-later", kminus_later.GRAMMAR, kminus_later.Programs, kminus_later.Semantics)
M = Language("m", m.GRAMMAR, m_programs.Programs, m.Semantics)
M_TYPES = Language("m-types", m.GRAMMAR, m_programs.Programs, m.Types)
KCHALLENGE = Language("kchallenge", kchallenge.GRAMMAR, kchallenge.Programs, None)


@dataclass
class Run:
    status: int
    stdout: str
    stderr: str
    steps: int | None


def seeds(count: int) -> range:
    """KRUN_SEEDS=1000:2000 asks for others than the first `count`."""
    first, _, end = os.environ.get("KRUN_SEEDS", f"0:{count}").partition(":")
    return range(int(first), int(end) if end else int(first) + 1)


def meaning(language: Language, program: Tree, numbers: list[int]) -> Meaning | None:
    """What the reference interpreter makes of a program, unless it is unsuitable for a test."""
    assert language.semantics
    try:
        return language.semantics(numbers).meaning(program)
    except Unsuitable:
        return None


class PropertyTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="krun-property-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def krun(self, language: Language, program: Tree, numbers: list[int], *options: str) -> Run:
        (self.folder / "program").write_text(language.grammar.text(program))
        report = self.folder / "report.json"
        report.unlink(missing_ok=True)
        done = subprocess.run([KRUN, "--def", language.name, "program", "--report", report, *options], text=True,
                              input=" ".join(map(str, numbers)), capture_output=True, cwd=self.folder, timeout=PATIENCE)
        steps = json.loads(report.read_text())["steps"] if report.exists() else None
        return Run(done.returncode, done.stdout, done.stderr, steps)

    def check(self, language: Language, seed: int, program: Tree, fault: Callable[[Tree], str | None]) -> None:
        """Fails if the program has a fault, and shows a smaller one with a fault of the same first line."""
        if (found := fault(program)) is None:
            return
        kind = found.partition("\n")[0]
        program = shrink(program, lambda candidate: (fault(candidate) or "").partition("\n")[0] == kind)
        self.fail(f"{language.name}, KRUN_SEEDS={seed}\n{language.grammar.text(program)}\n{fault(program)}")

    def assert_often(self, what: str, count: int, total: int, share: float) -> None:
        """Keeps a generator from drifting to programs that test nothing. A few seeds say nothing about that."""
        if min(total, len(seeds(total))) >= 40:
            self.assertGreaterEqual(count, share * total, f"too few {what} among {total}")
