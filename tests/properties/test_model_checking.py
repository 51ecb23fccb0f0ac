"""On random models and formulas, --ltl agrees with Maude and with --no-reductions, and each counterexample is one."""

import random
import re
import shutil
import subprocess
import unittest
from collections import Counter

from formulas import Formula, apply, random_formula, usual_formulas
from harness import KRUN, PATIENCE, PropertyTest, seeds
from model_texts import KText, MaudeText
from models import GONE, STYLES, UNSET, Model, State

HOLDS, FAILS = 0, 1


class RandomModels(PropertyTest):
    def load(self, seed: int, styles: tuple[str, ...] = STYLES) -> Model:
        self.model = Model(seed, styles)
        self.text = KText(self.model)
        self.where = f"KRUN_SEEDS={seed}\n{self.text.definition()}"
        (self.folder / "model.k").write_text(self.text.definition())
        (self.folder / "scripted.k").write_text(KText(self.model, scripted=True).definition())
        return self.model

    def run_model(self, *options: str, definition: str = "model.k") -> subprocess.CompletedProcess[str]:
        return subprocess.run([KRUN, "--def", definition, "-", "-o", "line", *options], input="start", text=True,
                              capture_output=True, cwd=self.folder, timeout=PATIENCE)

    def check_formula(self, formula: Formula, is_fair: bool, *options: str) -> subprocess.CompletedProcess[str]:
        propositions = [f"--prop={name}={self.text.pattern(tests)}" for name, tests in self.model.propositions.items()]
        arguments = [*propositions, "--ltl", formula.text(in_maude=is_fair), *["--fair"] * is_fair, *options]
        done = self.run_model(*arguments)
        self.context = f"{self.where}{arguments}\n{done.stdout}{done.stderr}"
        self.assertIn(done.returncode, (HOLDS, FAILS), self.context)
        if done.returncode == FAILS:
            self.assert_counterexample(formula, is_fair, done.stdout)
        return done

    def questions(self, seed: int) -> list[tuple[Formula, bool]]:
        chance, names = random.Random(seed), list(self.model.propositions)
        formulas = [*usual_formulas(chance, names), *(random_formula(chance, names) for _ in range(3))]
        return [(formula, is_fair) for formula in formulas for is_fair in (False, True)]

    def assert_counterexample(self, formula: Formula, is_fair: bool, printed: str) -> None:
        path, _, rest = printed.partition("The cycle begins here.")
        labels, cycle_labels = (re.findall(r"^ *\d+  \[(\w+)\]", part, re.M) for part in (path, rest))
        states = [self.model.start]
        for label in labels + cycle_labels:
            self.assertIn(label, self.model.successors(states[-1]), self.context)
            states.append(self.model.successors(states[-1])[label])
        self.assert_replays(labels + cycle_labels * 2, states[-1])
        if cycle_labels:
            self.assertEqual(states.pop(), states[len(labels)], self.context)
            self.assertTrue(not is_fair or self.model.is_fair(states[len(labels):]), self.context)
            cycle = len(labels)
        else:
            self.assertEqual("No rule applies" in printed, not self.model.successors(states[-1]), self.context)
            cycle = self.go_on_to_a_cycle(states)
        self.assertFalse(formula.values([self.model.truths(state) for state in states], cycle)[0], self.context)

    def go_on_to_a_cycle(self, states: list[State]) -> int:
        chance, first = random.Random(len(states)), len(states) - 1
        while True:
            following = chance.choice([*self.model.successors(states[-1]).values()] or states[-1:])
            if following in states[first:]:
                return states.index(following, first)
            states.append(following)

    def assert_replays(self, labels: list[str], end: State) -> None:
        """An ordinary run of the plain machine takes just these rules, and comes to that state."""
        gone = {f"{kind}{name[1:]}" for name, value in end.items() if value == GONE for kind in "PR"}
        wanted = self.text.pattern([(name, True, value) for name, value in end.items()
                                    if name not in gone and value != UNSET])
        script = " ".join(f'ListItem("{label}")' for label in labels) or ".List"
        done = self.run_model(f"-cSCRIPT={script}", "--engine", "plain", "--pattern",
                              f"{wanted} <script> .List </script>", definition="scripted.k")
        self.assertEqual(done.stdout, "#Top\n", self.context + done.stderr)

    @unittest.skipUnless(shutil.which("maude"), "needs maude")
    def test_verdicts_are_maudes(self) -> None:
        tally: Counter[str] = Counter()
        for seed in seeds(60):
            maude, questions = MaudeText(self.load(seed)), self.questions(seed)
            script = maude.module() + "".join(maude.check(formula.text(True), fair) for formula, fair in questions)
            printed = subprocess.run(["maude", "-no-banner", "-no-wrap"], input=script, text=True, capture_output=True,
                                     timeout=PATIENCE)
            theirs = re.findall(r"^result Bool: (true|false)$", printed.stdout, re.M)
            self.assertEqual(len(theirs), len(questions), script + printed.stderr)
            for (formula, is_fair), verdict in zip(questions, theirs):
                done = self.check_formula(formula, is_fair)
                self.assertEqual(done.returncode == HOLDS, verdict == "true", self.context)
                tally.update(["all", verdict] + ["cycle"] * ("cycle begins" in done.stdout))
            tally["fair"] += sum(unfair != fair for unfair, fair in zip(theirs[::2], theirs[1::2]))
        self.assert_often("formulas that hold", tally["true"], tally["all"], 0.25)
        self.assert_often("cycles", tally["cycle"], tally["all"], 0.1)
        self.assert_often("verdicts that fairness changes", tally["fair"], tally["all"], 0.01)

    def test_reductions_change_no_verdict_and_no_warning(self) -> None:
        fewer = total = 0
        for seed in seeds(60):
            # Only threads have steps of their own.
            self.load(seed, STYLES + ("threads", "agents") * 3)
            for formula, is_fair in self.questions(seed):
                reduced = self.check_formula(formula, is_fair, "--statistics")
                whole = self.check_formula(formula, is_fair, "--statistics", "--no-reductions")
                self.assertEqual(reduced.returncode, whole.returncode, self.context)
                idle = [re.findall("`(.)` is true in no state", done.stderr) for done in (reduced, whole)]
                self.assertEqual(idle[0], idle[1], self.context)
                states = [int(re.findall(r"\[(\d+) states\]", done.stderr)[0]) for done in (reduced, whole)]
                fewer, total = fewer + (states[0] < states[1]), total + 1
        self.assert_often("searches with fewer states", fewer, total, 0.1)

    def test_an_invariant_gets_a_shortest_counterexample(self) -> None:
        for seed in seeds(60):
            model = self.load(seed)
            for name in model.propositions:
                done = self.check_formula(apply("[]", apply("!", Formula(name))), False)
                shortest = min((distance for state, distance in model.distances().items()
                                if name in model.truths(dict(zip(model.names, state)))), default=None)
                steps = re.findall(r"a path of (\d+) step", done.stdout)
                self.assertEqual(steps, [] if shortest is None else [str(shortest)], self.context)
                self.assertEqual(f"`{name}` is true in no state" in done.stderr, shortest is None, self.context)

    def test_a_search_finds_each_state_once(self) -> None:
        for seed in seeds(60):
            model = self.load(seed)
            every = self.run_model("--search-all", "--statistics", "--pattern", "<store> .Map </store>")
            self.assertIn(f"[{len(model.distances())} states]", every.stderr, self.where)
            self.assertEqual(self.run_model("--search").stdout, self.run_model("--search", "--no-reductions").stdout,
                             self.where)


if __name__ == "__main__":
    unittest.main()
