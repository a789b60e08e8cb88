"""MiniZinc's warnings, as sentences that begin with the user's line."""

import re

from cpviz.formats.minizinc.source import Source
from cpviz.words import shorten

_START = re.compile(r"^(?=Warning|WARNING|Error)", re.MULTILINE)
_LOCATION = re.compile(r"^(.+?):(\d+)(?:\.[-\d.]+)?:?$")
_BINDING = re.compile(r"^\s*with (\w+) = (?!<expression>)(.+)$")
_DECLARATION = re.compile(r"in variable declaration for '(\w+)'")
_OUT_OF_RANGE = re.compile(
    r"(?:dimension (\d+) of )?array(?: [`'](\w+)')? has index set (\S+), "
    r"but given index is ([^\s)]+)"
)
_UNDEFINED = "undefined result becomes false in Boolean context"
_CONTRADICTION = "model inconsistency detected"
_MOST_WARNINGS = 20


def read_warnings(errors: str, source: Source) -> list[str]:
    """`errors` is what the compiler printed."""
    sentences: dict[str, None] = {}
    places = set()
    for paragraph in _START.split(errors):
        if not paragraph.lower().startswith("warning"):
            continue
        place, message = _place(paragraph, source), _message(paragraph)
        # After an undefined result, the contradiction only says the same again.
        if place not in places or not message.startswith("MiniZinc finds"):
            sentences[f"{place}: {message}" if place else f"MiniZinc warns: {message}"] = None
        places.add(place)
    listed = list(sentences)
    if len(listed) > _MOST_WARNINGS:
        listed[_MOST_WARNINGS:] = [f"MiniZinc has {len(listed) - _MOST_WARNINGS:,} more warnings."]
    return listed


def _place(paragraph: str, source: Source) -> str:
    """`m.mzn, line 5, i = 4`: the innermost of the user's lines, and the loops around it."""
    place, loops, file = "", [], None
    for row in paragraph.splitlines():
        if location := _LOCATION.match(row.strip().removeprefix("Warning: ")):
            if file := source.original(location[1]):
                place = f"{file.name}, line {location[2]}"
        elif file and (binding := _BINDING.match(row)):
            loops.append(f"{binding[1]} = {shorten(binding[2], 30)}")
    return ", ".join([place, *loops]) if place else ""


def _message(paragraph: str) -> str:
    rows = [row.strip() for row in paragraph.partition(":")[2].splitlines()]
    text = " ".join(
        row for row in rows if row and not _LOCATION.match(row) and not re.match("in |with ", row)
    )
    if text.startswith(_UNDEFINED):
        cause = text.removeprefix(_UNDEFINED).strip(" ()") or "an expression has no value"
        if found := _OUT_OF_RANGE.search(cause):
            dimension, array, indices, index = found.groups()
            cause = f"index {index} is outside {indices}"
            cause += f" in dimension {dimension}" if dimension else ""
            cause += f" of {array}" if array else ""
        return f"{cause}, so MiniZinc takes the condition around it for false."
    if text.startswith(_CONTRADICTION):
        declared = _DECLARATION.findall(paragraph)
        if "domain is empty" in text and declared:
            return f"the domain of {declared[-1]} is empty."
        # Other lines may have a part in it: this is only where the compiler noticed.
        detail = text.removeprefix(_CONTRADICTION).strip(": ")
        ending = f" ({detail})." if detail else "."
        return f"MiniZinc finds, on reaching this, that the model has no solution{ending}"
    return shorten(text, 400).rstrip(".") + "."
