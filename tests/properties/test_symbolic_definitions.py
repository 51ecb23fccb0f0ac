"""On random definitions, a run that is told a number only at its end gives what the concrete run does."""

import shutil
import subprocess
import unittest
from collections import Counter

from definitions import Definitions
from harness import BAD_INPUT, KRUN, PATIENCE, STUCK, PropertyTest, seeds

LIMIT = 4


def with_late_number(text: str) -> str:
    """Each round works with any number in a range, and then learns which it was."""
    start = text.index("rule go(R)")
    end = text.index("\n", start)
    rule = text[start:end].replace(", R)", ", ?X)").replace("~> go(", "~> learn(?X, R) ~> go(")
    return (f"{text[:start]}{rule} ensures 0 <=Int ?X andBool ?X <Int 9\n"
            f"  syntax KItem ::= learn(Int, Int)\n  rule learn(X, R) => .K ensures X ==Int R{text[end:]}")


@unittest.skipUnless(shutil.which("z3"), "needs z3")
class SymbolicDefinitions(PropertyTest):
    def run_text(self, text: str, rounds: int) -> subprocess.CompletedProcess[str]:
        (self.folder / "random.k").write_text(text)
        return subprocess.run([KRUN, "--def", "random.k", "-", "-o", "line", "--smt-timeout=200", "--timeout=5"],
                              input=str(rounds), text=True, capture_output=True, cwd=self.folder, timeout=PATIENCE)

    def compare(self, seed: int) -> str:
        text, rounds = Definitions(seed, 4).text(), 2 + seed % 3
        concrete = self.run_text(text, rounds)
        if concrete.returncode in (STUCK, LIMIT):
            return "fails concretely"
        symbolic = self.run_text(with_late_number(text), rounds)
        context = f"KRUN_SEEDS={seed}\n{with_late_number(text)}\n{symbolic.stderr}"
        if symbolic.returncode == LIMIT or "symbolic execution cannot go on" in symbolic.stderr:
            return "gives up"
        self.assertNotEqual(symbolic.returncode, BAD_INPUT, context)
        self.assertEqual(symbolic.stdout, concrete.stdout, context)
        return "agrees"

    def test_the_branch_that_is_left_is_the_concrete_run(self) -> None:
        results = Counter(self.compare(seed) for seed in seeds(40))
        print(dict(results))
        self.assert_often("comparisons", results["agrees"], results.total(), 0.4)


if __name__ == "__main__":
    unittest.main()
