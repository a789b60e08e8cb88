"""Finds the items of a MiniZinc file that can be left out of it: constraints and declared domains.

This reads no more of the language than it takes to tell where an item ends. MiniZinc itself
reports whatever is wrong with the text.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

_TOKEN = re.compile(
    r"(?P<comment>%[^\n]*|/\*.*?(?:\*/|\Z))|'[^'\n]*'|\w+|::|[=<>!~]=|\S", re.DOTALL
)
# The rest of a string, up to its end or to an expression inside it: `\(`.
_STRING_PART = re.compile(r'(?:[^"\\\n]|\\[^(])*+(?:"|\\\()?')
_TYPE_WORDS = ("var", "opt", "set", "of")
_WITHOUT_DOMAIN = ("int", "bool", "float", "tuple", "record")


class Token(NamedTuple):
    """A word, a sign, a whole string, or a whole bracket with what it encloses."""

    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Item:
    """A `constraint` item, or the declaration of a variable with a domain."""

    file: Path
    first_line: int
    last_line: int
    # Where in the file's text it states its requirement: the expression, or the domain.
    start: int
    end: int
    # A constraint's own name, if it has one, or the name of the variable.
    name: str
    is_declaration: bool = False
    # For a declaration: whether it says what the variable is equal to.
    is_defined: bool = False


class Include(NamedTuple):
    """An `include` item."""

    name: str
    # Where in the file's text the name is, with its quotes.
    start: int
    end: int


def read_items(file: Path, text: str) -> tuple[list[Item], list[Include]]:
    statements = list(_statements(text))
    assigned = {first.text for first, *rest in statements if rest and rest[0].text == "="}
    items, includes = [], []
    line, counted = 1, 0
    for tokens in statements:
        line, counted = line + text.count("\n", counted, tokens[0].start), tokens[0].start
        lines = line, line + text.count("\n", counted, tokens[-1].end)
        words = [token.text for token in tokens]
        if words[0] == "include" and len(tokens) == 2:
            includes.append(Include(_unquoted(words[1]), tokens[1].start, tokens[1].end))
        elif words[0] == "constraint" and len(tokens) > 1:
            is_named = len(tokens) > 3 and words[1] == "::"
            name, first = (_unquoted(words[2]), tokens[3]) if is_named else ("", tokens[1])
            items.append(Item(file, *lines, first.start, tokens[-1].end, name))
        elif domain := _domain_in(words):
            name, *after = words[domain.stop + 1 :]
            span = tokens[domain.start].start, tokens[domain.stop - 1].end
            is_defined = "=" in after or name in assigned
            items.append(
                Item(file, *lines, *span, name, is_declaration=True, is_defined=is_defined)
            )
    return items, includes


def _domain_in(words: list[str]) -> range:
    """Which of the words are the domain in `array[...] of var opt 1..n: x`. Empty if none are."""
    if words[0] not in ("var", "array") or "var" not in words or ":" not in words[:-1]:
        return range(0)
    first, colon = words.index("var"), words.index(":")
    while first < colon and words[first] in _TYPE_WORDS:
        first += 1
    is_a_function = colon + 2 < len(words) and words[colon + 2].startswith("(")
    return range(0) if is_a_function or words[first] in _WITHOUT_DOMAIN else range(first, colon)


def _unquoted(string: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", string[1:-1])


def _statements(text: str) -> Iterator[list[Token]]:
    """The tokens between one `;` and the next. A bracket or a string counts as one token."""
    tokens: list[Token] = []
    # For each open bracket: whether a string goes on after it closes.
    brackets: list[bool] = []
    position = start = 0
    while match := _TOKEN.search(text, position):
        sign, position = match[0], match.end()
        if match["comment"]:
            continue
        if not brackets:
            start = match.start()
        is_in_a_string = sign == '"'
        if sign in ("(", "[", "{"):
            brackets.append(False)
        elif sign in (")", "]", "}") and brackets:
            is_in_a_string = brackets.pop()
        if is_in_a_string and (part := _STRING_PART.match(text, position)):
            position = part.end()
            if part[0].endswith("("):
                brackets.append(True)
        if brackets:
            continue
        if sign != ";":
            tokens.append(Token(text[start:position], start, position))
        elif tokens:
            yield tokens
            tokens = []
    if tokens:
        yield tokens
