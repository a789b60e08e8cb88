"""Finds inequalities that contradict each other in a cycle, such as a + 3 ≤ b and b + 2 ≤ a.

Propagation refutes those too, but one lap at a time. Here each inequality gives edges between
terms, and a cycle whose gaps add up to more than 0 is found as Bellman and Ford would.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from math import gcd
from typing import NamedTuple

from cpviz.engine.propagator import BasePropagator, WithInequalities
from cpviz.engine.variable import SolverVariable
from cpviz.engine.views import linear_form


class ScaledVariable(NamedTuple):
    """`factor·variable`: a node of the graph in which a cycle is sought."""

    factor: int
    variable: SolverVariable

    @property
    def min(self) -> int:
        return self.factor * (self.variable.min if self.factor > 0 else self.variable.max)


class InequalityEdge(NamedTuple):
    """`tail + gap ≤ head`, as this propagator demands within the present domains."""

    tail: ScaledVariable
    gap: int
    head: ScaledVariable
    propagator: BasePropagator


def edges_of(
    propagator: BasePropagator, is_wanted: Callable[[SolverVariable], bool], most: int
) -> Iterator[InequalityEdge]:
    """Between each two wanted variables of an inequality, with its other terms at their least."""
    if not isinstance(propagator, WithInequalities):
        return
    variables = propagator.solver.variables
    for views, limit in propagator.inequalities():
        slack = limit - sum(view.min for view in views)
        forms = (linear_form(view) for view in views)
        terms = [
            ScaledVariable(f, variables[i]) for i, f, _ in forms if f and is_wanted(variables[i])
        ]
        if len(terms) ** 2 > most:
            continue
        for one, other in permutations(terms, 2):
            # one + other ≤ room, which is divided by their common factor.
            room, common = slack + one.min + other.min, gcd(one.factor, other.factor)
            tail = ScaledVariable(one.factor // common, one.variable)
            head = ScaledVariable(-other.factor // common, other.variable)
            yield InequalityEdge(tail, -(room // common), head, propagator)


def positive_cycle(edges: Sequence[InequalityEdge], most_steps: int) -> list[InequalityEdge]:
    """In order, each head the next tail. Empty if there is none, or none is found in time."""
    leaving: dict[ScaledVariable, list[InequalityEdge]] = {}
    for edge in edges:
        leaving.setdefault(edge.tail, []).append(edge)
        leaving.setdefault(edge.head, [])
    least = {term: term.min for term in leaving}
    raised_by: dict[ScaledVariable, InequalityEdge] = {}
    queue, waiting = deque(leaving), set(leaving)
    steps = next_look = 0
    while queue and steps < most_steps:
        waiting.remove(tail := queue.popleft())
        for edge in leaving[tail]:
            if least[tail] + edge.gap > least[edge.head]:
                least[edge.head], raised_by[edge.head] = least[tail] + edge.gap, edge
                if edge.head not in waiting:
                    waiting.add(edge.head)
                    queue.append(edge.head)
        steps += 1 + len(leaving[tail])
        if steps >= next_look:
            next_look = steps + len(leaving)
            if cycle := _cycle_in(raised_by):
                return cycle
    return []


def _cycle_in(raised_by: dict[ScaledVariable, InequalityEdge]) -> list[InequalityEdge]:
    """Terms that have raised each other in a circle. Its gaps then add up to more than 0."""
    reached_from: dict[ScaledVariable, ScaledVariable] = {}
    for start in raised_by:
        term = start
        while term in raised_by and term not in reached_from:
            reached_from[term] = start
            term = raised_by[term].tail
        if reached_from.get(term) == start:
            cycle = [raised_by[term]]
            while cycle[-1].tail != term:
                cycle.append(raised_by[cycle[-1].tail])
            return cycle[::-1]
    return []
