"""`krun lsp`, message by message: what an editor's own client would hide."""

import random
import sys
import unittest

from editor_files import CALC, SYNTAX
from support import KRUN, ROOT, SANITIZED, SystemTest

sys.path[:0] = [str(ROOT / "tests/runner"), str(ROOT / "tests/properties")]
from lsp_client import Client, framed  # noqa: E402
from slips import make_slip  # noqa: E402

START = {"line": 0, "character": 0}
EVERYWHERE = {"start": START, "end": {"line": 10000, "character": 0}}


def lines_and_codes(diagnostics):
    return [(one["range"]["start"]["line"] + 1, one.get("code")) for one in diagnostics]


class Server(SystemTest):
    def setUp(self):
        super().setUp()
        self.calc = self.folder / self.write("calc.k", CALC)
        self.syntax = self.folder / self.write("parts/syntax.k", SYNTAX)

    def client(self, *options):
        client = Client(KRUN, *options)
        self.addCleanup(lambda: self.assertEqual(client.end(), 0))
        return client

    def test_a_malformed_message_gets_an_error_and_the_server_goes_on(self):
        client = self.client()
        for body, code in [(b"{not json", -32700), (b"[]", -32600), (b"[" * 100000 + b"]" * 100000, -32600)]:
            client.send_bytes(framed(body))
            self.assertEqual(client.wait_for(lambda message: True)["error"]["code"], code)
        self.assertEqual(client.request("workspace/symbol", {})["error"]["code"], -32601)
        self.assertEqual(client.request("textDocument/hover", {})["error"]["code"], -32602)
        self.assertIsNone(client.ask("hover", self.calc, position=START))
        self.assertEqual(client.open(self.calc, CALC), [])
        self.assertIsNone(client.ask("hover", self.calc, position={"line": 500, "character": 500}))

    def test_input_that_is_not_the_protocol_is_refused(self):
        self.assertIn("for an editor to start", self.krun("lsp", stdin=b"hello\r\n\r\n", status=2).stderr)
        self.assertEqual(self.krun("lsp", "--stdio", status=1).stdout, "")

    def test_a_file_that_was_never_saved_under_an_awkward_name_with_windows_line_ends(self):
        client = self.client()
        path = self.folder / "é 100%.k"
        self.assertEqual(lines_and_codes(client.open(path, CALC.replace("A +Int B", "A +Int C").replace("\n", "\r\n"))),
                         [(9, "unbound-variable")])
        line = CALC.splitlines()[8]
        end = {"line": 8, "character": len(line.encode("utf-16-le")) // 2}
        self.assertEqual(client.change(path, "B", range={"start": {**end, "character": end["character"] - 1},
                                                         "end": end}), [])

    def test_closing_a_file_goes_back_to_what_is_saved(self):
        client = self.client()
        client.open(self.calc, CALC)
        client.open(self.syntax, SYNTAX.replace('"let"', '"var"'))
        client.ask("documentSymbol", self.calc)
        self.assertEqual(lines_and_codes(client.diagnostics[self.calc.as_uri()]), [(11, "unknown-word")])
        client.notify("textDocument/didClose", {"textDocument": {"uri": self.syntax.as_uri()}})
        client.ask("documentSymbol", self.calc)
        self.assertEqual(client.diagnostics[self.calc.as_uri()], [])

    def test_a_message_moves_to_its_cause_in_a_pause(self):
        client = self.client()
        first = client.open(self.syntax, SYNTAX.replace('"let"', '"let" "let"'))
        client.wait_for(lambda message: client.diagnostics[self.syntax.as_uri()] != first)
        self.assertEqual([one["message"] for one in client.diagnostics[self.syntax.as_uri()]], ['`"let"` stands twice'])

    def test_a_wrong_first_content_is_one_error_at_once(self):
        self.assertEqual(lines_and_codes(self.client().open(self.calc, CALC.replace(".Map", ".List"))),
                         [(7, "cell-content")])

    def test_a_missing_file_leaves_the_rest_known(self):
        client = self.client()
        self.assertEqual(lines_and_codes(client.open(self.calc, CALC.replace("parts/", "lost/"))), [(1, "module")])
        hover = client.ask("hover", self.calc, position={"line": 7, "character": 24})
        self.assertIn("N:Int", hover["contents"]["value"])

    def test_a_k_maude_file_has_its_errors_and_hover_when_it_has_none(self):
        client, path = self.client(), ROOT / "examples/tally/tally.kmaude"
        text = path.read_text()
        places = [{"line": line, "character": 12} for line in range(text.count("\n"))]
        self.assertEqual(client.open(path, text), [])
        self.assertTrue(any(client.ask("hover", path, position=place) for place in places))
        head, _, tail = text.rpartition("=>")
        self.assertEqual([one["code"] for one in client.change(path, head + tail)], ["kmaude"])
        self.assertFalse(any(client.ask("hover", path, position=place) for place in places))

    def test_options_and_kompiled_folders_choose_the_definition(self):
        program = self.folder / "elsewhere/program.txt"
        self.assertEqual(self.client().open(program, "1 +"), [])
        self.assertEqual(lines_and_codes(self.client("--def", str(self.calc)).open(program, "1 +")),
                         [(1, "unexpected-token")])
        self.assertEqual(len(self.client().open(self.folder / "elsewhere/a.imp1", "int x = ;")), 1)
        other = CALC.replace("parts/syntax.k", "syntax.k")
        path = self.folder / self.write("other/other.k", other)
        self.assertEqual(lines_and_codes(self.client().open(path, other)), [(1, "module")])
        self.krun("kompile", "other.k", "-I", "../parts", cwd=path.parent)
        self.assertEqual(self.client().open(path, other), [])

    def test_every_request_is_answered_whatever_the_slip(self):
        client = self.client()
        chance = random.Random(0)
        for name in ("imp1", "kchallenge", "kminus-later"):
            original = (ROOT / f"kdefs/{name}.kdef").read_text()
            path, program = self.folder / f"{name}.kdef", self.folder / f"program.{name}"
            client.open(path, original)
            client.open(program, "x := 1 /* open")
            for _ in range(3 if SANITIZED else 40):
                slip = make_slip(make_slip(original, chance).text, chance)
                client.change(path, slip.text)
                for line in (slip.line - 1, chance.randrange(original.count("\n"))):
                    position = {"line": line, "character": chance.randrange(50)}
                    for method in ("hover", "definition", "references", "completion"):
                        client.ask(method, path, position=position)
                self.assertIsInstance(client.ask("codeAction", path, range=EVERYWHERE), list)
                self.assertGreater(len(client.ask("semanticTokens/full", path)["data"]), 500)
                self.assertTrue(client.ask("documentSymbol", path))
                client.ask("semanticTokens/full", program)


if __name__ == "__main__":
    unittest.main()
