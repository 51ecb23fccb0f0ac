"""What kprove proves holds on concrete runs, what it refutes does not, and each symbolic branch is a run."""

import json
import random
import re
import shutil
import subprocess
import unittest
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from claims import AT_START, MEANINGS, NAMES, Claim, Claims, Imp1, KMinus, value
from harness import KRUN, PATIENCE, PropertyTest, seeds

PROVED, NOT_PROVED, LIMIT = 0, 1, 4
MUTANTS = 3
RUNS = 25
Json = Any


def values_for(chance: random.Random) -> dict[str, int]:
    """Small ones, so that they are often equal."""
    size = chance.choice([1, 3, 3, 12])
    return {name.upper(): chance.randint(-size, size) for name in NAMES}


def label(term: Json) -> str:
    return str(term["label"]["name"]) if term["node"] == "KApply" else ""


def operands(term: Json, joint: str) -> list[Json]:
    return [one for part in term["args"] for one in operands(part, joint)] if label(term) == joint else [term]


def subterms(term: Json) -> Iterator[Json]:
    yield term
    for part in term.get("args", term.get("items", [])):
        yield from subterms(part)


def evaluated(term: Json, variables: Mapping[str, int]) -> int:
    if term["node"] == "KVariable":
        return variables[term["name"]]
    if term["node"] == "KToken":
        return int({"true": "1", "false": "0"}.get(term["token"], term["token"]))
    parts = [evaluated(part, variables) for part in term["args"]]
    sign = re.sub(r"^_|(Int|K)?_$", "", label(term))
    others = {"#Equals": "==", "andBool": "*", ">": "<", ">=": "<="}
    if sign in ("#Not", "notBool"):
        return not parts[0]
    if sign == "=/=":
        return parts[0] != parts[1]
    return MEANINGS[others.get(sign, sign)](*(reversed(parts) if sign.startswith(">") else parts))


def memory_of(configuration: Json) -> list[Json]:
    """The terms of a0, b0 and c0, and then those of a, b and c."""
    cell = next(part for part in subterms(configuration) if label(part) == "<mem>")
    entries = {part["args"][0]["token"]: part["args"][1] for part in subterms(cell) if label(part) == "_|->_"}
    keys = ["a0", "b0", "c0", *NAMES] if "a" in entries else list("024135")
    return [entries[key] for key in keys]


class Proofs(PropertyTest):
    language = Imp1()

    def setUp(self) -> None:
        super().setUp()
        if not shutil.which("z3"):
            self.skipTest("needs z3")

    def execute(self, *arguments: str, text: str) -> subprocess.CompletedProcess[str]:
        (self.folder / "input.k").write_text(text)
        return subprocess.run([KRUN, *arguments, "input.k"], capture_output=True, text=True, cwd=self.folder,
                              stdin=subprocess.DEVNULL, timeout=PATIENCE)

    def run_concretely(self, body: Any, values: Mapping[str, int]) -> list[int] | str:
        program = self.language.program(body, {name: str(values[name.upper()]) for name in NAMES})
        done = self.execute("--def", self.language.name, "-o", "json", "--max-steps=3000", text=program)
        if done.returncode != 0:
            return {3: "stuck", LIMIT: "endless"}[done.returncode]
        return [evaluated(term, {}) for term in memory_of(json.loads(done.stdout)["term"])[len(NAMES):]]

    def is_broken_by(self, claim: Claim, values: Mapping[str, int]) -> bool:
        if not value(claim.required, values):
            return False
        results = self.run_concretely([claim.statement], values)
        try:
            return results != "endless" and results != [value(result, values) for result in claim.results]
        except ZeroDivisionError:
            return True

    def verdict(self, seed: int, claim: Claim) -> str:
        text = claim.text(self.language)
        done = self.execute("prove", "--def", self.language.name, "--max-branchings=12", text=text)
        context = f"KRUN_SEEDS={seed}\n{text}{done.stderr}"
        self.assertIn(done.returncode, (PROVED, NOT_PROVED, LIMIT), context)
        chance = random.Random(seed)
        if done.returncode == PROVED:
            for values in (values_for(chance) for _ in range(RUNS)):
                self.assertFalse(self.is_broken_by(claim, values), f"{context}proved, but false for {values}")
            return "proved"
        found = re.search("is false for (.*)", done.stderr)
        if not found:
            return "open"
        values = {name: int(number) for name, number in re.findall(r"(\w+) = (-?\d+)", found[1])}
        self.assertTrue(self.is_broken_by(claim, values), f"{context}these values break nothing")
        return "false"

    def test_true_claims_are_proved_and_no_false_mutant_is(self) -> None:
        originals: Counter[str] = Counter()
        mutants: Counter[str] = Counter()
        for seed in seeds(40):
            claims = Claims(seed, self.language)
            claim = claims.claim()
            originals[self.verdict(seed, claim)] += 1
            mutants.update(self.verdict(seed, claims.mutant(claim)) for _ in range(MUTANTS))
        print(f"{self.language.name}: true claims {dict(originals)}, mutants {dict(mutants)}")
        self.assertEqual(originals["false"], 0)
        self.assert_often("proofs", originals["proved"], originals.total(), 0.9)
        self.assert_often("refuted mutants", mutants["false"], mutants.total(), 0.5)

    def run_symbolically(self, body: Any) -> list[list[Json]]:
        module = self.language.name.upper()
        (self.folder / "open.k").write_text(f"""requires "{self.language.name}.kdef"
            module ANY imports {'IMP1-SYNTAX' if module == 'IMP1' else 'KMINUS-GRAMMAR'} syntax Exp ::= "@" endmodule
            module OPEN-SYNTAX imports {module}-SYNTAX imports ANY endmodule
            module OPEN imports {module} imports ANY rule @ => ?X:Int endmodule""")
        done = self.execute("--def=open.k", "-o", "json", text=self.language.program(body, dict.fromkeys(NAMES, "@")))
        self.assertEqual(done.returncode, 0, done.stderr)
        return [operands(branch, "#And") for branch in operands(json.loads(done.stdout)["term"], "#Or")]

    def results_of(self, branch: list[Json], values: Mapping[str, int]) -> list[int] | None:
        """None unless the branch is the one for these inputs."""
        memory = memory_of(branch[0])
        inputs = list(zip(memory, (values[AT_START[name]] for name in NAMES)))
        variables = {term["name"]: number for term, number in inputs if term["node"] == "KVariable"}
        if any(evaluated(term, variables) != number for term, number in inputs):
            return None
        if not all(evaluated(condition, variables) for condition in branch[1:]):
            return None
        return [evaluated(term, variables) for term in memory[len(NAMES):]]

    def test_each_input_has_one_branch_and_that_is_its_run(self) -> None:
        for seed in seeds(30):
            claims = Claims(seed, self.language)
            body = [claims.statement(2), claims.statement(1)]
            branches = self.run_symbolically(body)
            for values in (values_for(claims.random) for _ in range(RUNS)):
                results = [found for branch in branches if (found := self.results_of(branch, values)) is not None]
                self.assertEqual(results, [self.run_concretely(body, values)], f"KRUN_SEEDS={seed} {values}\n{body}")


class ProofsInKMinus(Proofs):
    language = KMinus()


if __name__ == "__main__":
    unittest.main()
