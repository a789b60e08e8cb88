"""Turns the domains that a solver reports at each node into the changes from its parent."""

from collections.abc import Iterator

from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.model.text.reported import reported_domains
from cpviz.trace import codes

_MOST_HOLES = 10_000


class DomainChanges:
    """Remembers the domains at each branch, to tell what its children have changed."""

    def __init__(self, info: str) -> None:
        """The variables are those that the first node's `info` tells of."""
        found = reported_domains(info).items()
        self.variables = [Variable(i, name, domain) for i, (name, domain) in enumerate(found)]
        self._at = {codes.NONE: [x.domain for x in self.variables]}

    def events(
        self, node: int, parent: int, info: str, keep: bool
    ) -> Iterator[tuple[int, int, int, int]]:
        """With `keep`, the node may get children."""
        domains, reported = list(self._at.get(parent, ())), reported_domains(info)
        for x, before in zip(self.variables, domains, strict=False):
            after = reported.get(x.name, before)
            # A trace cannot say that a domain has grown. The report still shows it.
            if after == before or after.minus(before):
                continue
            holes = before.at_least(after.min).at_most(after.max).minus(after)
            if holes.size <= _MOST_HOLES:
                domains[x.index] = after
                changes = _changes(before, after, holes)
                yield from ((kind, x.index, value, codes.BY_SOLVER) for kind, value in changes)
        if keep:
            self._at[node] = domains


def _changes(before: Domain, after: Domain, holes: Domain) -> list[tuple[int, int]]:
    if after.size == 1:
        return [(codes.FIX, after.min)]
    ends = []
    if after.min > before.min:
        ends.append((codes.RAISE_MIN, after.min))
    if after.max < before.max:
        ends.append((codes.LOWER_MAX, after.max))
    return ends + [(codes.REMOVE, value) for value in holes]
