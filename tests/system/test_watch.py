"""--watch runs again when a file is saved."""

import os
import select
import signal
import unittest

from support import PATIENCE, SystemTest

ENDED = "waiting for a file to be saved"
DEFINITION = 'requires "sum.k"\nmodule TEST imports SUM endmodule\n'
SUM = 'module SUM imports INT syntax Exp ::= Int "+" Int rule A + B => A +Int B endmodule\n'


class WatchTest(SystemTest):
    def watch(self, *words, **options):
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        self.screen = reader
        self.process = self.start("--watch", "-o", "line", *words, stdout=writer, stderr=writer, **options)
        # Killing it outright would leave its run behind.
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.terminate)
        os.close(writer)

    def read_until(self, part):
        text = ""
        while part not in text:
            self.assertTrue(select.select([self.screen], [], [], PATIENCE)[0], text)
            more = os.read(self.screen, 65536)
            self.assertTrue(more, text)
            text += more.decode()
        return text

    def test_follows_the_program_and_each_file_of_the_definition(self):
        self.write("sum.k", SUM)
        self.watch("--def", self.write("test.k", DEFINITION), self.write("program", "5 + 2"))
        self.assertIn("<k> 7 </k>", self.read_until(ENDED))
        self.write("program", "10 + 2")
        self.assertRegex(self.read_until(ENDED), r"(?s)program has changed.*<k> 12 </k>")
        os.replace(self.folder / self.write("draft", SUM.replace("+Int", "*Int")), self.folder / "sum.k")
        self.assertIn("<k> 20 </k>", self.read_until(ENDED))
        self.process.send_signal(signal.SIGINT)
        self.assertEqual(self.process.wait(PATIENCE), 130)

    def test_goes_on_after_an_error(self):
        self.write("sum.k", SUM.replace("+Int B", "+Int C"))
        self.watch("--def", self.write("test.k", DEFINITION), self.write("program", "5 + 2"))
        self.assertRegex(self.read_until(ENDED), r"(?s)sum.k:1:.*status 2")
        self.write("sum.k", SUM + "\n")
        self.assertIn("<k> 7 </k>", self.read_until(ENDED))

    def test_ends_a_run_that_is_still_going(self):
        self.watch("--def", "imp1", self.write("program", "while (1) {}"), "--trace")
        self.read_until("[while]")
        self.write("program", "int done = 1; {}")
        self.assertIn("<mem> done |-> 1 </mem>", self.read_until(ENDED))

    def test_each_run_reads_an_input_file_from_its_start(self):
        with open(self.folder / self.write("input", "20\n")) as numbers:
            self.watch("--def", "kminus", self.write("program", "let x := 0 in read x; write x end"), stdin=numbers)
        self.assertIn("20\n", self.read_until(ENDED))
        self.write("program", "let x := 0 in read x; write x + 1 end")
        self.assertIn("21\n", self.read_until(ENDED))

    def test_needs_the_program_in_a_file(self):
        self.assertIn("needs the program in a file", self.krun("--def", "imp1", "-", "--watch", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
