"""Branch and bound on linear relaxations (Land and Doig, 1960; Dakin, 1965).

A node is solved when it is made, and waits among the open nodes until its turn comes to divide.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from math import ceil, floor
from typing import NamedTuple

from cpviz.engine.search.choice import ROOT, Decision
from cpviz.engine.search.relaxation import Optimum, Relaxation
from cpviz.engine.search.tree import Tree
from cpviz.engine.signals import Stop
from cpviz.model.domain import Domain
from cpviz.trace import events as ev
from cpviz.trace import rules, tables
from cpviz.trace.nodes import Mark

PSEUDO_CODE = """
solve(node):                                        @enter @iteration @decide
  solve its linear relaxation                       @infer
  close it if infeasible, or no better than the best  @fail
  if its optimum is integral: a new best            @solution
  else: it is open, on a fractional x = v           @branch @open nodes
solve(root)
while a node is open: take the next one             @resume @forget
  if it is no better than the best: close it        @skip
  else: solve(x ≤ ⌊v⌋); solve(x ≥ ⌈v⌉)
  the bound is the weakest of the open nodes'       @proved
"""

_TOLERANCE = 1e-6


class _Open(NamedTuple):
    node: int
    depth: int
    domains: list[Domain]
    # Costs: the objective, negated if it is maximised. No solution below costs less than `bound`.
    cost: float
    bound: int
    alternatives: tuple[Decision, Decision]


class NodeOrder(NamedTuple):
    summary: str
    # The open node with the least key goes first.
    key: Callable[[_Open], tuple[float, ...]]


NODE_ORDERS = {
    "best": NodeOrder("the node with the best bound", lambda n: (round(n.cost, 6), n.node)),
    "depth": NodeOrder("the deepest node", lambda n: (-n.depth, n.node)),
    "breadth": NodeOrder("the oldest node", lambda n: (n.node,)),
}


def search(tree: Tree) -> bool:
    return _BranchAndBound(tree).run()


class _BranchAndBound:
    def __init__(self, tree: Tree) -> None:
        self._options, self._solver, self._solutions = tree.options, tree.solver, tree.solutions
        self._model, self._recorder = tree.inference.model, tree.solver.recorder
        self._sign, self._emit = tree.solutions.sign, tree.solver.recorder.emit
        self._relaxation = Relaxation(self._model)
        self._open: list[tuple[tuple[float, ...], _Open]] = []
        # The bounds of the open nodes, least first. Those of closed ones linger until they are.
        self._bounds: list[tuple[int, int]] = []
        self._closed: set[int] = set()
        self._proved: int | None = None

    def run(self) -> bool:
        self._solve(None, ROOT)
        self._prove()
        while self._open:
            taken = heappop(self._open)[1]
            self._solver.data(tables.OPEN_NODES, taken.node, [])
            self._emit((ev.RESUME, taken.node, 0, 0))
            if self._is_beaten(taken.bound):
                self._close_unexplored(taken)
            else:
                for decision in taken.alternatives:
                    self._solve(taken, decision)
            self._closed.add(taken.node)
            self._prove()
        return True

    def _solve(self, parent: _Open | None, decision: Decision) -> None:
        node, depth, domains = self._enter(parent, decision)
        optimum = self._relaxation.solve(domains)
        self._solver.stats.propagations += 1
        if optimum is None:
            self._fail(ev.BY_RELAXATION, Mark.FAILURE)
            return
        row = [round(number * rules.PRECISION) for number in (optimum.objective, *optimum.values)]
        self._solver.note(rules.RELAXED, ev.BY_RELAXATION, row)
        # The objective is an integer, so its bound may be rounded.
        cost = self._sign * optimum.objective
        bound = ceil(cost - _TOLERANCE - 1e-9 * abs(cost))
        bound = max(bound, parent.bound) if parent else bound
        if self._is_beaten(bound):
            self._fail(ev.BY_BOUND, Mark.BOUNDED)
        elif alternatives := self._divide(optimum, domains, bound):
            self._emit((ev.BRANCH, alternatives[0].variable, 2, 0))
            self._recorder.close_node(Mark.BRANCH, sum(domain.size for domain in domains))
            waiting = _Open(node, depth, domains, cost, bound, alternatives)
            heappush(self._open, (NODE_ORDERS[self._options.node_order].key(waiting), waiting))
            heappush(self._bounds, (bound, node))
            self._solver.data(tables.OPEN_NODES, node, row[:1])
        else:
            self._accept([round(value) for value in optimum.values], domains)

    def _divide(
        self, optimum: Optimum, domains: list[Domain], bound: int
    ) -> tuple[Decision, Decision] | None:
        """On the variable that is farthest from a value of its domain. None if there is no need."""
        gaps = [
            min(value - domain.at_most(floor(value)).max, domain.at_least(ceil(value)).min - value)
            for value, domain in zip(optimum.values, domains, strict=True)
        ]
        point = [round(value) for value in optimum.values]
        if max(gaps, default=0) < _TOLERANCE and self._reaches(point, bound):
            return None
        # If rounding has spoilt a point that looked integral, any variable that can will do.
        choices = [index for index, domain in enumerate(domains) if domain.size > 1]
        if not choices:
            return None
        index = max(choices, key=lambda i: round(gaps[i], 6))
        cut = min(floor(optimum.values[index]), domains[index].max - 1)
        return Decision(0, index, ev.AT_MOST, cut), Decision(1, index, ev.AT_LEAST, cut + 1)

    def _reaches(self, point: list[int], bound: int) -> bool:
        goal = self._model.objective
        return self._holds(point) and (
            not goal or self._sign * goal.expression.value(point) <= bound
        )

    def _holds(self, point: list[int]) -> bool:
        return all(constraint.condition.value(point) for constraint in self._model.constraints)

    def _accept(self, point: list[int], domains: list[Domain]) -> None:
        goal = self._model.objective
        if not self._holds(point):
            self._fail(ev.BY_RELAXATION, Mark.FAILURE)
        elif goal and self._is_beaten(self._sign * goal.expression.value(point)):
            self._fail(ev.BY_BOUND, Mark.BOUNDED)
        else:
            for index in (i for i, domain in enumerate(domains) if domain.size > 1):
                self._emit((ev.FIX, index, point[index], ev.BY_RELAXATION))
            self._solutions.accept(tuple(point))
            self._recorder.close_node(Mark.SOLUTION)
            self._solutions.stop_if_enough(self._options)
            self._solutions.demand_better()

    def _enter(self, parent: _Open | None, decision: Decision) -> tuple[int, int, list[Domain]]:
        stats, node = self._solver.stats, self._recorder.node_count
        if stats.nodes == self._options.node_limit:
            raise Stop("node limit")
        self._solver.pulse()
        above, depth = (parent.node, parent.depth + 1) if parent else (ev.NONE, 0)
        stats.nodes, stats.depth = stats.nodes + 1, max(stats.depth, depth)
        self._emit((ev.ENTER, node, above, depth))
        self._recorder.add_node(Mark.OPEN, above, depth, decision)
        if not parent:
            return node, depth, [x.domain for x in self._model.variables]
        (_, index, relation, value), domains = decision, list(parent.domains)
        is_below = relation == ev.AT_MOST
        domains[index] = (
            domains[index].at_most(value) if is_below else domains[index].at_least(value)
        )
        self._emit((ev.DECIDE, index, value, relation))
        self._emit((ev.LOWER_MAX if is_below else ev.RAISE_MIN, index, value, ev.BY_DECISION))
        return node, depth, domains

    def _is_beaten(self, bound: int) -> bool:
        return self._solutions.best is not None and bound >= self._sign * self._solutions.best

    def _fail(self, cause: int, mark: Mark) -> None:
        self._solver.stats.failures += 1
        self._emit((ev.FAIL, cause, ev.NONE, 0))
        self._recorder.close_node(mark)

    def _close_unexplored(self, taken: _Open) -> None:
        reason = f"the bound of {self._sign * taken.bound} is no better than {self._solutions.best}"
        self._emit((ev.SKIP, taken.node, 2, self._recorder.string(reason)))
        for decision in taken.alternatives:
            self._recorder.add_node(Mark.SKIPPED, taken.node, taken.depth + 1, decision)

    def _prove(self) -> None:
        while self._bounds and self._bounds[0][1] in self._closed:
            self._closed.remove(heappop(self._bounds)[1])
        best = [] if self._solutions.best is None else [self._sign * self._solutions.best]
        least = min([*best, *(bound for bound, _ in self._bounds[:1])], default=None)
        if self._model.objective and least is not None and least != self._proved:
            self._proved = least
            self._solutions.prove(self._sign * least)
