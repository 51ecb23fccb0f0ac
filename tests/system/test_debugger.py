"""--debug, typed at through a pseudo-terminal."""

import fcntl
import os
import pty
import re
import select
import struct
import termios
import tty
import unittest

from support import PATIENCE, SystemTest, wait_until

PROMPT = "(krun) "
UP = "\x1b[A"
LOOP = "int i = 0;\nint sum = 0;\nwhile (i < 3) {\n  i = i + 1;\n  sum = sum + i;\n}\n"


class DebuggerTest(SystemTest):
    def debug(self, language, program, *words, no_color="1"):
        """Standard input and standard error are the terminal; standard output is a pipe."""
        self.terminal, device = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 200, 0, 0))
        self.process = self.start("--def", language, self.write("program", program), "--debug", "-o", "line", *words,
                                  stdin=device, stderr=device, start_new_session=True,
                                  env={**os.environ, "TERM": "xterm", "NO_COLOR": no_color},
                                  preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(device)
        return self.read_until("\n" + PROMPT)

    def read_until(self, ending):
        screen = b""
        while not screen.endswith(ending.encode()):
            self.assertTrue(select.select([self.terminal], [], [], PATIENCE)[0], screen)
            screen += os.read(self.terminal, 65536)
        # libedit shows the prompt before it takes the terminal, which would echo and edit keys that came in between.
        if ending.endswith(PROMPT):
            wait_until(lambda: not termios.tcgetattr(self.terminal)[tty.LFLAG] & termios.ICANON)
        return screen.decode().replace("\r", "")

    def press(self, keys):
        os.write(self.terminal, keys.encode())

    def type(self, line):
        self.press(line + "\r")
        return self.read_until("\n" + PROMPT)

    def finish(self, keys="quit\r", status=0):
        self.press(keys)
        self.assertEqual(self.process.wait(PATIENCE), status)
        return self.process.stdout.read().decode()

    def test_steps_forward_and_back(self):
        self.assertIn("0  start", self.debug("imp1", LOOP))
        self.assertIn("1  [program] imp1.kdef:", self.type("step"))
        second = self.type("")
        self.assertIn("2  [declare]", second)
        self.assertIn("<mem> .Map => i |-> 0 </mem>", second)
        self.assertIn("at program:2: int sum = 0;", second)
        self.assertIn("1  [program]", self.type("back"))
        self.assertIn("<mem> .Map </mem>", self.type("print mem"))
        self.assertIn("This is the start of the run", self.type("back 5"))
        self.type("step 2")
        self.assertIn("<mem> i |-> 0 </mem>", self.finish())

    def test_next_passes_over_heating(self):
        self.debug("imp1", "int x = 1; x = x + 2;")
        self.assertEqual(re.findall(r"\d+  (\S+)", self.type("next 5")),
                         ["[program]", "[declare]", "[variable]", "[add]", "[assign]"])

    def test_history_and_editing(self):
        self.debug("imp1", LOOP)
        self.type("step 2")
        self.type("print k")
        self.assertIn("4  [declare]", self.type(UP + UP))
        self.assertIn("<mem> i |-> 0 sum |-> 0 </mem>", self.type("rint mex\x7fm\x01p"))

    def test_breaks_at_a_line_once_each_round(self):
        self.debug("imp1", LOOP)
        self.assertIn("Breakpoint 1: program:5", self.type("break 5"))
        for memory in "i |-> 1 sum |-> 0", "i |-> 2 sum |-> 1", "i |-> 3 sum |-> 3":
            self.assertIn("at program:5: sum = sum + i;", self.type("continue"))
            self.assertIn(memory, self.type("print mem"))
        self.assertIn("Stopped at breakpoint 1", self.type("reverse"))
        self.assertIn("i |-> 2 sum |-> 1", self.type("print mem"))
        self.type("delete 1")
        self.assertIn("The run is finished", self.type("continue"))
        self.assertIn("i |-> 3 sum |-> 6", self.finish("\x04"))

    def test_breaks_at_a_loop_on_one_line(self):
        self.debug("imp1", "int i = 0;\nwhile (i < 2) i = i + 1;")
        self.type("break 2")
        for value in range(3):
            self.assertIn("Stopped at breakpoint 1", self.type("continue"))
            self.assertIn(f"i |-> {value}", self.type("print mem"))
        self.assertIn("The run is finished", self.type("continue"))

    def test_breaks_at_a_rule_by_label_or_place(self):
        self.debug("imp1", LOOP)
        place = re.search(r"imp1.kdef:\d+", self.type("break assign"))[0]
        self.assertIn("i |-> (0 => 1)", self.type("continue"))
        self.type("delete")
        self.assertIn("Breakpoint 2: rule [assign]", self.type(f"break {place}"))
        self.assertIn("sum |-> (0 => 1)", self.type("continue"))

    def test_says_why_a_rule_does_not_apply(self):
        self.debug("imp1", "1 < 2;")
        self.type("step")
        self.assertIn("requires `I1 >=Int I2`, which is false for I1 = 1, I2 = 2", self.type("why less-false"))
        self.assertIn("rule [less-true] applies now", self.type("why not less-true"))
        self.assertIn("at the top of <k>, but finds `1 < 2`", self.type("why add"))
        self.assertRegex(self.type("why"), r"(?s)\[less-true\] applies now.*\[less-false\] requires")

    def test_says_which_priority_wins(self):
        self.write("test.k", 'module TEST syntax A ::= "a" | "b" | "c"\n'
                             'rule [first]: a => b rule [last]: a => c [owise] endmodule')
        self.debug("test.k", "a")
        self.assertIn("rule [last] matches, but its priority is 200, and [first] test.k:2", self.type("why last"))

    def test_chooses_among_steps(self):
        self.debug("kchallenge", "output randomBool")
        self.type("step")
        self.assertRegex(self.type("choices"), r"(?s)\(1\)  \[random-true\].*\(2\)  \[random-false\]")
        self.assertIn("there is no choice 3", self.type("choose 3"))
        self.assertIn("2  [random-false]", self.type("choose 2"))
        self.type("continue")
        self.assertIn("ListItem ( false )", self.finish())

    def test_input_and_output_happen_once(self):
        self.debug("kminus", "let x := 0 in read x; write x + 1 end", "-o", "none")
        self.press("continue\r")
        self.read_until("\n")
        self.assertIn("The run is finished", self.type("41"))
        self.type("reverse")
        self.assertIn("The run is finished", self.type("continue"))
        self.assertEqual(self.finish(), "42\n")

    def test_only_the_chosen_step_writes(self):
        self.debug("kminus", "write 7", "-o", "none")
        self.type("choices")
        self.type("why")
        self.assertIn("1  [write]", self.type("choose 1"))
        self.assertEqual(self.finish(), "7\n")

    def test_reads_input_from_a_file(self):
        self.debug("kminus", "let x := 0 in read x; write x end", "-o", "none")
        self.type("input " + self.write("numbers", "5"))
        self.type("continue")
        self.assertEqual(self.finish(), "5\n")

    def test_explains_a_stuck_run_and_goes_back_from_it(self):
        self.debug("imp1", "int x = 1;\nx = y;")
        self.assertIn("program:2:5: error: the run is stuck on `y`", self.type("continue"))
        self.assertIn("3  heating", self.type("back"))
        self.type("step")
        self.finish(status=3)

    def test_survives_a_call_without_a_value(self):
        self.write("test.k", 'module TEST imports INT syntax A ::= "a" | "b" rule a => b rule b => 1 /Int 0 endmodule')
        self.debug("test.k", "a")
        self.assertRegex(self.type("continue"), r"(?s)division by zero.*The run stays at step 1")
        self.assertIn("<k> b </k>", self.type("print k"))

    def test_ctrl_c_returns_to_the_prompt(self):
        self.debug("kminus", "write 1; while true do 0 end", "-o", "none")
        self.press("continue\r")
        self.assertIn("continue", self.read_until("\n"))
        self.press("\x03")
        self.assertIn("Interrupted after step", self.read_until("\n" + PROMPT))
        self.press("nonsense")
        self.read_until("nonsense")
        self.press("\x03")
        self.read_until("\n" + PROMPT)
        self.assertRegex(self.type("print next"), r"<next>\s+0\s+</next>")
        self.finish()

    def test_mistakes_in_commands_are_named(self):
        self.debug("imp1", LOOP)
        for line, answer in [("stpe", "did you mean 'step'?"), ("step many", "`many` is not a number"),
                             ("print heap", "no cell <heap>"), ("break asign", "did you mean 'assign'?"),
                             ("break 99", "nothing to run at or after line 99"), ("delete 4", "no breakpoint 4"),
                             ("why imp1.kdef:1", "no rule at imp1.kdef:1"), ("input nowhere", "nowhere"),
                             ("quit now", "takes no argument"), ("help", "choose N")]:
            self.assertIn(answer, self.type(line))

    def test_colour_obeys_no_color(self):
        self.assertIn("\x1b[32m", self.debug("imp1", LOOP, no_color=""))
        self.assertNotRegex(self.debug("imp1", LOOP), r"\x1b\[\d+m")


if __name__ == "__main__":
    unittest.main()
