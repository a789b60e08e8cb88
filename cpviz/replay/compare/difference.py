"""How the domains at two events differ."""

from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.model.serial import Json
from cpviz.replay.state.replay import ReplayState


class DomainDifference(NamedTuple):
    variable: Variable
    only_first: Domain
    both: Domain
    only_second: Domain


def differences(first: ReplayState, second: ReplayState) -> list[DomainDifference]:
    pairs = (
        (x, first.known_domains()[x.index], second.known_domains()[x.index])
        for x in first.replay.model.own_variables
    )
    return [
        DomainDifference(x, a.minus(b), a.minus(a.minus(b)), b.minus(a))
        for x, a, b in pairs
        if a != b
    ]


def differences_as_json(first: ReplayState, second: ReplayState) -> Json:
    """Values come as ranges, since a domain may be of any width."""
    return {
        x.name: {
            "only_first": list(map(list, one.ranges)),
            "only_second": list(map(list, other.ranges)),
        }
        for x, one, _, other in differences(first, second)
    }
