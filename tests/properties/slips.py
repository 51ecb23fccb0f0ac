"""Makes one-token slips in a definition's text, and applies the fixes that krun offers."""

import random
import re
from dataclasses import dataclass
from typing import Any

# Comments come first, so that nothing in them is taken for a token.
TOKEN = re.compile(r"""//.* | /\*[\s\S]*?\*/
    | ( r?"(?:[^"\\\n]|\\.)*" | </?[a-zA-Z][\w-]*> | \.\.\. | [.\#$!]?[A-Za-z_][\w']*(?:-[A-Za-z]\w*)* | \d+
      | [-+*/%^<>=!&|~:]+(?:(?:Int|K|Bool|String|Map|Set)\b)? | \S )""", re.VERBOSE)
KINDS = ("dropped", "doubled", "misspelt", "swapped", "replaced")


@dataclass
class Slip:
    kind: str
    text: str
    line: int


def misspelt(token: str, chance: random.Random) -> str:
    at = chance.randrange(len(token))
    return chance.choice([token[:at] + token[at + 1:], token[:at] + token[at] + token[at:],
                          token[:at] + token[at].swapcase() + token[at + 1:],
                          token[:at] + token[at + 1:at + 2] + token[at] + token[at + 2:]])


def make_slip(text: str, chance: random.Random) -> Slip:
    """Any token is as likely as any other, and so is any kind of slip."""
    tokens = [token for token in TOKEN.finditer(text) if token[1]]
    kind = chance.choice(KINDS)
    while True:
        index = chance.randrange(len(tokens) - 1)
        token, following = tokens[index], tokens[index + 1]
        end = token.end()
        if kind == "swapped":
            gap = text[end:following.start()]
            if "\n" in gap:
                continue
            typed, end = following[0] + (gap or " ") + token[0], following.end()
        else:
            typed = {"dropped": "", "doubled": f"{token[0]} {token[0]}", "misspelt": misspelt(token[0], chance),
                     "replaced": chance.choice(tokens)[0]}[kind]
        if typed != text[token.start():end]:
            return Slip(kind, text[:token.start()] + typed + text[end:], text.count("\n", 0, token.start()) + 1)


def edited(text: str, edits: list[dict[str, Any]]) -> str:
    starts = [0, *(newline.end() for newline in re.finditer("\n", text))]
    for edit in sorted(edits, key=lambda edit: (edit["line"], edit["column"]), reverse=True):
        begin = starts[edit["line"] - 1] + edit["column"] - 1
        text = text[:begin] + edit["text"] + text[starts[edit["end_line"] - 1] + edit["end_column"] - 1:]
    return text


def tokens_of(text: str) -> list[str]:
    return [token for token in TOKEN.findall(text) if token]
