"""On random definitions, all engines agree on status, configuration, messages and steps, at any depth."""

import random
import re
import subprocess
import unittest

from definitions import Definitions
from harness import KRUN, PATIENCE, STUCK, PropertyTest, Run, seeds

ROUNDS = 400


class RandomDefinitions(PropertyTest):
    def outcome(self, rounds: int, *options: str) -> Run:
        done = subprocess.run([KRUN, "--def", "random.k", "-", "-o", "line", "--statistics", *options], text=True,
                              input=str(rounds), capture_output=True, cwd=self.folder, timeout=PATIENCE)
        steps = re.search(r"^\[(\d+) steps?\]$", done.stderr, re.M)
        messages = re.sub(r"^\[.*\]\n", "", done.stderr, flags=re.M)
        return Run(done.returncode, done.stdout, messages, int(steps[1]) if steps else None)

    def compare(self, seed: int, dialect: str) -> Run:
        generator = Definitions(seed, ROUNDS)
        text = generator.text()
        (self.folder / "random.k").write_text(text)
        chance = random.Random(seed)
        whole = self.outcome(generator.rounds, "--dialect", dialect, "--engine", "plain")
        self.assertIn(whole.status, (0, STUCK), f"KRUN_SEEDS={seed}\n{text}\n{whole.stderr}")
        cut = ["--depth", str(chance.randint(0, whole.steps or 0))]
        part = self.outcome(generator.rounds, "--dialect", dialect, "--engine", "plain", *cut)
        to_the_end: list[str] = []
        for depth, wanted in (to_the_end, whole), (cut, part):
            for engine in "", "--hot-after 1", f"--hot-after {chance.randint(2, 5)}", "--engine portable --hot-after 1":
                options = ["--dialect", dialect, *depth, *engine.split()]
                self.assertEqual(self.outcome(generator.rounds, *options), wanted,
                                 f"KRUN_SEEDS={seed}, {generator.rounds} rounds, {' '.join(options)}\n{text}")
        return whole

    def agree(self, dialect: str, count: int) -> None:
        runs = [self.compare(seed, dialect) for seed in seeds(count)]
        self.assert_often("runs that finish", sum(run.status == 0 for run in runs), len(runs), 0.5)
        self.assert_often("runs that fail", sum(run.status == STUCK for run in runs), len(runs), 0.05)
        self.assert_often("runs with big integers", sum(bool(re.search(r"\d{20}", run.stdout)) for run in runs),
                          len(runs), 0.04)

    def test_where_a_call_without_a_value_is_an_error(self) -> None:
        self.agree("k7", 80)

    def test_where_it_stays_in_the_term(self) -> None:
        self.agree("k2016", 40)


if __name__ == "__main__":
    unittest.main()
