"""A cycle of inequalities that has failed a node, as the trace has it."""

from typing import NamedTuple

from cpviz.replay.names import Names
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules
from cpviz.words import listing


class Cycle(NamedTuple):
    """Going round it, `factor` times the first variable would have to exceed itself by `excess`."""

    factor: int
    excess: int
    variables: tuple[int, ...]
    propagators: tuple[int, ...]

    @staticmethod
    def of(factor: int, excess: int, *pairs: int) -> "Cycle":
        return Cycle(factor, excess, pairs[::2], pairs[1::2])

    def causes(self, names: Names) -> list[int]:
        return list(dict.fromkeys(names.header.propagators[p].cause for p in self.propagators))

    def members(self, names: Names, most: int = 6) -> str:
        return listing(map(names.quoted, self.causes(names)), most=most)

    def demand(self, names: Names) -> str:
        """What its inequalities add up to."""
        name = names.variable(self.variables[0])
        term = {1: name, -1: f"-{name}"}.get(self.factor, f"{self.factor}·{name}")
        return f"{term} + {self.excess} ≤ {term}"

    def statement(self, names: Names) -> str:
        verb = "forms" if len(self.causes(names)) == 1 else "form"
        return f"{self.members(names)} {verb} a cycle that adds up to {self.demand(names)}"


def failing_cycle(state: ReplayState, failure: codes.RawEvent) -> Cycle | None:
    if state.rule_before(failure) == rules.CYCLE:
        return Cycle.of(*state.trace.events[failure.position - 1].payload)
    return None
