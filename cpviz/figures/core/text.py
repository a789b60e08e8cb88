"""How wide text is, with no font at hand. The widths are Helvetica's, which Arial shares."""

import unicodedata
from functools import lru_cache

FONTS = ("Arial", "Liberation Sans", "Helvetica", "DejaVu Sans")
# No figure has smaller text: what has no room at this size is left out. Presentation mode and
# slides enlarge whole figures, and count on this to reach 16 px and 8 pt.
SMALLEST = 12.0

# As shares of the font size.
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
    return sum(_WIDTHS.get(letter) or _guessed_width(letter) for letter in text)


def _guessed_width(letter: str) -> float:
    is_wide = unicodedata.east_asian_width(letter) in ("W", "F")
    return 1.0 if is_wide else 0.68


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
    """Replaces control characters, which would break a line of text or an exported file."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else _stand_in(letter) for letter in text)


def _stand_in(control: str) -> str:
    return " " if control.isspace() else "\ufffd"
