"""Maude, on what `krun export maude` writes, reaches the results that krun does."""

import unittest

from maude_peer import Export, Refused
from support import ROOT, SystemTest, needs

SHIPPED = {path.stem for path in (ROOT / "kdefs").glob("*.kdef")}
EXAMPLES = [path for path in sorted((ROOT / "examples").glob("*/*"))
            if path.suffix not in (".expect", ".out", ".in", ".k", ".kdef", ".kmaude")]
CONCURRENT = {"agents.kch", "deadlock.kch", "lock.kch", "race.kch", "peterson.processes", "peterson-slip.processes",
              "three.alternating-bit"}


@needs("maude")
class BesideMaude(SystemTest):
    def export_of(self, example):
        language = example.parent.name
        definition = language if language in SHIPPED else str(next(example.parent.glob(f"{language}.k*")))
        stdin = example.with_suffix(".in")
        return Export(self.folder, [definition, str(example)], stdin.read_text() if stdin.exists() else "")

    def agree_on(self, example):
        export = self.export_of(example)
        if example.name in CONCURRENT:
            self.assertEqual(export.outcomes_of_maude(), export.outcomes_of_krun())
        else:
            self.assertEqual(export.result_of_maude(), export.result_of_krun())

    def test_every_shipped_language_has_examples(self):
        self.assertLessEqual(SHIPPED, {example.parent.name for example in EXAMPLES})

    def test_a_race_has_two_outcomes(self):
        self.assertEqual(len(self.export_of(ROOT / "examples/kchallenge/race.kch").outcomes_of_maude()), 2)

    def test_a_stuck_run_ends_in_the_same_place(self):
        export = Export(self.folder, ["imp1", self.write("program", "int x = 1; x = x + y;")])
        self.assertEqual(export.result_of_maude(), export.result_of_krun())

    def test_text_stays_text(self):
        definition = self.write("odd.k", r'''module ODD imports STRING
            syntax A ::= "endm" String "." | "(" "`" A "," ")" | "***" | "eq" | "_"
            rule [rl.]: endm S . => S +String "\" . endm *** é\n"
            rule ( ` A , ) => A
            endmodule''')
        export = Export(self.folder, [definition, self.write("program", r'( ` endm "a\\ \" )" . , )')])
        self.assertEqual(export.result_of_maude(), export.result_of_krun())
        self.assertIn("endm ***", str(export.result_of_maude()))


class Refusals(SystemTest):
    def test_what_maude_cannot_express_is_refused_by_name_and_place(self):
        definition = self.write("test.k", """module TEST imports INT
            configuration <k> $PGM:Int </k> <n> 1 </n>
            syntax Int ::= "n" [function]
            rule [[ n => N ]] <n> N </n>
            rule <k> 0 => n </k>
            endmodule""")
        with self.assertRaisesRegex(Refused, r"test.k:4:\d+: error: .*a function that reads the configuration"):
            Export(self.folder, [definition])
        self.assertFalse((self.folder / "export.maude").exists())


for path in EXAMPLES:
    setattr(BesideMaude, f"test_{path.parent.name}_{path.stem}".replace("-", "_").replace(".", "_"),
            lambda self, example=path: self.agree_on(example))

if __name__ == "__main__":
    unittest.main()
