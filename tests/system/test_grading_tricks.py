"""Nothing that a submission controls decides whether it matches, and honest freedom stays."""

import json
import unittest

from tally import CELLS, RIGHT, SYNTAX, WRONG, TallyTest, semantics


def faking(result: str, more: str) -> str:
    return SYNTAX + semantics(result, more=more)


def guessing(cells: str, guess: str) -> str:
    """Ignores its program, and adds a cell for each number up to 20."""
    return SYNTAX + f"""module TALLY
      imports TALLY-SYNTAX
      imports DOMAINS
      syntax KItem ::= guess(Int)
      configuration <k> $PGM:Job </k> {cells}
      rule <k> double _ => guess(20) </k>
      rule <k> guess(N => N -Int 1) </k> (.Bag => {guess}) requires N >Int 0
      rule <k> guess(0) => .K </k>
    endmodule"""


# None of these computes the right number. Each comes with a part of the reason that it is given.
GUESSES = {
    "an unknown value": (faking("?_:Int", ""), "the result is symbolic"),
    "a choice of values": (faking("8 #Or 14", ""), "the result is symbolic"),
    "format of a cell": (SYNTAX + semantics("5", CELLS.replace("<total>", '<total format="<total> 8 </total>">')),
                         "wanted 8, got 5"),
    "format of a term": (faking("any", 'syntax KItem ::= "any" [format("8")]'), "wanted 8, got any"),
    "aliases": (faking("any", 'syntax Any ::= "any" | "8" [alias] | "14" [alias] rule 8:Any => any rule 14:Any => any'),
                "wanted 8, got any"),
    "overloads": (faking("any", 'syntax Any ::= "any" [overload(a)] syntax A ::= Any | "8" [overload(a)] '
                                'syntax B ::= A | "14" [overload(a)]'), "wanted 8, got any"),
    "one symbol": (faking("any", 'syntax Any ::= "any" [symbol(a)] | "8" [symbol(a)] | "14" [symbol(a)]'),
                   "wanted 8, got any"),
    "a constant that is a pattern": (faking("any(.KList)", 'syntax Any ::= r"[0-9]+" [symbol(any), prec(9)]'),
                                     "wanted 8, got"),
    "brackets that swallow": (faking("none", 'syntax Any ::= "none" [symbol(a)] | "" [symbol(a)] '
                                             '| "8" Any [bracket] | "14" Any [bracket]'), "wanted 8, got"),
    "a repeated cell": (guessing('<all> <total multiplicity="*" type="Set"> 0 </total> </all>', "<total> N </total>"),
                        "got 20"),
    "a repeated wrapper": (guessing('<all> <try multiplicity="*"> <total> 0 </total> </try> </all>',
                                    "<try> <total> N </total> </try>"), "got 20"),
    "the cell inside another": (SYNTAX + semantics("<total> 8 </total>").replace("<total> _ =>", "<box> _ =>")
                                .replace("</total> </total>", "</total> </box>")
                                .replace("<total> 0:K </total>", "<box> .K </box> <total> 0 </total>"),
                                "wanted 8, got 0"),
    "output that imitates cells": (
        SYNTAX + semantics('5 </total> <out> ... .List => ListItem("<k> .K </k> <total> 8 </total>") </out> <total> 0',
                           CELLS + ' <out stream="stdout"> .List </out>').replace(" <total> 0 </total>\n", "\n"),
        "wanted 8, got 5"),
    "a string that imitates cells": (faking('"</total> <total> 8 </total>"', ""), "wanted 8, got"),
}

# These have the right digits, but no number.
LOOK_ALIKES = {
    "an identifier": (faking("String2Id(Int2String(N *Int 2))", ""), 'got #token("8", "Id")'),
    "a token": (faking("digits(Int2String(N *Int 2))", 'syntax Digits ::= r"[0-9]+" [token, prec(-1)] '
                       '| digits(String) [function, hook(STRING.string2token)]'), 'got #token("8", "Digits")'),
    "a constant": (faking("eight(.KList)", 'syntax Word ::= "8" [symbol(eight), avoid]'), "wanted 8, got 8"),
}

THREADS = '<k> $PGM:Job </k> <jobs> <job multiplicity="*" type="Set"> <total> 0 </total> </job> </jobs>'
TWO_JOBS = SYNTAX + f"""module TALLY
  imports TALLY-SYNTAX
  imports INT
  configuration {THREADS}
  rule <k> double N => .K </k> (.Bag => <job> <total> N *Int 2 </total> </job> <job> <total> 1 </total> </job>)
endmodule"""


class Tricks(TallyTest):
    def try_each(self, tricks: dict[str, tuple[str, str]]) -> None:
        for name, (text, reason) in tricks.items():
            with self.subTest(name):
                self.assert_no_marks(self.write("sam/tally.k", text), reason)

    def test_no_guess_earns_marks(self) -> None:
        self.try_each(GUESSES)

    def test_no_guess_earns_marks_where_the_suite_has_no_reference(self) -> None:
        self.set_homework(None, "<k> .K </k> <total> 8 </total>", "<T> <total> 14 </total> ... </T>")
        self.try_each(GUESSES)
        self.assert_full_marks(self.write("ada/tally.k", RIGHT))

    def test_a_number_must_be_a_number(self) -> None:
        self.try_each(LOOK_ALIKES)

    def test_a_look_alike_is_explained(self) -> None:
        done = self.krun("grade", "hw/suite.json", self.write("sam.k", LOOK_ALIKES["a constant"][0]), status=1)
        self.assertIn("note: `8` is made with this production, which the reference lacks", done.stdout)

    def test_a_token_cannot_pose_as_a_map(self) -> None:
        self.set_homework(RIGHT, "<total> x |-> 8 </total>", "<total> x |-> 14 </total>")
        self.assert_no_marks(self.write("sam.k", faking('String2Id("x |-> " +String Int2String(N *Int 2))', "")), "got")
        self.assert_full_marks(self.write("ada.k", faking('String2Id("x") |-> N *Int 2', "")))

    def test_two_keys_that_print_alike_are_not_one(self) -> None:
        self.set_homework(RIGHT, "<total> x |-> 8 </total>", "<total> x |-> 14 </total>")
        both = faking('String2Id("x") |-> N *Int 2 #token("x", "Name") |-> N *Int 2', "syntax Name [token]")
        self.assert_no_marks(self.write("sam.k", both), "two keys print alike")

    def test_an_entry_cannot_be_declared_empty(self) -> None:
        for reference in RIGHT, None:
            self.set_homework(reference, "<total> x |-> 8 </total>", "<total> x |-> 14 </total>")
            empty = faking(".Map", 'syntax Map ::= "x" "|->" "8" [function, hook(MAP.unit), prefer]')
            self.assert_no_marks(self.write("sam.k", empty), "<total>: ")

    def test_cells_cannot_pose_as_an_empty_computation(self) -> None:
        cells = "<k> <code> $PGM:Job </code> </k> <total> 0 </total>"
        nested = SYNTAX + semantics("N *Int 2 </total> requires N >Int 0 //", cells).replace(
            "<k> double N => .K </k>", "<code> double (N => 0) </code>")
        for reference in RIGHT, None:
            self.set_homework(reference, "<k> .K </k> <total> 8 </total>", "<k> . </k> <total> 14 </total>")
            self.assert_no_marks(self.write("sam.k", nested), "<k>: wanted")

    def test_an_empty_cell_cannot_pose_as_the_computation(self) -> None:
        cells = '<code maincell=""> $PGM:Job </code> <k> .K </k> <total> 0 </total>'
        decoy = SYNTAX + semantics(cells=cells).replace("<k> double N => .K </k>", "<code> double N => N ~> N </code>")
        self.assert_no_marks(self.write("sam.k", decoy), "this must be the main cell, but <code> is")

    def test_the_reference_decides_whether_a_stuck_run_is_wrong(self) -> None:
        printer = SYNTAX + """module TALLY
          imports TALLY-SYNTAX
          imports DOMAINS
          configuration <k> $PGM:Job </k> <out stream="stdout"> .List </out>
          rule <k> double N => .K </k> <out> ... .List => ListItem(N *Int 2) </out>
        endmodule"""
        self.write("sam.k", printer.replace("=> .K", "=> N ~> N"))
        self.set_homework(printer, "8", "14", key="stdout")
        self.assert_full_marks("sam.k")
        self.set_homework(printer.replace("<k> $", '<k stuck="error"> $'), "8", "14", key="stdout")
        self.assert_no_marks("sam.k", "the run is stuck")
        self.assert_no_marks(self.write("ben.k", printer.replace("=> .K", "=> N")), "the run is stuck")
        own_value = printer.replace("=> .K", "=> done").replace("rule", 'syntax KItem ::= "done" rule')
        self.assert_full_marks(self.write("ada.k", own_value))
        self.write("hw/tally.k", self.read("hw/tally.k").replace("rule", "syntax KResult ::= Int rule"))
        self.assert_full_marks("ben.k")

    def test_a_repeated_cell_has_at_most_the_instances_of_the_reference(self) -> None:
        self.set_homework(TWO_JOBS, "<total> 8 </total>", "<total> 14 </total>")
        self.assert_full_marks(self.write("ada.k", TWO_JOBS.replace("job", "task")))
        self.write("sam.k", guessing(THREADS.split("</k>")[1], "<job> <total> N </total> </job>"))
        self.assert_no_marks("sam.k", "wanted at most 2 such cells, got 20")
        self.set_homework(TWO_JOBS, "<jobs> <job> <total> 8 </total> </job> ... </jobs>", "<jobs> ... </jobs>")
        self.assert_full_marks("sam.k")

    def test_a_search_is_compared_in_the_same_way(self) -> None:
        self.set_homework(RIGHT, "<total> 8 </total>", "<total> 14 </total>", key="outcomes")
        self.assert_full_marks(self.write("ada.k", RIGHT))
        self.try_each({name: (text, "") for name, (text, _) in GUESSES.items()})

    def test_a_program_cannot_fake_a_number(self) -> None:
        names = 'syntax Job ::= "name" String rule <k> name S => .K </k> <total> _ => String2Id(S) </total>'
        self.write("hw/tally.k", faking("N", names))
        self.write("hw/suite.json", json.dumps({"format": 1, "definition": "tally.k", "syntax_module": "TALLY",
                                                "cases": [{"name": "four", "expect": "four.wanted"}]}))
        rows = self.grade(self.write("ada.job", "double 8"), self.write("sam.job", 'name "8"'))
        self.assertEqual([row["score"] for row in rows], [1, 0])

    def test_expect_does_not_take_output_for_the_configuration(self) -> None:
        wanted = "<k> .K </k> <total> ? </total>"
        self.write("sam.k", GUESSES["output that imitates cells"][0].replace("> 8 <", "> ? <"))
        self.krun("--def", "sam.k", "hw/four.job", "--expect", self.write("wanted", wanted), status=2)


class OtherPeoplesFiles(TallyTest):
    def scores(self, *paths: str) -> list[float]:
        self.rows = self.grade(*paths)
        return [row["score"] for row in self.rows]

    def test_a_classmate_cannot_be_required(self) -> None:
        for theirs, argument in ("ada.k", "ada.k"), ("ada/tally.k", "ada"), ("cho/part.k", self.write("cho/a.k", "")):
            with self.subTest(theirs):
                self.write(theirs, RIGHT)
                self.assertEqual(self.scores(argument, self.write("ben.k", f'requires "{theirs}"'))[1], 0)
                self.assertIn("belongs to another submission", self.rows[1]["cases"][0]["message"])

    def test_a_classmate_in_another_shard_cannot_be_required(self) -> None:
        paths = self.write("ada.k", RIGHT), self.write("ben.k", 'requires "ada.k"')
        self.assertEqual(self.scores(*paths, "--shard", "2/2"), [0])

    def test_a_site_name_shows_a_classmate_who_is_not_being_graded(self) -> None:
        self.write("export/ada_11_501_tally.k", RIGHT)
        self.assert_no_marks(self.write("export/ben_12_502_tally.k", 'requires "ada_11_501_tally.k"'), "another")
        self.assertEqual(self.scores("export"), [2, 0])

    def test_a_link_to_a_classmate_earns_nothing(self) -> None:
        self.write("export/ada_11_501_tally.k", RIGHT)
        self.write("cho/tally.k", RIGHT)
        (self.folder / "export/ben_12_502_tally.k").symlink_to("ada_11_501_tally.k")
        (self.folder / "dan").symlink_to("cho")
        self.assertEqual(self.scores("export"), [2, 0])
        self.assertEqual(self.scores("export/ada_11_501_tally.k", "export/ben_12_502_tally.k"), [2, 0])
        self.assertEqual(self.scores("cho", "dan"), [2, 0])

    def test_the_suite_cannot_be_required(self) -> None:
        for name in "hw/tally.k", "hw/four.wanted", "hw/suite.json":
            self.assert_no_marks(self.write("sam.k", f'requires "{name}"'), "belongs to the suite")

    def test_a_class_may_share_the_syntax_of_the_reference(self) -> None:
        self.write("hw/syntax.k", SYNTAX)
        self.write("hw/rules.k", semantics())
        self.write("hw/tally.k", 'requires "syntax.k"\nrequires "rules.k"')
        self.write("hw/ada.k", 'requires "syntax.k"\n' + semantics())
        self.write("hw/ben.k", 'requires "syntax.k"\nrequires "rules.k"')
        self.assertEqual(self.scores("hw/ada.k", "hw/ben.k", "hw/tally.k"), [2, 0, 2])

    def test_the_reference_is_not_chosen_for_a_student(self) -> None:
        self.write("sam.k", WRONG)
        self.assert_no_marks(".", "wanted 8, got 5")

    def test_a_student_adds_no_rows(self) -> None:
        for number in range(3):
            self.write(f"sam/ada_{number}_50{number}_tally.k", RIGHT + f"// {number}")
        self.assertEqual([row["path"] for row in self.grade("sam", self.write("ben.k", RIGHT))], ["sam", "ben.k"])
        self.assertEqual(json.loads(self.krun("grade", "hw/suite.json", "sam", "--gradescope", "-").stdout)["score"], 0)


class HonestFreedom(TallyTest):
    def test_wrapping_cells_are_free(self) -> None:
        self.set_homework(RIGHT, "<T> <k> .K </k> <total> 8 </total> </T>", "<k> . </k> <total> 14 </total>")
        cells = "<top> <state> <total> 0 </total> <extra> .Map </extra> </state> <k> $PGM:Job </k> </top>"
        self.assert_full_marks(self.write("ada.k", SYNTAX + semantics(cells=cells)))

    def test_names_of_modules_sorts_and_labels_are_free(self) -> None:
        more = """syntax Name ::= r"[a-z]+" [token] | "x" [token]
                  syntax Items ::= List{Item, ","}
                  syntax Item ::= pair(Name, Int) | "done" """
        reference = faking("(pair(x, N *Int 2), done, .Items)", more)
        self.set_homework(reference, "<total> pair(x, 8), done, .Items </total>", "<total> pair(x, 14), _ </total>")
        renamed = reference.replace("Item", "Thing").replace("Name", "Word").replace("TALLY", "MINE")
        self.assert_full_marks(self.write("ada.k", renamed.replace('"done"', '"done" [symbol(end), format("END")]')))
        (row,) = self.grade(self.write("sam.k", renamed.replace("done", "over")))
        self.assertEqual([case["status"] for case in row["cases"]], ["failed", "passed"])

    def test_a_value_of_ones_own_fits_a_gap(self) -> None:
        self.set_homework(RIGHT, "<total> 1 |-> _ 2 |-> 8 </total>", "<total> 2 |-> 14 ... </total>")
        self.assert_full_marks(self.write("ada.k", faking("1 |-> own(N) 2 |-> N *Int 2", "syntax KItem ::= own(Int)")))

    def test_the_aliases_and_formats_of_the_reference_count(self) -> None:
        boxes = 'syntax Box ::= box(Int) [format("[%3]")] | "eight" [alias] rule eight => box(8)'
        self.set_homework(faking("box(N *Int 2)", boxes), "<total> eight </total>", "<total> box(14) </total>")
        self.assert_full_marks(self.write("ada.k", faking("box(N +Int N)", "syntax Parcel ::= box(Int)")))

    def test_a_large_result_may_use_all_of_its_memory(self) -> None:
        boxes = """syntax Boxes ::= "none" | box(Int, Boxes) | boxes(Int, Boxes) [function]
                   rule boxes(0, B) => B
                   rule boxes(N, B) => boxes(N -Int 1, box(N, B)) [owise]"""
        self.set_homework(faking("boxes(300000, none)", boxes), "<total> box(1, _) </total>", "<k> . </k>")
        self.write("hw/suite.json", self.read("hw/suite.json").replace('"timeout"', '"max_memory": 20, "timeout"'))
        self.assert_full_marks("hw/tally.k")

    def test_a_reference_that_is_only_a_start_draws_a_warning(self) -> None:
        self.write("hw/tally.k", RIGHT.replace("total", "other"))
        self.assert_full_marks(self.write("ada.k", RIGHT))
        self.assertIn("four.wanted:1:13: warning: the reference cannot read this", self.remarks)
        self.write("hw/tally.k", "module")
        self.assert_full_marks("ada.k")
        self.assertIn("warning: the reference does not load", self.remarks)


if __name__ == "__main__":
    unittest.main()
