"""Finds the fixed variables whose values an `all_different` has taken from the others."""

from collections.abc import Iterable, Sequence

from cpviz.model.domain import Domain
from cpviz.replay.meaning.step import Delta
from cpviz.replay.propagation.inside import terms_of
from cpviz.trace import codes
from cpviz.trace.header import Header


def clashes(
    header: Header, propagator: int | None, domains: Sequence[Domain], changes: Iterable[Delta]
) -> dict[int, int]:
    """Their values, by variable. Empty unless they account for every value that is removed."""
    inside = None if propagator is None else header.propagators[propagator].inside
    if propagator is None or not inside or inside["kind"] != "all_different":
        return {}
    terms = [term for term in terms_of(header, propagator) if term.variable != codes.NONE]
    holders: dict[int, list[int]] = {}
    for x, factor, offset in terms:
        if domains[x].size == 1:
            holders.setdefault(factor * domains[x].min + offset, []).append(x)
    found = {}
    for x, before, after in changes:
        lost, own = before.minus(after), [term for term in terms if term.variable == x]
        if lost.size > len(terms):
            return {}
        for value in lost:
            images = (term.factor * value + term.offset for term in own)
            holder = next((y for image in images for y in holders.get(image, ()) if y != x), None)
            if holder is None:
                return {}
            found[holder] = domains[holder].min
    return found
