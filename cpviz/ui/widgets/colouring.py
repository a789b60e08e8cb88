"""Colours the text of a model in Python or MiniZinc."""

import keyword
import re
from collections.abc import Sequence

from PySide6.QtGui import QColor, QSyntaxHighlighter

from cpviz.figures.core.theme import THEMES, Role

_LONG_QUOTES = '"""'
# The state of a line after which an odd number of long quotes has been seen.
_IN_LONG_STRING = 1
_MINIZINC_WORDS = (
    "ann annotation array bool constraint diff div else elseif endif enum false float function if "
    "in include int intersect let maximize minimize mod not of opt output par predicate satisfy "
    "set solve string subset superset test then true union var where xor"
)


def _tokens(comment: str, strings: str, words: Sequence[str]) -> re.Pattern[str]:
    """Each group is named after the role whose colour it takes."""
    return re.compile(
        rf"(?P<muted>{comment})|(?P<solution>{strings})"
        rf"|\b(?P<bound>{'|'.join(words)})\b|\b(?P<choice>\d+)\b"
    )


_STRING = r'"(?:\\.|[^"\\])*"'
PYTHON = _tokens(r"\#.*", rf""""{{3}}.*?(?:"{{3}}|$)|{_STRING}|'(?:\\.|[^'\\])*'""", keyword.kwlist)
MINIZINC = _tokens(r"%.*|/\*.*?\*/", _STRING, _MINIZINC_WORDS.split())


class SyntaxColouring(QSyntaxHighlighter):
    """Colours comments, strings, keywords and numbers, one line at a time."""

    theme = THEMES["light"]
    language = PYTHON

    def highlightBlock(self, text: str) -> None:  # noqa: N802 (Qt calls it)
        # A line inside a long string is read as though it began with the quotes.
        lead = _LONG_QUOTES if self.previousBlockState() == _IN_LONG_STRING else ""
        self.setCurrentBlockState((lead + text).count(_LONG_QUOTES) % 2)
        for match in self.language.finditer(lead + text):
            # Qt counts in UTF-16.
            start, end = (
                len(text[: max(at - len(lead), 0)].encode("utf-16-le")) // 2 for at in match.span()
            )
            self.setFormat(start, end - start, QColor(self.theme[Role(str(match.lastgroup))]))
