"""`krun export latex` and `krun export html`."""

import re
import unittest
from html.parser import HTMLParser

from support import ROOT, SystemTest, needs

SHIPPED = sorted(path.stem for path in (ROOT / "kdefs").glob("*.kdef"))
KOOL = next(ROOT.parent.glob("shared/conformance/**/kool-untyped.md"), None)

ODD_TEXT = r'''# 100% {odd} <script>alert(1)</script> & \input{secret}

Prose with *stress*, `code_#1`, a [link](javascript:alert(2)) and 한글.

```k
module ODD
  imports STRING
  syntax A ::= "\\end{document}" | "</style><img src=x>" | "%$#&_^~" | say(String)
             | A "+" A [latex({#1}\input{secret}\oplus{#2})]
  configuration <k color="red}\\input{secret"> $PGM:A </k>
  rule [a_b]: %$#&_^~ => say("<b>\\write18{x}")
endmodule
```
'''


def long_rule():
    arguments = ", ".join(f"Argument{number}" for number in range(40))
    cells = " ".join(f"<cell{number}> 0 </cell{number}>" for number in range(30))
    return (f"module LONG imports DOMAINS syntax A ::= f({', '.join(['Int'] * 40)}) | g(String)\n"
            f"configuration <T> <k> $PGM:A </k> {cells} </T>\n"
            f'rule <k> f({arguments}) => g("{"x" * 400}") ...</k> {cells}\nendmodule')


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


@needs("pdflatex", "pdftotext")
class Latex(SystemTest):
    def typeset(self, definition):
        """The text of the pages, without white space."""
        self.krun("export", "latex", definition, "-o", "out.tex")
        self.command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "out.tex")
        log = (self.folder / "out.log").read_text(errors="replace")
        self.assertEqual(re.findall(r"^(?:Overfull|Missing character).*", log, re.MULTILINE), [])
        return "".join(self.command("pdftotext", "-raw", "out.pdf", "-").stdout.split())

    def test_the_shipped_languages_fit_their_pages(self):
        for language in SHIPPED:
            with self.subTest(language):
                self.assertIn(language.upper().replace("V0.2", "V0"), self.typeset(language))

    @unittest.skipUnless(KOOL, "needs the conformance cases")
    def test_a_long_literate_definition_fits_its_pages(self):
        self.assertIn("KOOL-UNTYPED-SYNTAX", self.typeset(KOOL))

    def test_long_rules_wrap(self):
        text = self.typeset(self.write("long.k", long_rule()))
        for part in "Argument39", "cell29":
            self.assertIn(part, text)

    def test_text_stays_text(self):
        self.write("secret.tex", "LEAKED")
        text = self.typeset(self.write("odd.md", ODD_TEXT))
        for part in r"100%{odd}", r"\input{secret}", r"\end{document}", "%$#&_":
            self.assertIn(part, text)
        self.assertNotIn("LEAKED", text)


class Html(SystemTest):
    def page(self, definition):
        self.krun("export", "html", definition, "-o", "out.html")
        return Page(self.read("out.html"))

    def test_a_page_is_self_contained_and_has_each_rule(self):
        page = self.page("imp1")
        self.assertEqual([address for address in page.addresses if not address.startswith("#")], [])
        labels = re.findall(r"rule \[([\w-]+)\]", (ROOT / "kdefs/imp1.kdef").read_text())
        self.assertGreater(len(labels), 10)
        self.assertEqual([label for label in labels if label not in page.text], [])

    def test_text_stays_text(self):
        page = self.page(self.write("odd.md", ODD_TEXT))
        self.assertEqual(page.tags & {"script", "img"}, set())
        self.assertEqual([address for address in page.addresses if "javascript" in address], [])
        for part in "</style><img src=x>", "<b>", "<script>alert(1)</script>", "한글":
            self.assertIn(part, page.text)

    def test_a_latex_attribute_renames(self):
        definition = r'module T syntax A ::= "a" | A "le" A [latex({#1}\leq{#2})] rule a le a => a endmodule'
        self.assertIn("≤", self.page(self.write("t.k", definition)).text)


if __name__ == "__main__":
    unittest.main()
