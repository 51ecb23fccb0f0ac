"""The specialised engines agree with the plain one on status, output, configuration and steps, at any depth."""

import os
import random
import re
import unittest

from harness import BAD_INPUT, IMP1, KCHALLENGE, KMINUS, KMINUS_LATER, KMINUS_V02, M, M_TYPES, STUCK
from harness import Language, PropertyTest, Run, meaning, seeds
from trees import Tree

ROUNDS = 300
MAX_STEPS = 200_000


def difference(wanted: Run, got: Run) -> str | None:
    if (wanted.status, wanted.steps, wanted.stdout) == (got.status, got.steps, got.stdout):
        return None
    start = max(len(os.path.commonprefix([wanted.stdout, got.stdout])) - 100, 0)
    return "\n".join(f"{name}: status {run.status}, {run.steps} steps, ...{run.stdout[start:start + 400]!r}"
                     for name, run in (("plain", wanted), ("other", got))) + f"\n{got.stderr[:500]}"


class Engines(PropertyTest):
    def cut(self, language: Language, program: Tree, numbers: list[int], depth: int, engine: str) -> Run:
        return self.krun(language, program, numbers, "-o", "line", "--depth", str(depth), *engine.split())

    def disagreement(self, language: Language, program: Tree, numbers: list[int], seed: int) -> str | None:
        if language.semantics and not meaning(language, program, numbers):
            return None
        self.whole = self.cut(language, program, numbers, MAX_STEPS, "--engine plain")
        if self.whole.status not in (0, STUCK):
            return None if self.whole.status == BAD_INPUT else f"the plain engine fails\n{self.whole}"
        chance = random.Random(seed)
        for depth in MAX_STEPS, int(chance.random() * (self.whole.steps or 0)):
            wanted = self.whole if depth == MAX_STEPS else self.cut(language, program, numbers, depth, "--engine plain")
            hot = f"--hot-after {chance.choice([1, 1, 2, 3, 7])}"
            for engine in "", hot, f"--engine portable {hot}":
                if found := difference(wanted, self.cut(language, program, numbers, depth, engine)):
                    return f"the engines differ\nwith --depth {depth} {engine}\n{found}"
        return None

    def agree(self, language: Language, runs_long: bool = True) -> None:
        runs = []
        for seed in (chosen := seeds(40)):
            generator = language.programs(seed, ROUNDS)
            program, numbers = generator.program(), generator.input()
            self.whole = Run(0, "", "", 0)
            self.check(language, seed, program, lambda tree: self.disagreement(language, tree, numbers, seed))
            self.assertNotEqual(self.whole.status, BAD_INPUT, f"KRUN_SEEDS={seed}\n{self.whole.stderr}")
            runs.append(self.whole)
        self.assert_often("stuck runs", sum(run.status == STUCK for run in runs), len(chosen), 0.05)
        if runs_long:
            self.assert_often("long runs", sum((run.steps or 0) > 5000 for run in runs), len(chosen), 0.3)
            self.assert_often("runs with big integers", sum(bool(re.search(r"\d{20}", run.stdout)) for run in runs),
                              len(chosen), 0.05)

    def test_imp1(self) -> None:
        self.agree(IMP1)

    def test_kminus(self) -> None:
        self.agree(KMINUS)

    def test_kminus_v02(self) -> None:
        self.agree(KMINUS_V02)

    def test_kminus_later(self) -> None:
        self.agree(KMINUS_LATER)

    def test_m(self) -> None:
        self.agree(M)

    def test_m_types(self) -> None:
        self.agree(M_TYPES, runs_long=False)

    def test_kchallenge(self) -> None:
        self.agree(KCHALLENGE)


if __name__ == "__main__":
    unittest.main()
