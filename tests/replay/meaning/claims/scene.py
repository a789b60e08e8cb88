"""What a claim is checked against: the domains around a step, and brute force."""

from functools import cached_property
from itertools import product
from math import prod

from cpviz.model.domain import Domain
from cpviz.replay.presenters import step_of
from cpviz.trace import codes
from cpviz.trace.records import events
from tests.support import brute_force

MOST_ASSIGNMENTS = 50_000
MOST_TUPLES = 400

# By the kind of record.
CLAIMS = {}


def claim(*kinds):
    def register(check):
        CLAIMS.update(dict.fromkeys(kinds, check))
        return check

    return register


class Oracle:
    """Brute force on the model that was solved. Where that would take long, it finds nothing."""

    def __init__(self, model):
        self.model = model

    @cached_property
    def solutions(self):
        is_small = prod(x.domain.size for x in self.model.variables) <= MOST_ASSIGNMENTS
        return brute_force(self.model) if is_small else []

    @cached_property
    def _by_text(self):
        roots = [constraint.condition for constraint in self.model.constraints]
        parts = [*roots, *([self.model.objective.expression] if self.model.objective else [])]
        for part in parts:
            parts += part.children()
        return {str(part): part for part in parts}

    def meaning(self, header, variable):
        """The expression that a variable or a helper stands for. None if the model has none."""
        if variable < len(self.model.variables):
            return self.model.variables[variable]
        if variable == header.objective_helper:
            return self.model.objective.expression
        name = header.variables[variable].name
        return None if "…" in name else self._by_text.get(name)

    def objective(self, values):
        return self.model.objective.expression.value(values)

    def reaches(self, values, bound):
        if bound is None:
            return True
        value = self.objective(values)
        return value >= bound if self.model.objective.maximize else value <= bound

    def within(self, domains, bound=None):
        """The solutions that these domains allow, and that reach the bound."""
        return [
            values
            for values in self.solutions
            if all(value in domain for value, domain in zip(values, domains, strict=False))
            and self.reaches(values, bound)
        ]

    def tuples(self, cause, domains):
        """Each way to give the constraint's variables values from `domains`."""
        scope = [x.index for x in self.model.constraints[cause].condition.variables]
        if prod(domains[x].size for x in scope) > MOST_TUPLES:
            return []
        return [dict(zip(scope, row, strict=True)) for row in product(*(domains[x] for x in scope))]

    def holds(self, cause, values):
        return bool(self.model.constraints[cause].condition.value(values))

    def supports(self, cause, domains):
        return [values for values in self.tuples(cause, domains) if self.holds(cause, values)]


class Scene:
    """One event of a run, with its record."""

    def __init__(self, replay, oracle, position):
        self.replay, self.oracle, self.position = replay, oracle, position
        self.trace = replay.trace
        self.state = replay.at(position)
        self.step = step_of(self.state)
        self.after = self.state.domains
        self.declared = [x.domain for x in self.trace.header.variables]

    @cached_property
    def before(self):
        start = self.state.step_start
        return self.replay.at(start - 1).domains if start else self.declared

    def events_of_the_node(self, *kinds):
        return list(self.trace.events.within(self.state.node_start, self.position + 1, *kinds))

    def decided(self, node):
        """The declared domains, with just what is frozen and the decisions that lead to `node`."""
        domains, nodes = self.declared.copy(), self.trace.nodes
        for x, domain in self.state.frozen.items():
            domains[x] = domain
        for each in nodes.path_to(node)[1:]:
            x, relation, value = nodes.decision(each)
            if relation not in _TESTS:
                # A decision of the user's own, which the domains have to tell.
                return self.replay.at(self._after_the_decision(node)).domains
            domains[x] = Domain.of(v for v in domains[x] if _TESTS[relation](v, value))
        return domains

    def _after_the_decision(self, node):
        first, last = int(self.trace.nodes.first_event[node]), self.trace.nodes.last_event[node]
        changes = self.trace.events.within(first, int(last), events.ChangeEvent)
        return max([first, *(c.position for c in changes if c.cause == codes.BY_DECISION)])

    def wanted_below(self, node):
        return self.oracle.within(self.decided(node), self.state.bound)


_TESTS = {
    codes.EQUAL: lambda v, value: v == value,
    codes.NOT_EQUAL: lambda v, value: v != value,
    codes.AT_MOST: lambda v, value: v <= value,
    codes.AT_LEAST: lambda v, value: v >= value,
}


def differences(before, after):
    return {x: pair for x, pair in enumerate(zip(before, after, strict=True)) if pair[0] != pair[1]}


def stated(changes):
    return {x: (before, after) for x, before, after in changes}
