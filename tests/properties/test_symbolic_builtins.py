"""A builtin that is called on unknown values, and learns them afterwards, gives what the concrete call does."""

import random
import re
import shutil
import subprocess
import unittest
from collections import Counter

from harness import KRUN, PATIENCE, STUCK, PropertyTest, seeds

# A variable's first letter gives its sort.
SORTS = {"I": "Int", "S": "String", "B": "Bytes", "F": "Float", "L": "List", "M": "Map", "T": "Set"}
VALUES = {
    "Int": ["-300", "-2", "-1", "0", "0", "1", "1", "2", "2", "3", "4", "7", "255", "256"],
    "String": ['""', '"a"', '"b"', '"aba"'],
    "Bytes": ['b""', 'b"a"', 'b"abc"', 'b"abcde"'],
    "Float": ["0.0", "-0.0", "1.5", "-2.0", "NaN", "Infinity"],
    "List": [".List", "ListItem(1)", "ListItem(1) ListItem(2) ListItem(3)"],
    "Map": [".Map", "1 |-> 2", "0 |-> 1 2 |-> 3"],
    "Set": [".Set", "SetItem(1)", "SetItem(0) SetItem(2)"],
}
CALLS = [
    "I1 /Int I2", "I1 %Int I2", "I1 divInt I2", "I1 modInt I2", "I1 ^Int I2", "I1 <<Int I2", "I1 >>Int I2",
    "log2Int(I1)", "~Int I1", "I1 dividesInt I2", "bitRangeInt(I1, I2, I3)", "signExtendBitRangeInt(I1, I2, I3)",
    "signExtendBitRangeInt(I1, 1, 3)", "I1 >>Int 2",
    "S1 <String S2", "S1 <=String S2", "S1 >String S2", "S1 >=String S2", "lengthString(S1 +String S2)",
    "substrString(S1, I1, I2)", "findString(S1, S2, I1)", "rfindString(S1, S2, I1)", "findChar(S1, S2, I1)",
    "rfindChar(S1, S2, I1)", "replaceAll(S1, S2, S3)", "replaceFirst(S1, S2, S3)", "countAllOccurrences(S1, S2)",
    "Id2String(String2Id(S1))", "Int2String(I1) ==String Int2String(I2)", "ordChar(S1)",
    "B1[I1]", "B1[I1 <- I2]", "substrBytes(B1, I1, I2)", "replaceAtBytes(B1, I1, B2)", "padLeftBytes(B1, I1, I2)",
    "padRightBytes(B1, I1, I2)", "Int2Bytes(I1, I2, BE)",
    "F1 =/=Float F2", "F1 ==Float F1", "F1 /Float F2", "sqrtFloat(F1)", "Float2Int(F1)",
    "L1[I1]", "L1[I1 <- I2]", "range(L1, I1, I2)", "makeList(I1, I2)", "updateList(L1, I1, L2)", "pushList(I1, L1)",
    "I1 in L1", "range(ListItem(I1) ListItem(I2), 1, 0)",
    "M1[I1]", "M1[I1] orDefault I2", "size(M1[I1 <- undef])", "updateMap(M1, I1 |-> I2)", "removeAll(M1, SetItem(I1))",
    "values(2 |-> I1 1 |-> I2)", "values(I1 |-> 1 5 |-> 2)", "SetItem(I1) SetItem(I2) <=Set T1",
    "size(T1 |Set SetItem(I1))", "I1 in (T1 -Set T2)", "intersectSet(T1, SetItem(I1))",
    "makeArray(3, I1)[1 <- I2][1]", "makeArray(3, I1)[I2 <- 5][1]",
]


def definition(call: str, values: dict[str, str]) -> str:
    """`now` calls it on the values, and `late` on unknowns."""
    def with_variables(text_of: dict[str, str]) -> str:
        return re.sub(r"\b[A-Z]\d\b", lambda name: text_of[name[0]], call)
    unknowns = {name: f"?{name}:{SORTS[name[0]]}" for name in values}
    lessons = "".join(f"learn({unknowns[name]}, {value}) ~> " for name, value in values.items())
    return f"""module TEST
      imports DOMAINS imports BYTES imports FLOAT imports ARRAY
      syntax Task ::= "now" | "late" | learn(KItem, KItem) | result(KItem)
      configuration <k> $PGM:Task </k>
      rule now => result({with_variables({name: f"({value})" for name, value in values.items()})})
      rule late => {lessons} result({with_variables(unknowns)})
      rule learn(X, V) => .K ensures X ==K V
    endmodule"""


@unittest.skipUnless(shutil.which("z3"), "needs z3")
class SymbolicBuiltins(PropertyTest):
    def run_task(self, task: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([KRUN, "--def", "test.k", "-", "-o", "line"], input=task, text=True, capture_output=True,
                              cwd=self.folder, timeout=PATIENCE)

    def compare(self, seed: int) -> str:
        call, choices = CALLS[seed % len(CALLS)], random.Random(seed)
        names = sorted(set(re.findall(r"\b[A-Z]\d\b", call)))
        text = definition(call, {name: choices.choice(VALUES[SORTS[name[0]]]) for name in names})
        (self.folder / "test.k").write_text(text)
        concrete, symbolic = self.run_task("now"), self.run_task("late")
        context = f"KRUN_SEEDS={seed}\n{text}\n{concrete.stderr}{symbolic.stderr}"
        self.assertIn(concrete.returncode, (0, STUCK), context)
        self.assertEqual(symbolic.stdout, "#Bottom\n" if concrete.returncode == STUCK else concrete.stdout, context)
        return "no value" if concrete.returncode == STUCK else "a value"

    def test_the_value_and_the_domain_are_the_concrete_ones(self) -> None:
        results = Counter(self.compare(seed) for seed in seeds(6 * len(CALLS)))
        print(dict(results))
        self.assert_often("values", results["a value"], results.total(), 0.5)


if __name__ == "__main__":
    unittest.main()
