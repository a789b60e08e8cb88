"""How wide text is, with no font at hand. The widths are Helvetica's, which Arial shares."""

import unicodedata
from functools import lru_cache

FONTS = ("Arial", "Liberation Sans", "Helvetica", "DejaVu Sans")

_WIDTHS = {
    letter: width
    for width, letters in {
        0.23: "ijl'",
        0.28: " !,./:;I[\\]ft|",
        0.34: '()-r{}`“”·"',
        0.50: "Jcksvxyz*",
        0.56: "0123456789#$?L_abdeghnopqu",
        0.61: "+<=>~FTZ≠≤≥",
        0.67: "&ABEKPSVXY",
        0.73: "CDHNRUw",
        0.78: "GOQ",
        0.84: "Mm",
        1.0: "W%@…",
    }.items()
    for letter in letters
}


@lru_cache(8192)
def _ems(text: str) -> float:
    return sum(
        _WIDTHS.get(letter) or (1.0 if unicodedata.east_asian_width(letter) in "WF" else 0.68)
        for letter in text
    )


def width(text: str, size: float, bold: bool = False) -> float:
    return _ems(text) * size * (1.08 if bold else 1)


def fit(text: str, room: float, size: float, bold: bool = False) -> str:
    """As much of `text` as has room, with an ellipsis if that is not all."""
    if width(text, size, bold) <= room + 1e-6:
        return text
    used = width("…", size, bold)
    for length, letter in enumerate(text):
        used += width(letter, size, bold)
        if used > room:
            return text[:length].rstrip() + "…" if length else ""
    return text


def wrap(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and width(f"{lines[-1]} {word}", size, bold) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def printable(text: str) -> str:
    """Control characters would break a line, or a file."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)
