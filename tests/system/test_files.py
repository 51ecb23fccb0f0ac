"""Files as people save them, and as large as they get."""

import json
import unittest

from support import ROOT, SystemTest

FILES = {
    "두 배 é.k": """// {comment}
module DOUBLE
  imports DOMAINS
  syntax Pgm ::= "double" Int "times"
  configuration <T> <k> $PGM:Pgm </k> <in stream="stdin"> .List </in> <out stream="stdout"> .List </out> </T>
  rule <k> double (N => N -Int 1) times </k> <in> ListItem(I:Int) => .List ...</in>
       <out>... .List => ListItem(2 *Int I) ListItem("\\n") </out> requires N >Int 0
  rule double 0 times => .K
endmodule
""",
    "my program": "// {comment}\ndouble 2\ntimes\n",
    "입력": "4 \n21\n",
    "out": "8\n42\n",
    "expect": "// {comment}\n<T>\n  <k> . </k>\n</T>\n",
    "suite.json": "// {comment}\n" + json.dumps({"format": 1, "definition": "DEFINITION", "cases": [
        {"name": "a", "program": "PROGRAM", "stdin": "입력", "stdout": "out", "expect": "expect"}]}, indent=1)
    .replace('"DEFINITION"', json.dumps("두 배 é.k").replace(" ", "\\u0020")).replace("PROGRAM", "my\\u0020program"),
}

# The words of a comment, and how the text becomes bytes.
WAYS = {
    "UTF-8": ("café 주석", str.encode),
    "byte-order mark": ("café", lambda text: text.encode("utf-8-sig")),
    "UTF-16": ("주석", lambda text: text.encode("utf-16")),
    "UTF-16 big-endian, CRLF": ("주석", lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-be")),
    "CRLF": ("", lambda text: text.replace("\n", "\r\n").encode()),
    "CR": ("", lambda text: text.replace("\n", "\r").encode()),
    "no final newline": ("", lambda text: text.rstrip("\n").encode()),
    "tabs": ("", lambda text: text.replace(" ", "\t").encode()),
    "no-break spaces": ("", lambda text: text.replace(" ", "\u00a0").encode()),
    "Latin-1": ("café déjà", lambda text: text.encode("latin-1")),
    "CP949": ("주석입니다", lambda text: text.encode("cp949")),
}


class Encodings(SystemTest):
    def test_every_kind_of_file_in_every_encoding(self):
        for way, (comment, encode) in WAYS.items():
            with self.subTest(way):
                for name, text in FILES.items():
                    self.write(name, encode(text.replace("{comment}", comment)))
                done = self.krun("--def", "두 배 é.k", "my program", "--expect", "expect", "-o", "none",
                                 stdin=encode(FILES["입력"]))
                self.assertEqual((done.stdout, done.stderr), ("8\n42\n", ""))
                self.krun("grade", "suite.json")

    def test_a_pasted_character_is_named_at_its_column(self):
        self.write("program", "/* 주석 */ int x = 1; x = x \u2212 1;")
        self.assertRegex(self.krun("--def", "imp1", "program", status=2).stderr, r"program:1:27: error: .*U\+2212")


class ReadingBack(SystemTest):
    def reads_back(self, *words, stdin=b""):
        for style in "pretty", "line":
            self.krun(*words, "-o", style, "--output-file", "printed", stdin=stdin, status=None)
            self.krun(*words, "-o", "none", "--expect", "printed", stdin=stdin)

    def test_expect_accepts_what_was_printed_in_the_middle_of_each_example(self):
        for suite in sorted((ROOT / "configs").glob("*.json")):
            for index, case in enumerate(json.loads(suite.read_text())["cases"]):
                stdin = (suite.parent / case["stdin"]).read_bytes() if "stdin" in case else b""
                for depth in 3 + 7 * index, 100 + 31 * index:
                    with self.subTest(case["program"], depth=depth):
                        self.reads_back("--def", suite.stem, suite.parent / case["program"], "--depth", depth,
                                        stdin=stdin)

    def test_a_deep_expression(self):
        self.write("program", "int x = 0; x = " + "(1 + " * 100_000 + "1" + ")" * 100_000 + ";")
        self.reads_back("--def", "imp1", "program", "--depth", 0)
        self.assertIn("x |-> 100001", self.krun("--def", "imp1", "program").stdout)

    def test_a_long_program_with_a_large_store(self):
        self.write("program", "".join(f"int x{number} = {number};\n" for number in range(200_000)) + "{ }")
        self.reads_back("--def", "imp1", "program")
        self.krun("--def", "imp1", "program", "-o", "none", "--report", "report.json")
        self.assertEqual(len(json.loads(self.read("report.json"))["configuration"]["mem"]), 200_000)


if __name__ == "__main__":
    unittest.main()
