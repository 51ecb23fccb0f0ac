"""krun as a Unix process: pipes, full disks, signals and terminals."""

import json
import os
import resource
import signal
import unittest

from support import PATIENCE, SANITIZED, SystemTest, needs_machine_code, wait_until

DEFINITION = """
module TEST
  imports DOMAINS
  syntax Pgm ::= "ask" | "wait" | "loop" | "shout" | "square" Int | "think"
  syntax Int ::= forever(Int) [function]
  configuration <T> <k> $PGM:Pgm </k> <in stream="stdin"> .List </in> <out stream="stdout"> .List </out> </T>
  rule <k> ask => wait </k> <out>... .List => ListItem("number? ") </out>
  rule <k> wait => loop </k> <in> ListItem(_:Int) => .List ...</in> <out>... .List => ListItem("thanks\\n") </out>
  rule loop => loop
  rule <k> shout </k> <out>... .List => ListItem("more\\n") </out>
  rule square N => square (N *Int N)
  rule think => square forever(0)
  rule forever(N) => forever(1 -Int N)
endmodule
"""


class Process(SystemTest):
    def arguments(self, program):
        return "--def", self.write("test.k", DEFINITION), self.write("program", program), "-o", "line"

    def test_a_prompt_is_flushed_before_a_read_and_ctrl_c_ends_the_wait(self):
        process = self.start(*self.arguments("ask"))
        self.assertEqual(process.stdout.read(8), b"number? ")
        process.send_signal(signal.SIGINT)
        stdout, stderr = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, 130)
        self.assertIn(b"<k> wait </k>", stdout)
        self.assertNotIn(b"stuck", stderr)

    def test_ctrl_c_prints_the_configuration_of_a_loop(self):
        terminal = self.terminal()
        process = self.start(*self.arguments("ask"), "--color", "off", stdin=terminal.device, stdout=terminal.device)
        os.write(terminal.keyboard, b"1\n")
        wait_until(lambda: "thanks" in terminal.screen())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), 130)
        wait_until(lambda: "<k> loop </k>" in terminal.screen())
        self.assertIn(b"interrupted after", process.stderr.read())

    @needs_machine_code
    def test_ctrl_c_ends_a_function(self) -> None:
        process = self.start(*self.arguments("think"), "--print-blocks")
        self.assertIn(b"forever", process.stderr.readline())  # so it is in machine code by now
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), 130)

    def test_time_runs_out_while_waiting_for_input(self):
        self.assertEqual(self.start(*self.arguments("wait"), "--timeout", "0.2").wait(PATIENCE), 4)

    def test_time_runs_out_while_loading(self):
        os.mkfifo(self.folder / "never.k")
        self.krun("--def", "never.k", "--timeout", "0.1", "--report", "report.json", status=4)
        self.assertEqual(json.loads(self.read("report.json"))["status"], "limit")

    def test_a_closed_pipe_ends_the_run_quietly(self):
        process = self.start(*self.arguments("shout"), restore_signals=False)
        self.assertEqual(process.stdout.readline(), b"more\n")
        process.stdout.close()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGPIPE)
        self.assertEqual(process.stderr.read(), b"")

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_an_error(self):
        for words in self.arguments("shout"), (*self.arguments("shout"), "--depth", "1"), ("list",):
            with self.subTest(words), open("/dev/full", "wb") as full:
                self.assertIn("No space left on device", self.krun(*words, stdout=full, status=2).stderr)

    def test_a_file_that_cannot_be_finished_keeps_its_old_content(self):
        self.write("result", "old")
        done = self.krun(*self.arguments("loop"), "--depth", "1", "--output-file", "result", status=2,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
        self.assertIn("cannot write result", done.stderr)
        self.assertEqual(self.read("result"), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["program", "result", "test.k"])

    @unittest.skipIf(SANITIZED, "the sanitizers need all of the address space")
    def test_the_system_runs_out_of_memory_inside_gmp(self):
        done = self.krun(*self.arguments("square 3"), status=4,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20)))
        self.assertIn("out of memory", done.stderr)

    def test_colour_is_for_terminals_and_obeys_no_color(self):
        for no_color, coloured in ("", True), ("1", False):
            terminal = self.terminal()
            environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
            self.krun(*self.arguments("what"), stderr=terminal.device, env=environment, status=2)
            wait_until(lambda: "error" in terminal.screen())
            self.assertEqual("\x1b[" in terminal.screen(), coloured)


if __name__ == "__main__":
    unittest.main()
