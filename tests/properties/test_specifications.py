"""The shipped definitions agree with the reference interpreters, and M's types are sound."""

import unittest

from harness import BAD_INPUT, IMP1, KMINUS, KMINUS_LATER, KMINUS_V02, M, M_TYPES, STUCK
from harness import Language, PropertyTest, meaning, seeds
from trees import Tree

ROUNDS = 4


class Agreement(PropertyTest):
    def disagreement(self, language: Language, program: Tree, numbers: list[int]) -> str | None:
        if (wanted := meaning(language, program, numbers)) is None:
            return None
        (self.folder / "expect").write_text(wanted.expectation or "")
        run = self.krun(language, program, numbers, "-o", "none", "--max-steps", "10000000",
                        *(["--expect", "expect"] if wanted.expectation else []))
        if (run.status, run.stdout) == (0 if wanted.expectation else STUCK, wanted.output):
            return None
        return f"status {run.status}\nwanted {wanted}\ngot {run}"

    def agree(self, language: Language) -> None:
        finished = stuck = 0
        for seed in (chosen := seeds(200)):
            generator = language.programs(seed, ROUNDS)
            program, numbers = generator.program(), generator.input()
            self.check(language, seed, program, lambda tree: self.disagreement(language, tree, numbers))
            if wanted := meaning(language, program, numbers):
                finished += wanted.expectation is not None
                stuck += wanted.expectation is None
        self.assert_often("programs with a value", finished, len(chosen), 0.3)
        self.assert_often("stuck programs", stuck, len(chosen), 0.1)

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
        self.agree(M_TYPES)


class Soundness(PropertyTest):
    STEPS = 20_000
    NUMBERS = [1] * STEPS  # so that `read` cannot be what is stuck

    def accepted(self, program: Tree) -> bool:
        return self.krun(M_TYPES, program, []).status == 0

    def unsoundness(self, program: Tree) -> str | None:
        run = self.krun(M, program, self.NUMBERS, "--depth", str(self.STEPS))
        return f"status {run.status}\n{run}" if run.status not in (0, BAD_INPUT) and self.accepted(program) else None

    def test_no_typed_program_is_stuck(self) -> None:
        accepted = 0
        for seed in (chosen := seeds(300)):
            generator = M.programs(seed, ROUNDS)
            generator.slip_rate = 0.015  # The programs that matter are nearly well typed.
            program = generator.program()
            if self.accepted(program):
                accepted += 1
                self.check(M, seed, program, self.unsoundness)
        self.assert_often("accepted programs", accepted, len(chosen), 0.2)
        self.assert_often("rejected programs", len(chosen) - accepted, len(chosen), 0.2)


if __name__ == "__main__":
    unittest.main()
