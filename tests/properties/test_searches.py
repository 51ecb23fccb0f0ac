"""On random programs, a search finds the same final states with its reductions, on any engine, as without them."""

import unittest

from harness import IMP1, KCHALLENGE, KMINUS, M, Language, PropertyTest, meaning, seeds
from trees import Tree

MAX_STEPS = 30_000


class Searches(PropertyTest):
    def disagreement(self, language: Language, program: Tree, numbers: list[int]) -> str | None:
        if language.semantics and not meaning(language, program, numbers):
            return None
        search = ["--search", "-o", "line"]
        whole = self.krun(language, program, numbers, *search, "--no-reductions", "--max-steps", str(MAX_STEPS))
        if whole.status != 0:
            return None
        self.lengths.append(whole.steps or 0)
        runs = [self.krun(language, program, numbers, *search, *engine.split())
                for engine in ("--engine plain", "", "--hot-after 1", "--engine portable --hot-after 1")]
        if any((run.status, run.stdout, run.steps) != (0, whole.stdout, runs[0].steps) for run in runs):
            return f"the searches differ\n{whole}\n" + "\n".join(map(str, runs))
        every_step = self.krun(language, program, numbers, *search, "--max-steps", str(MAX_STEPS))
        if (every_step.stdout, every_step.steps) != (whole.stdout, whole.steps):
            return f"the remembered moves differ\n{whole}\n{every_step}"
        return None

    def agree(self, language: Language, rounds: int = 60) -> None:
        self.lengths: list[int] = []
        for seed in (chosen := seeds(40)):
            generator = language.programs(seed, rounds)
            program, numbers = generator.program(), generator.input()
            self.check(language, seed, program, lambda tree: self.disagreement(language, tree, numbers))
        self.assert_often("long searches that end", sum(steps > 1000 for steps in self.lengths), len(chosen), 0.1)

    def test_imp1(self) -> None:
        self.agree(IMP1)

    def test_kminus(self) -> None:
        self.agree(KMINUS)

    def test_m(self) -> None:
        self.agree(M)

    def test_kchallenge(self) -> None:
        self.agree(KCHALLENGE, rounds=2)


if __name__ == "__main__":
    unittest.main()
