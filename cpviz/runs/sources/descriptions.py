"""Finds what an author has written about the problem: a docstring, or an opening comment."""

import inspect
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from cpviz.words import shorten

# Paragraphs are taken until there is more than a title, and whole sentences up to the limit.
_LONGEST_TITLE, _LONGEST = 60, 500

_SECTION = re.compile(
    r"^\s*(?:(?:Args|Arguments|Parameters|Returns|Raises|Examples?|Usage)(?::|\s*\n\s*---)"
    r"|:param|:return|>>>)",
    re.MULTILINE,
)
_LEGAL = re.compile(
    r"copyright|©|\(c\) *\d|\bSPDX-|all rights reserved|permission (?:is hereby|notice)"
    r"|\b(?:MIT|BSD|GPL|Apache|Public|the|this) licen[cs]e\b|\blicen[cs]ed under|^licen[cs]e\b"
    r"|warrant(?:y|ies)|free software",
    re.IGNORECASE,
)
# A line about the file, and not about the problem.
_CREDIT = re.compile(
    r"(?:authors?|date|version|file|e-?mail|created|submitted by|vim?)\s*:|-\*-|\S+\.mzn$"
    r"|(?:this )?(?:minizinc )?(?:model )?(?:was )?(?:written|created) by\b",
    re.IGNORECASE,
)
_CODE = re.compile(r"(?:include|constraint|var|array|solve|int|output)\b.*;$|\w+ *=.*;$")
_OPENING = re.compile(r"\s*?(?:%(?P<line>.*)|/\*(?P<block>(?s:.*?))\*/)")
_RULE = re.compile(r"[-=*#~_+%]{3,}")


def from_docstring(docstring: object) -> str:
    """Its beginning, up to any section such as `Args:`."""
    if not isinstance(docstring, str):
        return ""
    prose = _SECTION.split(inspect.cleandoc(docstring), maxsplit=1)[0]
    return _beginning(prose.splitlines())


def from_opening_comment(minizinc: str) -> str:
    """The beginning of the comments before the first item."""
    lines = (line.strip(" \t\r%*") for line in _comment_lines(minizinc))
    return _beginning("" if _CODE.match(line) else line for line in lines)


def _comment_lines(text: str) -> Iterator[str]:
    position = 0
    while comment := _OPENING.match(text, position):
        start = comment.start("line" if comment["block"] is None else "block")
        if comment["block"] is not None or text.count("\n", position, start) > 1:
            yield ""
        yield from (comment["line"] or comment["block"] or "").split("\n")
        position = comment.end()


def _beginning(lines: Iterable[str]) -> str:
    """As one line, without rules, credits and licences."""
    bare = (" ".join(_RULE.sub(" ", line).split()) for line in lines)
    text = ""
    for has_words, group in groupby(bare, lambda line: any(map(str.isalnum, line))):
        paragraph = [line for line in group if not _CREDIT.match(line)]
        # A notice may follow the description with no blank line between them.
        legal = next((i for i, line in enumerate(paragraph) if _LEGAL.search(line)), None)
        if legal is not None:
            is_apart = re.match(r"copyright|©|\(c\)|SPDX|licen", paragraph[legal], re.IGNORECASE)
            paragraph = paragraph[:legal] if is_apart else []
        if has_words and paragraph:
            stop = "" if not text or text[-1] in ".:!?" else "."
            text = f"{text}{stop} {' '.join(paragraph)}".strip()
        if len(text) > _LONGEST_TITLE:
            break
    if len(text) > _LONGEST and (end := text.rfind(". ", _LONGEST_TITLE, _LONGEST)) > 0:
        return text[: end + 1]
    return shorten(text, _LONGEST)
