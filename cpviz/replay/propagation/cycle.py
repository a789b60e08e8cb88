"""A cycle of inequalities that has failed a node, in words."""

from cpviz.replay.names import Names
from cpviz.trace.records.notes import InequalityCycle
from cpviz.words import listing


def cycle_causes(names: Names, cycle: InequalityCycle) -> list[int]:
    propagators = names.header.propagators
    return list(dict.fromkeys(propagators[link.propagator].cause for link in cycle.links))


def cycle_sum(names: Names, cycle: InequalityCycle) -> str:
    """What its inequalities add up to."""
    name = names.variable(cycle.links[0].variable)
    term = {1: name, -1: f"-{name}"}.get(cycle.factor, f"{cycle.factor}·{name}")
    return f"{term} + {cycle.excess} ≤ {term}"


def cycle_text(names: Names, cycle: InequalityCycle) -> str:
    causes = cycle_causes(names, cycle)
    members, verb = listing(map(names.quoted, causes)), "forms" if len(causes) == 1 else "form"
    return f"{members} {verb} a cycle that adds up to {cycle_sum(names, cycle)}"
