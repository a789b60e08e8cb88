"""What things in a trace are called, in the model's own words."""

from collections import Counter
from functools import cached_property

from cpviz.model.domain import Domain
from cpviz.trace import events as ev
from cpviz.trace.nodes import Nodes
from cpviz.trace.reader import TraceFile

_MOST_PIECES = 6


class Names:
    def __init__(self, trace: TraceFile, nodes: Nodes | None = None) -> None:
        """`nodes` is for a tree other than the trace's own, over the same variables."""
        self.nodes = trace.nodes if nodes is None else nodes
        self._trace = trace
        self._model = trace.header.model
        self._variables = trace.header.variables

    @property
    def objective(self) -> str:
        return self._model.objective.name if self._model.objective else "objective"

    def variable(self, index: int) -> str:
        return self._variables[index].name if index >= 0 else "a fixed value"

    def value(self, variable: int, value: int) -> str:
        return self._variables[variable].label(value)

    def task(self, variable: int) -> str:
        if variable < 0:
            return "a fixed task"
        return self._task_names.get(variable) or self.variable(variable)

    def domain(self, variable: int, domain: Domain) -> str:
        """`4`, `2..7` or `{1, 3, 5..9}`."""
        if not domain:
            return "no value"
        if domain.size == 1:
            return self.value(variable, domain.min)
        if self._variables[variable].labels:
            pieces = [self.value(variable, value) for value in domain]
        elif len(domain.ranges) == 1:
            return f"{domain.min}..{domain.max}"
        else:
            pieces = [_range_text(low, high) for low, high in domain.ranges]
        if len(pieces) > _MOST_PIECES:
            pieces[_MOST_PIECES - 2 : -1] = ["…"]
        return "{" + ", ".join(pieces) + "}"

    def decision(self, variable: int, relation: int, value: int) -> str:
        if variable == ev.NONE:
            return "root"
        if relation == ev.OTHERS:
            return f"{value:,} more"
        return f"{self.variable(variable)} {ev.RELATIONS[relation]} {self.value(variable, value)}"

    def node(self, node: int) -> str:
        """The decision that leads to `node`."""
        return self.decision(*self._decision_of(node))

    def edge(self, node: int) -> str:
        """The same without its variable, for where room is short."""
        variable, relation, value = self._decision_of(node)
        if variable == ev.NONE or relation == ev.OTHERS:
            return self.node(node)
        if relation == ev.POSTPONED:
            return "later"
        sign = "" if relation == ev.EQUAL else ev.RELATIONS[relation]
        return sign + self.value(variable, value)

    def cause(self, cause: int) -> str:
        if cause >= 0:
            return self._model.constraints[cause].name
        return {ev.BY_BOUND: "the bound", ev.BY_FREEZING: "freezing"}.get(cause, "the decision")

    def quoted(self, cause: int) -> str:
        """A cause as the subject of a sentence."""
        if cause == ev.BY_BOUND:
            return f"the objective “{self.objective}”"
        return f"“{self.cause(cause)}”" if cause >= 0 else self.cause(cause)

    def propagator(self, number: int) -> str:
        """The user's constraint, and which part of it if it has several propagators."""
        cause, text, _ = self._trace.header.propagators[number]
        whole = self.objective if cause == ev.BY_BOUND else self.cause(cause)
        return f"{whole}: {text}" if self.is_part(number) else whole

    def is_part(self, propagator: int) -> bool:
        return self._propagator_counts[self._trace.header.propagators[propagator].cause] > 1

    def string(self, number: int) -> str:
        return self._trace.strings[number]

    def _decision_of(self, node: int) -> tuple[int, int, int]:
        nodes = self.nodes
        return int(nodes.variable[node]), int(nodes.relation[node]), int(nodes.value[node])

    @cached_property
    def _task_names(self) -> dict[int, str]:
        return self._model.task_names

    @cached_property
    def _propagator_counts(self) -> dict[int, int]:
        return Counter(propagator.cause for propagator in self._trace.header.propagators)


def _range_text(low: int, high: int) -> str:
    return str(low) if low == high else f"{low}{', ' if high == low + 1 else '..'}{high}"
