"""Words for a tight place: briefer forms that are still true, and wrapping."""

from collections.abc import Iterable

from cpviz.figures.core import text
from cpviz.model.domain import Domain
from cpviz.replay.names import Names
from cpviz.words import count


def first_fitting(
    forms: Iterable[str], room: float, size: float = text.SMALLEST, bold: bool = False
) -> str:
    """The first form that has room, or else the last."""
    form = ""
    for form in forms:
        if text.width(form, size, bold) <= room:
            break
    return form


def widest(words: Iterable[str], size: float = text.SMALLEST, bold: bool = False) -> float:
    return max((text.width(each, size, bold) for each in words), default=0)


def wrapped(words: str, room: float, size: float = text.SMALLEST, bold: bool = False) -> list[str]:
    """As `text.wrap`, but a word that is longer than a line is broken too."""
    lines = []
    for line in text.wrap(text.printable(words), room, size, bold):
        start, used = 0, 0.0
        if text.width(line, size, bold) > room:
            for place, letter in enumerate(line):
                used += (needed := text.width(letter, size, bold))
                if used > room and place > start:
                    lines.append(line[start:place])
                    start, used = place, needed
        lines.append(line[start:])
    return lines


def domain_forms(names: Names, variable: int, domain: Domain) -> list[str]:
    """`{1, 3, 5..9}`, and then `7 values`."""
    whole = names.domain(variable, domain)
    return [whole, count(domain.size, "value")] if domain.size > 1 else [whole]


def propagator_forms(names: Names, number: int) -> list[str]:
    """Its name, and for one of several that enforce a constraint, then only that constraint's."""
    whole = names.propagator(number)
    if not names.is_part(number):
        return [whole]
    brief = f"{names.enforced(names.header.propagators[number].cause)} (a part)"
    # The trace keeps only the beginning of a very long name.
    return [brief] if whole.endswith("…") else [whole, brief]
