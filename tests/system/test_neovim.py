"""`krun lsp` through a real editor, which is set up with the lines that docs/editors.md gives."""

import json
import os
import re
import unittest
from pathlib import Path

from editor_files import CALC, SYNTAX
from support import BUILD, ROOT, SystemTest, needs

SESSION = Path(__file__).with_name("neovim_session.lua")
(SETTINGS,) = re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)


@needs("nvim")
class Neovim(SystemTest):
    def setUp(self):
        super().setUp()
        self.write("calc.k", CALC)
        self.write("parts/syntax.k", SYNTAX)

    def edit(self, script):
        self.write("init.lua", SETTINGS)
        self.write("script.lua", "local user = ...\n" + script)
        homes = {f"XDG_{kind}_HOME": str(self.folder / "home") for kind in ("CACHE", "CONFIG", "DATA", "STATE")}
        self.command("nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua",
                     "-c", f"lua dofile([[{SESSION}]]).run('script.lua')",
                     env={**os.environ, **homes, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"})
        result = json.loads(self.read("result.json"))
        self.assertNotIn("failure", result)
        return result["value"]

    def test_a_slip_is_marked_and_its_fix_mends_it_without_saving(self):
        self.assertEqual(self.edit('''
            user.open("calc.k")
            local before = user.diagnostics()
            user.type("twice(0)", "twcie(0)")
            local after = user.diagnostics()
            user.go("twcie")
            return {before, after, user.apply_first_fix(), user.line(), user.diagnostics()}'''), [
            [], [["twcie", "unknown-word", "no syntax in scope has `twcie`; did you mean `twice` for `twcie`?"]],
            "Write `twice` for `twcie`", CALC.splitlines()[10], []])
        self.assertEqual(self.read("calc.k"), CALC)

    def test_a_piece_of_a_rule_leads_to_its_declaration_in_a_required_file(self):
        self.assertEqual(self.edit('''
            user.open("calc.k")
            local found = {}
            for _, at in ipairs({{"A + B", 2}, {" in E", 1}, {"twice(0)"}, {"<env>...", 2}, {"$PGM:Exp", 5},
                                 {"CALC-SYNTAX"}, {"Env[X"}}) do
              user.go(at[1], at[2])
              table.insert(found, user.places("definition"))
            end
            return found'''), [
            [["syntax.k", 4, '"+"']], [["syntax.k", 5, '"let"']], [["calc.k", 6, "twice"]], [["calc.k", 7, "<env>"]],
            [["syntax.k", 3, "Exp"]], [["syntax.k", 1, "CALC-SYNTAX"]], [["calc.k", 11, "Env"]]])

    def test_a_required_file_knows_the_rules_that_use_it(self):
        references, errors = self.edit('''
            user.open("parts/syntax.k")
            user.go('"+"', 1)
            local references = user.places("references")
            user.type('"let" Id', '"var" Id')
            return {references, user.diagnostics("calc.k")}''')
        self.assertEqual(references, [["calc.k", 9, "+"], ["calc.k", 11, "+"]])
        self.assertEqual([error[:2] for error in errors], [["let", "unknown-word"]])

    def test_hover_gives_the_inferred_sort_and_the_completed_rule_although_another_is_broken(self):
        errors, hover, in_broken_rule = self.edit('''
            user.open("calc.k")
            user.type("twice(0) ...", "twice(0 ...")
            user.go("A + B", 4)
            local hover = user.hover()
            user.go("twice(0")
            return {#user.diagnostics(), hover, user.places("definition")}''')
        self.assertEqual(errors, 1)
        self.assertEqual(re.findall(r"```kdef\n(.*)\n```", hover),
                         ["B:Int", "rule <T> ... <k> A:Int + B:Int => A +Int B ... </k> ... </T>"])
        self.assertEqual(in_broken_rule, [["calc.k", 6, "twice"]])

    def test_completion_goes_by_the_place(self):
        sorts, cells, of_rules, of_productions, modules = self.edit('''
            user.open("calc.k")
            local function complete(old, new)
              user.type(old, new .. "@")
              user.go("@")
              local labels = user.completions()
              user.type(new .. "@", old)
              return labels
            end
            return {complete("X:Id", "X:"), complete("<env>...", "<e"), complete("N +Int N", "N +Int N [o"),
                    complete("[function]", "[function, t"), complete("imports DOMAINS", "imports D")}''')
        self.assertLessEqual({"Exp", "Int", "KItem"}, set(sorts))
        self.assertCountEqual(cells, ["T", "k", "env"])
        self.assertEqual(("owise" in of_rules, "strict" in of_rules), (True, False))
        self.assertEqual(("owise" in of_productions, "total" in of_productions), (False, True))
        self.assertLessEqual({"DOMAINS", "CALC-SYNTAX"}, set(modules))

    def test_the_outline_and_the_colours(self):
        outline, colours = self.edit('user.open("calc.k") return {user.outline(), user.colours()}')
        self.assertEqual(outline[:10], ["[Module] CALC", "[Class] KResult", "[Constructor] Int", "[Class] Int",
                                        "[Function] twice(Int) [function]", "[Property] configuration",
                                        "[Property] <T>", "[Property] <k>", "[Property] <env>",
                                        "[Method] twice(N) => N +Int N"])
        start = colours.index(["add", "macro"]) - 2
        self.assertEqual(colours[start:start + 10], [
            ["/* é 😀 */", "comment"], ["rule", "keyword"], ["add", "macro"], ["A", "variable"], ["+", "enumMember"],
            ["B", "variable"], ["=>", "operator"], ["A", "variable"], ["+Int", "function"], ["B", "variable"]])

    def test_markdown_is_served_in_its_blocks_and_prose_is_left_alone(self):
        self.write("story.md", f"# Über 😀\n\nrule of prose\n\n```k\n{SYNTAX}```\n\nMehr über\n\n```k\n"
                   + CALC.partition("\n")[2] + "```\n")
        self.write("notes.md", "# Notes\n\nNo module here.\n")
        self.assertEqual(self.edit('''
            user.open("notes.md")
            local of_prose = user.diagnostics()
            user.open("story.md")
            user.type("X |-> V", "X -> V")
            local marked = user.diagnostics()[1][1]
            user.go("X -> V")
            local title = user.apply_first_fix()
            user.go("A + B", 2)
            return {of_prose, marked, title, user.diagnostics(), user.places("definition")}'''), [
            [], "->", "Write `|->` for `->`", [], [["story.md", 9, '"+"']]])

    def test_a_program_is_checked_and_coloured_by_its_definition_as_that_stands_in_the_editor(self):
        self.write("parts/sum.calc", "/* é 😀 */ var x = 1 in (x + 2)\n")
        before, after, colours, place = self.edit('''
            user.open("parts/sum.calc")
            local before = user.diagnostics()
            user.open("parts/syntax.k")
            user.type('"let"', '"var"')
            user.open("parts/sum.calc")
            user.go("+")
            return {before, user.diagnostics(), user.colours(), user.places("definition")}''')
        self.assertEqual([error[:2] for error in before], [["x", "unexpected-token"]])
        self.assertEqual(after, [])
        self.assertEqual(colours[:5], [["/* é 😀 */", "comment"], ["var", "keyword"], ["x", "variable"],
                                       ["=", "operator"], ["1", "number"]])
        self.assertEqual(place, [["syntax.k", 4, '"+"']])


if __name__ == "__main__":
    unittest.main()
