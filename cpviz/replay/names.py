"""What things in a trace are called, in the model's own words."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property, lru_cache
from typing import NamedTuple

from cpviz.model.analysis import network
from cpviz.model.analysis.titles import Titles
from cpviz.model.domain import Domain
from cpviz.model.expressions import BoolVariable, Variable
from cpviz.replay.helper_variables import (
    HelperKind,
    HelperName,
    helper_name,
    introduced_name,
    without_arrays,
)
from cpviz.replay.task_times import TaskTimes
from cpviz.trace import codes
from cpviz.trace.header import OPTIONAL_TASK
from cpviz.trace.nodes import Nodes
from cpviz.trace.reader import TraceFile
from cpviz.words import listing

_MOST_PIECES = 6
_TRUTHS = {0: "false", 1: "true"}
_CAUSES = {
    codes.BY_BOUND: "the bound",
    codes.BY_FREEZING: "freezing",
    codes.BY_SOLVER: "the solver",
    codes.BY_CONSISTENCY: "the constraints together",
    codes.BY_RELAXATION: "the relaxation",
}
_LABEL = re.compile(r"([^=!<>≠≤≥]{1,200})(==|!=|<=|>=|[=<>≠≤≥])([^=!<>]{1,200})")


def label_parts(label: str) -> tuple[str, str, str] | None:
    """The variable, sign and value in a label, whichever way a solver spells it."""
    if not (match := _LABEL.fullmatch(label)):
        return None
    sign = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}.get(match[2], match[2])
    return match[1].strip(), sign, match[3].strip()


class Edge(NamedTuple):
    """A decision in its parts, for where room is short: `q[2] = 3`, `q[2]`, `=3` and `3`."""

    whole: str
    variable: str
    signed: str
    short: str


class Names:
    """Turns the numbers in events into words: variables, values, decisions and constraints."""

    def __init__(
        self, trace: TraceFile, nodes: Nodes | None = None, labels: Sequence[str] = ()
    ) -> None:
        """`nodes` and their `labels` are for a tree other than the trace's own."""
        self._labels = labels or trace.strings
        self.nodes = trace.nodes if nodes is None else nodes
        self._trace = trace
        self.header = trace.header
        self._model = trace.header.model
        self._variables = trace.header.variables
        self._own_count = len(self._model.own_variables)
        self.titles = Titles(self._model)
        self._constraint_title = lru_cache(4096)(
            lambda index: self.titles.constraint(self._model.constraints[index])
        )
        self.edge = lru_cache(4096)(self._edge)
        self._helper = lru_cache(4096)(self._read_helper)
        # What the user calls the resource whose rule is told. See `on`.
        self.resource = ""

    @property
    def run(self) -> str:
        """`queens (n=6) · Backtracking`."""
        header = self._trace.header
        parameters = ", ".join(f"{name}={value}" for name, value in header.parameters.items())
        model = f"{self._model.name} ({parameters})" if parameters else self._model.name
        return f"{model} · {header.method.title}"

    @property
    def objective(self) -> str:
        return self._model.objective.name if self._model.objective else "objective"

    @cached_property
    def objective_variable(self) -> int:
        """The variable or helper that holds the objective's value. NONE if there is none."""
        goal = self._model.objective
        if goal and isinstance(goal.expression, Variable):
            return goal.expression.index
        return self.header.objective_helper

    def bound(self, bound: int) -> str:
        """`at least 33`, for an objective that is maximised."""
        goal = self._model.objective
        return f"at {'least' if goal and goal.maximize else 'most'} {bound}"

    def is_own(self, variable: int) -> bool:
        """Whether the user has declared it."""
        return variable < self._own_count

    def is_shown(self, variable: int) -> bool:
        """Whether the domain table has a row for it, unless helpers are asked for."""
        return self.is_own(variable) or variable == self.objective_variable

    def is_truth(self, variable: int) -> bool:
        """Whether its values are false and true."""
        if helper := self._helper(variable):
            return helper.kind is HelperKind.TRUTH
        return isinstance(self._variables[variable], BoolVariable)

    def is_order(self, variable: int) -> bool:
        """Whether it is a helper that says which of two tasks goes first."""
        helper = self._helper(variable)
        return helper is not None and helper.kind is HelperKind.ORDER

    def variable(self, index: int) -> str:
        if helper := self._helper(index):
            return helper.text
        return self.titles.variable(self._variables[index]) if index >= 0 else "a fixed value"

    def row(self, variable: int) -> str:
        """Its name, and after it the objective's if it holds that under another: `x (length)`."""
        name = self.variable(variable)
        is_renamed = variable == self.objective_variable and self.is_own(variable)
        if is_renamed and self.objective not in (name, "objective"):
            return f"{name} ({self.objective})"
        return name

    def choice(self, variable: int) -> str:
        """What the search branches on: `x`, or `the order of A and B`."""
        helper = self._helper(variable)
        if helper and helper.tasks:
            return f"the order of {listing(helper.tasks)}"
        return self.variable(variable)

    def _read_helper(self, index: int) -> HelperName | None:
        if self.is_own(index):
            return None
        if index < len(self._model.variables):
            return introduced_name(self._variables[index])
        helper = helper_name(self.header, self._variables[index])
        return helper._replace(text=self.titles.formula(helper.text))

    def value(self, variable: int, value: int) -> str:
        return self.labels(variable).get(value, str(value))

    def labels(self, variable: int) -> Mapping[int, str]:
        return _TRUTHS if self.is_truth(variable) else self._variables[variable].labels

    def task(self, variable: int) -> str:
        if variable < 0:
            return "a fixed task"
        return self._task_names.get(variable) or self.variable(variable)

    def domain(self, variable: int, domain: Domain) -> str:
        return domain.text(self.labels(variable), _MOST_PIECES)

    def within(self, variable: int, domain: Domain) -> str:
        """`x = 3`, or `x in 2..5`."""
        if domain.size == 1:
            return self.assignment(variable, domain.min)
        return f"{self.variable(variable)} in {self.domain(variable, domain)}"

    def task_within(self, variable: int, domain: Domain) -> str:
        """`within`, for a sentence that calls a task by a name other than its variable's."""
        if not self.is_called_by_its_task(variable):
            return self.within(variable, domain)
        where = "at" if domain.size == 1 else "in"
        return f"{self.task(variable)} starting {where} {self.domain(variable, domain)}"

    def is_called_by_its_task(self, variable: int) -> bool:
        """Whether it is the start of a task that has another name than the variable."""
        task = self._task_names.get(variable)
        return bool(task) and task != self._variables[variable].name

    def quantity(self, variable: int) -> str:
        """`variable`, for a sentence that gives its values: `the start of J2.1`."""
        if self.is_called_by_its_task(variable):
            return f"the start of {self.task(variable)}"
        return self.variable(variable)

    @cached_property
    def presences(self) -> dict[tuple[int, int], int]:
        """By a resource's constraint and a helper: the start of the task that it makes present."""
        found: dict[tuple[int, int], int] = {}
        for cause, *_, inside in self.header.propagators:
            if inside and inside["kind"] == OPTIONAL_TASK:
                (start, _, _), _, (present, factor, offset) = inside["terms"]
                if (factor, offset) == (1, 0) and start >= 0 and not self.is_own(present):
                    found.setdefault((cause, present), start)
        return found

    def for_values(self, values: Mapping[int, int]) -> str:
        """` for x = 1 and y = 2`, to end a sentence about a check."""
        return f" for {self.assignments(values)}" if values else ""

    def assignments(self, values: Mapping[int, int]) -> str:
        return listing((self.assignment(x, value) for x, value in values.items()), most=4)

    def given(self, domains: Mapping[int, Domain]) -> str:
        """`, given x in 2..5`, to end a sentence about a removal."""
        within = listing(self.within(x, domain) for x, domain in domains.items())
        return f", given {within}" if within else ""

    def assignment(self, variable: int, value: int) -> str:
        """`x = 3`."""
        return self.decision(variable, codes.EQUAL, value)

    def decision(self, variable: int, relation: int, value: int) -> str:
        if relation == codes.LABELLED:
            return self._labels[value]
        if relation == codes.UNLABELLED:
            return f"branch {value + 1}"
        if relation == codes.OTHERS:
            return f"{value:,} more"
        if variable == codes.NONE:
            return "root"
        relation, value = self.plainest(variable, relation, value)
        helper = self._helper(variable)
        if helper and helper.tasks and relation == codes.EQUAL:
            return " before ".join(helper.tasks if value else reversed(helper.tasks))
        if helper and helper.kind is HelperKind.TRUTH and relation == codes.EQUAL:
            return f"{helper.text} is {self.value(variable, value)}"
        return (
            f"{self.variable(variable)} {codes.RELATIONS[relation]} {self.value(variable, value)}"
        )

    def plainest(self, variable: int, relation: int, value: int) -> tuple[int, int]:
        """`≠ true` is `= false`, and `≤ red` is `= red` if red is the first label."""
        domain = self._variables[variable].domain
        if relation == codes.NOT_EQUAL and (self.is_truth(variable) or self.is_order(variable)):
            return codes.EQUAL, 1 - value
        ends = (codes.AT_MOST, domain.min), (codes.AT_LEAST, domain.max)
        return (
            codes.EQUAL if self.labels(variable) and (relation, value) in ends else relation
        ), value

    def is_root(self, node: int) -> bool:
        return bool(self.nodes.parent[node] == codes.NONE)

    def decided_by(self, node: int) -> int:
        """The variable of its decision."""
        return int(self.nodes.variable[node])

    def subject(self, node: int) -> str:
        """A node, to begin a sentence with."""
        return "The root" if self.is_root(node) else self.node(node)

    def node(self, node: int) -> str:
        """The decision that leads to `node`."""
        return self.decision(*self.nodes.decision(node))

    def _edge(self, node: int) -> Edge:
        (variable, relation, value), whole = self.nodes.decision(node), self.node(node)
        if relation == codes.UNLABELLED:
            return Edge("", "", "", "")
        if relation == codes.LABELLED and (parts := label_parts(whole)):
            return Edge(whole, parts[0], "".join(parts[1:]), "".join(parts[1:]).removeprefix("="))
        if variable == codes.NONE or relation == codes.OTHERS:
            return Edge(whole, "", whole, whole)
        if relation == codes.POSTPONED:
            return Edge(whole, self.variable(variable), "later", "later")
        relation, value = self.plainest(variable, relation, value)
        helper = self._helper(variable)
        if helper and helper.tasks and relation == codes.EQUAL:
            first, second = helper.tasks if value else reversed(helper.tasks)
            return Edge(whole, first, f"before {second}", f"before {second}")
        label = self.value(variable, value)
        signed = codes.RELATIONS[relation] + label
        is_a_truth = helper and helper.kind is HelperKind.TRUTH
        name = helper.text if helper and is_a_truth else self.variable(variable)
        return Edge(whole, name, signed, label if relation == codes.EQUAL else signed)

    def cause(self, cause: int) -> str:
        if cause >= 0:
            return self._constraint_title(cause)
        return _CAUSES.get(cause, "the decision")

    def quoted(self, cause: int) -> str:
        """A cause as the subject of a sentence."""
        if cause == codes.BY_BOUND:
            return f"the objective “{self.objective}”"
        return f"“{self.cause(cause)}”" if cause >= 0 else self.cause(cause)

    def propagator(self, number: int) -> str:
        """The user's constraint, and which part of it if it has several propagators."""
        cause, text, *_ = self._trace.header.propagators[number]
        whole = self.enforced(cause)
        return (
            f"{whole}: {self.titles.formula(without_arrays(text))}"
            if self.is_part(number)
            else whole
        )

    def enforced(self, cause: int) -> str:
        """What the propagators of this cause enforce.

        Those that tie the objective to its variables share their cause with the bound.
        """
        is_the_objective = cause == codes.BY_BOUND
        return f"the definition of {self.objective}" if is_the_objective else self.cause(cause)

    def is_part(self, propagator: int) -> bool:
        return self._propagator_counts[self._trace.header.propagators[propagator].cause] > 1

    def string(self, number: int) -> str:
        return self._trace.strings[number]

    def on(self, cause: int) -> "Names":
        """For a rule of this constraint. Two tasks may have another set-up time on each machine."""
        if cause < 0 or not (self.task_times.has_setups or self.task_times.has_optional):
            return self
        own = TaskTimes([self._model.constraints[cause]])
        if not (own.has_machines or own.has_optional):
            return self
        names = copy(self)
        names.task_times, names.resource = own, self._model.constraints[cause].given_name
        return names

    @cached_property
    def links(self) -> list[network.NetworkEdge]:
        """The edges of the run's network. Edge n has the arcs 2·n and 2·n + 1."""
        return network.links(self._model, self.header.options["same_pair"] == "together")

    @cached_property
    def shared_pairs(self) -> set[tuple[int, int]]:
        """The pairs of variables that several of those edges join."""
        edges = Counter((link.x, link.y) for link in self.links)
        return {pair for pair, number in edges.items() if number > 1}

    @cached_property
    def task_times(self) -> TaskTimes:
        return TaskTimes(self._model.constraints)

    @cached_property
    def _task_names(self) -> dict[int, str]:
        return self._model.task_names

    @cached_property
    def _propagator_counts(self) -> dict[int, int]:
        return Counter(propagator.cause for propagator in self._trace.header.propagators)
