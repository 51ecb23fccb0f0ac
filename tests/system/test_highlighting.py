"""The TextMate grammar. It keeps to the regular expressions that Oniguruma and Python read alike."""

import json
import re
import unittest

from support import ROOT

EXTENSION = ROOT / "packaging/editor"
(DECLARED,) = json.loads((EXTENSION / "package.json").read_text())["contributes"]["grammars"]
GRAMMAR = json.loads((EXTENSION / DECLARED["path"]).read_text())

SAMPLE = r'''requires "base.k"
module DEMO [private]
  imports public INT-SYNTAX
  /* rule
     syntax */
  syntax Exp ::= left: Exp "//\"" Exp [strict(1), latex(\sqrt[3](x))] // quotient
               | pair(first: Name) | r"[a-z]+" [token]
  configuration <out stream="stdout"> $PGM </out>
  rule [step]: <k> X:Id ~> my-rule => M[key] ...</k> when N <Int 10 andBool A <B [owise]
  context HOLE + .Exps
endmodule
'''
WANTED = {
    "keyword.control": ["requires", "module", "imports", "syntax", "configuration", "rule", "when", "context",
                        "endmodule"],
    "entity.name.namespace": ["DEMO", "INT-SYNTAX"],
    "storage.modifier": ["public", "left:"],
    "comment.block": ["/* rule", "     syntax */"],
    "comment.line.double-slash": ["// quotient"],
    "string.quoted.double": ['"base.k"', '"//', '"', '"stdout"'],
    "constant.character.escape": ['\\"'],
    "string.regexp": ['r"[a-z]+"'],
    "entity.name.type": ["Exp", "Exp", "Exp", "Name", "Id"],
    "entity.name.function": ["pair"],
    "variable.parameter": ["first"],
    "entity.other.attribute-name": ["private", "strict", "latex", "token", "stream", "owise"],
    "entity.name.tag": ["<out ", "=", ">", "</out>", "<k>", "</k>"],
    "entity.name.section": ["step"],
    "keyword.operator": ["::=", "|", "|", ":", "~>", "=>", "..."],
    "variable.other": ["$PGM", "X", "M", "N", "A", "B"],
    "support.function": ["<Int", "andBool"],
    "constant.numeric": ["10"],
    "constant.language": ["HOLE", ".Exps"],
}


def rules_in(rule):
    for inner in rule.get("patterns", []):
        inner = GRAMMAR["repository"][inner["include"][1:]] if "include" in inner else inner
        yield from [inner] if "match" in inner or "begin" in inner else rules_in(inner)


def scopes_of_line(line, stack):
    """The innermost scope of each character. `stack` holds the open rules, each with its scope."""
    scopes = []
    while True:
        rule, scope = stack[-1]
        choices = [(rule["end"], None)] if "end" in rule else []
        choices += [(inner.get("match") or inner["begin"], inner) for inner in rules_in(rule)]
        found = [(match, inner) for pattern, inner in choices
                 if (match := re.compile(pattern).search(line, len(scopes)))]
        if not found:
            return scopes + [scope] * (len(line) - len(scopes))
        match, inner = min(found, key=lambda pair: pair[0].start())
        scopes += [scope] * (match.start() - len(scopes))
        scope = inner.get("name", scope) if inner else scope
        scopes += [scope] * len(match[0])
        if not inner:
            stack.pop()
            continue
        for group, capture in inner.get("captures", inner.get("beginCaptures", {})).items():
            for index in range(*match.span(int(group))):
                scopes[index] = capture["name"]
        if "begin" in inner:
            stack.append((inner, scope))


def highlight(text):
    """The pieces of the text under each scope."""
    pieces, stack = {}, [(GRAMMAR, None)]
    for line in text.splitlines():
        scopes = scopes_of_line(line, stack)
        starts = [index for index in range(len(line)) if index == 0 or scopes[index] != scopes[index - 1]]
        for start, end in zip(starts, starts[1:] + [len(line)]):
            if scopes[start]:
                pieces.setdefault(scopes[start].removesuffix(".kdef"), []).append(line[start:end])
    return pieces


class Highlighting(unittest.TestCase):
    maxDiff = None

    def test_each_kind_of_token(self):
        self.assertEqual(DECLARED["scopeName"], GRAMMAR["scopeName"])
        self.assertEqual(highlight(SAMPLE), WANTED)

    def test_no_sentence_of_a_shipped_language_is_swallowed(self):
        for path in (ROOT / "kdefs").glob("*.kdef"):
            text = path.read_text()
            keywords = highlight(text)["keyword.control"]
            for word in "rule", "syntax", "endmodule":
                with self.subTest(path.name, word=word):
                    self.assertEqual(keywords.count(word), len(re.findall(rf"^ *{word}\b", text, re.MULTILINE)))


if __name__ == "__main__":
    unittest.main()
