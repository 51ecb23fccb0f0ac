"""Plug-ins: the C interface, the options that load them, KRYPTO against published test vectors, and TIME."""

import hashlib
import json
import unittest
from datetime import datetime

from support import KRYPTO, ROOT, SystemTest, needs

SAMPLE = """module SAMPLE
  imports DOMAINS
  syntax Pair ::= pair(Int, Int) [symbol(pair)] | mixed(Int, Bool) [symbol(mixed)] | "none"
                | swap(Pair) [function, hook(SAMPLE.swap)]
  syntax List ::= tail(List) [function, hook(SAMPLE.tail)]
  syntax Bool ::= negate(KItem) [function, hook(SAMPLE.negate)] | wrongSort(Int) [function, hook(SAMPLE.tenfold)]
  syntax Int ::= tenfold(Int) [function, hook(SAMPLE.tenfold)] | tick() [function, hook(SAMPLE.tick)]
               | nothing() [function, hook(SAMPLE.nothing)]
  syntax String ::= spell(KItem) [function, hook(SAMPLE.spell)]
  syntax KItem ::= ticks(Int, Int)
  rule ticks(N, Sum) => ticks(N -Int 1, Sum +Int tick()) requires N >Int 0
  configuration <k> $PGM:K </k>
endmodule
"""


@needs("cc")
class Interface(SystemTest):
    def setUp(self):
        super().setUp()
        self.compile("sample.so", 0)
        self.write("sample.k", SAMPLE)

    def compile(self, name, versions_ahead):
        self.command("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", f"-I{ROOT}", "-o", name,
                     f"-DVERSIONS_AHEAD={versions_ahead}", ROOT / "tests/system/sample_plugin.c")

    def evaluate(self, term, *words, **options):
        return self.krun("--def", "sample.k", "--hooks", "sample.so", f"-cPGM={term}", "-o", "line", *words, **options)

    def test_each_kind_of_term_goes_in_and_out(self):
        for term, value in [("swap(pair(1, 2))", "pair ( 2 , 1 )"), ("negate(true)", "false"),
                            ("tail(ListItem(1) ListItem(2))", "ListItem ( 2 )"), ("spell(word)", '"word"'),
                            (f"tenfold(-{10**30})", f"-{10**31}"), (r'spell("a\x00b")', r'"a\x00b"')]:
            self.assertEqual(self.evaluate(term).stdout, f"<k> {value} </k>\n")

    def test_a_call_that_goes_wrong_is_an_error(self):
        for term, message in [("swap(none)", "that is no pair: `swap"), ("negate(1)", "wants a Bool, not a term of"),
                              ("swap(mixed(1, true))", "no constructor mixed"), ("nothing()", "is no term"),
                              ("wrongSort(1)", "of sort Int where Bool is declared")]:
            self.assertIn(message, self.evaluate(term, status=3).stderr)

    def test_an_impure_hook_is_called_once_each_time_on_all_engines(self):
        for engine in "plain", "portable", "specialised":
            done = self.evaluate("ticks(1000, 0)", "--engine", engine, "--hot-after", "1")
            self.assertEqual(done.stdout, "<k> ticks ( 0 , 500500 ) </k>\n")

    def test_a_built_in_hook_stays(self):
        self.assertEqual(self.evaluate("1 +Int 2").stdout, "<k> 3 </k>\n")

    def test_the_number_of_arguments_must_agree(self):
        self.write("sample.k", SAMPLE.replace("nothing()", "nothing(Int)"))
        self.assertRegex(self.evaluate("1", status=2).stderr, r"sample.k:8:\d+: error: .* takes 0 arguments")

    def test_files_that_are_no_plugin_for_this_krun(self):
        self.compile("later.so", 1)
        self.command("cc", "-shared", "-fPIC", self.write("other.c", "int other;"), "-o", "other.so")
        for name, message in [("later.so", "not built for version 1"), ("other.so", "no function krun_get_plugin"),
                              ("sample.k", "cannot load the plug-in 'sample.k'"), ("absent.so", "no such file")]:
            self.assertIn(message, self.krun("check", "sample.k", "--hooks", name, status=2).stderr)

    def test_kompile_remembers_the_plugin_when_the_project_moves(self):
        self.krun("kompile", "sample.k", "--hooks", "sample.so")
        moved = self.folder / "moved"
        moved.mkdir()
        for name in "sample.k", "sample.so", "sample-kompiled":
            (self.folder / name).rename(moved / name)
        self.assertEqual(self.krun("-cPGM=tenfold(4)", "-o", "line", cwd=moved).stdout, "<k> 40 </k>\n")

    def test_a_submission_cannot_name_a_plugin(self):
        self.krun("kompile", "sample.k", "--hooks", "sample.so", "-o", "student-kompiled")
        self.write("student-kompiled/sample.k", SAMPLE.replace("$PGM:K", "tenfold($PGM:Int)"))
        case = {"name": "ten", "program": self.write("four", "4"), "expect": self.write("forty", "<k> 40 </k>")}
        self.write("suite.json", json.dumps({"format": 1, "definition": "sample.k", "cases": [case]}))
        done = self.krun("grade", "suite.json", "student-kompiled", "--json", "-", status=1)
        self.assertIn("krun lacks the hook SAMPLE.tenfold", done.stdout)


def literal(data):
    return 'b"' + "".join(f"\\x{byte:02x}" for byte in data) + '"'


@unittest.skipUnless(KRYPTO.exists(), "the plug-in was not built")
class Krypto(SystemTest):
    def check(self, hook, wanted, *arguments):
        """Arguments and results are Bytes, Strings, Ints or Bools by their types."""
        def spelled(value):
            return literal(value) if isinstance(value, bytes) else json.dumps(value)

        sorts = {bytes: "Bytes", str: "String", int: "Int", bool: "Bool"}
        self.write("test.k", f"""module TEST
            imports DOMAINS imports BYTES
            syntax {sorts[type(wanted)]} ::= f({", ".join(sorts[type(value)] for value in arguments)})
              [function, hook(KRYPTO.{hook})]
            configuration <value> f({", ".join(map(spelled, arguments))}) </value>
          endmodule""")
        self.write("wanted", f"<value> {spelled(wanted)} </value>")
        self.krun("--def", "test.k", "--hook-namespaces", "JSON KRYPTO", "--expect", "wanted")

    def test_hashes(self):
        digests = {"keccak256": "4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45",
                   "sha256": hashlib.sha256(b"abc").hexdigest(),
                   "sha512": hashlib.sha512(b"abc").hexdigest(),
                   "sha512_256": "53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23",
                   "sha3": hashlib.sha3_256(b"abc").hexdigest(),
                   "ripemd160": "8eb208f7e05d987a9b044a8e98c6b087f15a0bfc",
                   "blake2b256": hashlib.blake2b(b"abc", digest_size=32).hexdigest()}
        for hook, digest in digests.items():
            self.check(hook, digest, b"abc")
            self.check(hook + "raw", bytes.fromhex(digest), b"abc")

    def test_a_string_serves_for_bytes(self):
        self.check("sha256", hashlib.sha256(b"abc").hexdigest(), "abc")

    def test_twelve_rounds_of_compression_are_blake2b(self):
        state = bytes.fromhex("48c9bdf267e6096a3ba7ca8485ae67bb2bf894fe72f36e3cf1361d5f3af54fa5"
                              "d182e6ad7f520e511f6c3e2b8c68059b6bbd41fbabd9831f79217e1319cde05b")
        message = bytes(range(1, 129))
        packed = (12).to_bytes(4, "big") + state + message + (128).to_bytes(16, "little")
        self.check("blake2compress", hashlib.blake2b(message).hexdigest(), packed + b"\1")
        self.check("blake2compress", "", packed + b"\2")
        self.check("blake2compress", "", packed)

    def test_ecdsa(self):
        one = (1).to_bytes(32, "big")
        generator = ("79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798"
                     "483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8")
        digest = hashlib.sha256(b"Satoshi Nakamoto").digest()
        r = "934b1ea10a4b3c1757e2b0c017d0b6143ce3c9a7e6a4a49860d7a6ab210ee3d8"
        s = "2442ce9d2b916064108014783e923ec36b49743e2ffa1c4496f01a512aafd9e5"
        self.check("ecdsaPubKey", generator, one)
        self.check("ecdsaPubKey", "", bytes(32))
        self.check("ecdsaSign", r + s + "01", digest, one)
        self.check("ecdsaSign", "", b"short", one)
        self.check("ecdsaRecover", bytes.fromhex(generator), digest, 28, bytes.fromhex(r), bytes.fromhex(s))
        self.check("ecdsaRecover", b"", digest, 29, bytes.fromhex(r), bytes.fromhex(s))
        self.check("ecdsaRecover", b"", digest, 27, bytes(32), bytes(32))

    def test_ed25519_on_the_first_vector_of_rfc_8032(self):
        key = bytes.fromhex("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a")
        signature = bytes.fromhex("e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155"
                                  "5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b")
        self.check("ed25519verify", True, key, b"", signature)
        self.check("ed25519verify", False, key, b"x", signature)
        self.check("ed25519verify", False, key[1:], b"", signature)

    def test_a_list_of_namespaces_leaves_the_others_out(self):
        self.check("sha256", hashlib.sha256(b"").hexdigest(), b"")
        done = self.krun("--def", "test.k", "--hook-namespaces", "JSON", status=3)
        self.assertIn("--hook-namespaces KRYPTO", done.stderr)


CLOCK = """module CLOCK
  imports DOMAINS
  syntax Int ::= seconds(String) [function, hook(TIME.ISO2Epoch)]
  configuration <value> seconds($PGM:String) </value>
endmodule
"""


class Time(SystemTest):
    def seconds(self, text, definition=CLOCK, **options):
        return self.krun("--def", self.write("clock.k", definition), f'-cPGM="{text}"', "-o", "line", **options)

    def test_an_installed_plugin_is_found_without_an_option(self):
        for text in "1969-12-31T23:59:59Z", "2024-02-29T12:00:00Z", "2019-09-26T10:59:51+02:00":
            wanted = datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp()
            self.assertEqual(self.seconds(text).stdout, f"<value> {wanted:.0f} </value>\n")

    def test_what_is_no_time(self):
        self.assertIn("no such day", self.seconds("2023-02-29T12:00:00Z", status=3).stderr)
        for text in "", "noon", "2023-02-28T12:00:00", "2023-02-28T12:00:00Z!":
            self.assertIn("a time is written as", self.seconds(text, status=3).stderr)

    def test_rules_of_the_function_keep_the_plugin_out(self):
        with_rule = CLOCK.replace("endmodule", "rule seconds(_) => 7 endmodule")
        self.assertEqual(self.seconds("1970-01-01T00:00:00Z", with_rule).stdout, "<value> 7 </value>\n")

    def test_grading_finds_no_plugin(self):
        case = {"name": "zero", "program": self.write("start", '"1970-01-01T00:00:00Z"'),
                "expect": self.write("zero", "<value> 0 </value>")}
        self.write("suite.json", json.dumps({"format": 1, "definition": "clock.k", "cases": [case]}))
        done = self.krun("grade", "suite.json", self.write("clock.k", CLOCK), "--json", "-", status=1)
        self.assertIn("krun lacks the hook TIME.ISO2Epoch", done.stdout)


if __name__ == "__main__":
    unittest.main()
