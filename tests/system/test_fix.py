"""`krun check --fix` changes what is certain, and nothing else of a file."""

import re
import unittest

from support import ROOT, SystemTest

RIGHT = """module SUM
  imports INT // café
  syntax Exp ::= Int | Exp "+" Exp [left, strict]
  syntax KResult ::= Int
  /* é */ rule [add]: A:Int + B:Int => A +Int B
endmodule
"""
WRONG = RIGHT.replace("strict", "strcit").replace("[add]:", "[add]").replace("endmodule", "endmodul")


class Fix(SystemTest):
    def fixed(self, content, name="sum.k", status=0):
        done = self.krun("check", "--fix", self.write(name, content), status=status)
        return (self.folder / name).read_bytes(), done.stderr

    def test_several_slips_are_mended_and_named(self):
        text, messages = self.fixed(WRONG)
        self.assertEqual(text.decode(), RIGHT)
        self.assertEqual(len(re.findall(r"^sum.k:\d+:\d+: note: fixed: ", messages, re.MULTILINE)), 3)

    def test_a_file_keeps_its_line_ends_its_mark_and_its_encoding(self):
        wrong = WRONG.replace("endmodul\n", "")
        for encoding, line_end in [("utf-8-sig", "\r\n"), ("utf-8", "\r"), ("cp1252", "\r\n")]:
            with self.subTest(encoding=encoding, line_end=line_end):
                text, _ = self.fixed(wrong.replace("\n", line_end).encode(encoding))
                self.assertEqual(text, RIGHT.replace("\n", line_end).encode(encoding))

    def test_a_file_that_cannot_keep_its_encoding_is_left_as_it_is(self):
        text, messages = self.fixed(WRONG.encode("utf-16"), status=2)
        self.assertEqual(text, WRONG.encode("utf-16"))
        self.assertIn("save it as UTF-8", messages)

    def test_markdown_keeps_its_prose(self):
        page = "# Über strcit\n\n```k\n{}```\n\nendmodul é\n"
        self.assertEqual(self.fixed(page.format(WRONG), "sum.md")[0].decode(), page.format(RIGHT))

    def test_a_required_file_is_mended_too(self):
        self.write("parts/sum.k", WRONG)
        main = 'requires "parts/sum.k"\nmodule MAIN\n  imports SUM\nendmodule\n'
        self.assertEqual(self.fixed(main, "main.k")[0].decode(), main)
        self.assertEqual(self.read("parts/sum.k"), RIGHT)

    def test_a_slip_that_was_hidden_behind_another_is_reached(self):
        wrong = RIGHT.replace('"+"', "“+”").replace("A +Int B", "A + Int B")
        self.assertEqual(self.fixed(wrong)[0].decode(), RIGHT)

    def test_a_choice_is_left_to_the_author(self):
        for wrong in (RIGHT.replace("A +Int B", "A +Int B requires A != B").replace("INT", "DOMAINS"),
                      RIGHT.replace("A +Int B", "A +Int C")):
            text, messages = self.fixed(wrong, status=2)
            self.assertEqual(text.decode(), wrong)
            self.assertIn("to fix it", messages)

    def test_a_warning_is_not_silenced(self):
        lone = RIGHT.replace("A +Int B", "A")
        self.assertEqual(self.fixed(lone)[0].decode(), lone)

    def test_standard_input_is_checked_once_and_never_fixed(self):
        self.assertIn("strcit", self.krun("check", "-", stdin=WRONG.encode(), status=2).stderr)
        self.assertIn("needs the definition in a file", self.krun("check", "--fix", "-", status=2).stderr)

    def test_the_docs_list_every_code(self):
        codes = re.findall(r'return "([\w-]+)"', (ROOT / "kcore/model/codes.cpp").read_text())
        listed = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs/messages.md").read_text(), re.MULTILINE)
        self.assertCountEqual(listed, codes)


if __name__ == "__main__":
    unittest.main()
