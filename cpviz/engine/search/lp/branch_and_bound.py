"""Branch and bound on linear relaxations (Land and Doig, 1960; Dakin, 1965).

A node is solved when it is made, and waits among the open nodes until its turn comes to divide.
Floating point only says where to divide: a node closes on what `Relaxation` has proved exactly.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from math import ceil, floor
from typing import NamedTuple

from cpviz.engine.heuristics.choice import ROOT, Decision
from cpviz.engine.run_context import RunContext
from cpviz.engine.search.lp.relaxation import Estimate, Relaxation
from cpviz.engine.signals import Stop
from cpviz.model.domain import Domain
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.notes import MILLION, Doubt, RelaxedOptimum, Unconfirmed
from cpviz.trace.records.rows import OpenNode

PSEUDO_CODE = """
solve(node):                                        @enter @iteration @decide
  solve its linear relaxation                       @infer
  close it if infeasible, or no better than the best  @fail
  if its optimum is integral: a new best            @solution @incumbent
  else: it is open, on a fractional x = v           @branch @open nodes
  with no exact proof, it stays open on some x      @unconfirmed
solve(root)
while a node is open: take the next one             @resume @forget
  if it is no better than the best: close it        @skip
  else: solve(x ≤ ⌊v⌋); solve(x ≥ ⌈v⌉)
  the bound is the weakest of the open nodes'       @proved
"""

_TOLERANCE = 1e-6


class _WaitingNode(NamedTuple):
    node: int
    depth: int
    domains: list[Domain]
    # Costs: the objective, negated if it is maximised. No solution below costs less than `bound`.
    cost: float
    bound: int
    alternatives: tuple[Decision, Decision]


class _NodeBound(NamedTuple):
    bound: int
    node: int


class NodeOrder(NamedTuple):
    summary: str
    # The open node with the least key goes first.
    key: Callable[[_WaitingNode], tuple[float, ...]]


NODE_ORDERS = {
    "best": NodeOrder("the node with the best bound", lambda n: (round(n.cost, 6), n.node)),
    "depth": NodeOrder("the deepest node", lambda n: (-n.depth, n.node)),
    "breadth": NodeOrder("the oldest node", lambda n: (n.node,)),
}


class LinearSearch:
    """The algorithm of the method. It keeps its own nodes, and uses no propagators."""

    pseudo_code = PSEUDO_CODE

    def prepare(self, run: RunContext) -> Callable[[], bool]:
        return lambda: _BranchAndBound(run).run()


class _BranchAndBound:
    def __init__(self, run: RunContext) -> None:
        self._options, self._solver, self._solutions = run.options, run.solver, run.solutions
        self._model, self._recorder = run.model, run.solver.recorder
        self._sign, self._emit = run.solutions.sign, run.solver.recorder.emit
        self._relaxation = Relaxation(self._model)
        self._open: list[tuple[tuple[float, ...], _WaitingNode]] = []
        # A heap of the open nodes' bounds. A closed node's is dropped when it comes to the top.
        self._bounds: list[_NodeBound] = []
        self._closed: set[int] = set()
        self._proved: int | None = None

    def run(self) -> bool:
        self._solve(None, ROOT)
        self._prove()
        while self._open:
            _, taken = heappop(self._open)
            self._solver.delete_row(OpenNode, taken.node)
            self._emit((codes.RESUME, taken.node, 0, 0))
            if self._is_beaten(taken.bound):
                self._close_unexplored(taken)
            else:
                for decision in taken.alternatives:
                    self._solve(taken, decision)
            self._closed.add(taken.node)
            self._prove()
        return True

    def _solve(self, parent: _WaitingNode | None, decision: Decision) -> None:
        node, depth, domains = self._enter(parent, decision)
        estimate = self._relaxation.solve(domains)
        self._solver.stats.propagations += 1
        if estimate is None:
            self._fail(codes.BY_RELAXATION, NodeStatus.FAILURE)
            return
        bound = max(estimate.bound, parent.bound) if parent else estimate.bound
        values, cost = estimate.values, float(bound)
        point = None if values is None else _nearby_point(values, domains)
        is_solved = point is not None and self._reaches(point, bound)
        if values is not None:
            cost = bound if is_solved else self._relaxation.cost(values)
            optimum = RelaxedOptimum(
                _millionths(self._sign * cost), tuple([round(value * MILLION) for value in values])
            )
            self._solver.record_note(optimum, codes.BY_RELAXATION)
        if self._is_beaten(bound):
            self._fail(codes.BY_BOUND, NodeStatus.BOUNDED)
        elif point is not None and is_solved:
            self._accept(point, domains)
        else:
            if (doubt := self._doubt(estimate, point, bound)) is not None:
                note = Unconfirmed(doubt, self._sign * bound)
                self._solver.record_note(note, codes.BY_RELAXATION)
                cost = bound
            self._leave_open(
                _WaitingNode(node, depth, domains, cost, bound, _divide(values, domains))
            )

    def _doubt(self, estimate: Estimate, point: list[int] | None, bound: int) -> Doubt | None:
        """What floating point says of a node that stays open, and exact arithmetic does not."""
        if estimate.values is None:
            return Doubt.SEEMS_INFEASIBLE if estimate.seems_infeasible else Doubt.NO_ANSWER
        if point is not None:
            return Doubt.SEEMS_OPTIMAL if self._holds(point) else Doubt.SEEMS_A_SOLUTION
        cost = self._relaxation.cost(estimate.values)
        return Doubt.SEEMS_WORSE if cost - bound > _TOLERANCE + 1e-9 * abs(cost) else None

    def _leave_open(self, waiting: _WaitingNode) -> None:
        self._emit((codes.BRANCH, waiting.alternatives[0].variable, 2, 0))
        self._recorder.close_node(NodeStatus.BRANCH, sum(domain.size for domain in waiting.domains))
        heappush(self._open, (NODE_ORDERS[self._options.node_order].key(waiting), waiting))
        heappush(self._bounds, _NodeBound(waiting.bound, waiting.node))
        self._solver.record_row(OpenNode(_millionths(self._sign * waiting.cost)), waiting.node)

    def _reaches(self, point: list[int], bound: int) -> bool:
        """Whether this is a solution, and the node holds no better one."""
        goal = self._model.objective
        return self._holds(point) and (
            not goal or self._sign * goal.expression.value(point) <= bound
        )

    def _holds(self, point: list[int]) -> bool:
        return all(constraint.condition.value(point) for constraint in self._model.constraints)

    def _accept(self, point: list[int], domains: list[Domain]) -> None:
        for index in (i for i, domain in enumerate(domains) if domain.size > 1):
            self._emit((codes.FIX, index, point[index], codes.BY_RELAXATION))
        self._solutions.accept(tuple(point))
        self._recorder.close_node(NodeStatus.SOLUTION)
        self._solutions.stop_if_enough(self._options)
        self._solutions.demand_better()

    def _enter(
        self, parent: _WaitingNode | None, decision: Decision
    ) -> tuple[int, int, list[Domain]]:
        stats, node = self._solver.stats, self._recorder.node_count
        if stats.nodes == self._options.node_limit:
            raise Stop("node limit")
        self._solver.pulse()
        above, depth = (parent.node, parent.depth + 1) if parent else (codes.NONE, 0)
        stats.nodes, stats.depth = stats.nodes + 1, max(stats.depth, depth)
        self._emit((codes.ENTER, node, above, depth))
        self._recorder.add_node(NodeStatus.OPEN, above, depth, decision)
        if not parent:
            return node, depth, [x.domain for x in self._model.variables]
        (_, index, relation, value), domains = decision, list(parent.domains)
        is_below = relation == codes.AT_MOST
        domains[index] = (
            domains[index].at_most(value) if is_below else domains[index].at_least(value)
        )
        self._emit((codes.DECIDE, index, value, relation))
        self._emit(
            (codes.LOWER_MAX if is_below else codes.RAISE_MIN, index, value, codes.BY_DECISION)
        )
        return node, depth, domains

    def _is_beaten(self, bound: int) -> bool:
        return self._solutions.best is not None and bound >= self._sign * self._solutions.best

    def _fail(self, cause: int, status: NodeStatus) -> None:
        self._solver.stats.failures += 1
        self._emit((codes.FAIL, cause, codes.NONE, 0))
        self._recorder.close_node(status)

    def _close_unexplored(self, taken: _WaitingNode) -> None:
        reason = f"the bound of {self._sign * taken.bound} is no better than {self._solutions.best}"
        self._emit((codes.SKIP, taken.node, 2, self._recorder.string(reason)))
        for decision in taken.alternatives:
            self._recorder.add_node(NodeStatus.SKIPPED, taken.node, taken.depth + 1, decision)

    def _prove(self) -> None:
        while self._bounds and self._bounds[0].node in self._closed:
            self._closed.remove(heappop(self._bounds).node)
        costs = [self._bounds[0].bound] if self._bounds else []
        if self._solutions.best is not None:
            costs.append(self._sign * self._solutions.best)
        least = min(costs, default=None)
        if self._model.objective and least is not None and least != self._proved:
            self._proved = least
            self._solutions.prove(self._sign * least)


def _gap(value: float, domain: Domain) -> float:
    """How far it is to the nearest value of the domain."""
    return min(value - domain.at_most(floor(value)).max, domain.at_least(ceil(value)).min - value)


def _nearby_point(values: list[float], domains: list[Domain]) -> list[int] | None:
    """The optimum in whole numbers, if it looks integral."""
    is_near = all(gap < _TOLERANCE for gap in map(_gap, values, domains))
    return [round(value) for value in values] if is_near else None


def _divide(values: list[float] | None, domains: list[Domain]) -> tuple[Decision, Decision]:
    """At the value that is farthest from its domain. If none is off, the widest range is halved."""
    gaps = list(map(_gap, values or (), domains))
    if values and (fractional := [i for i, gap in enumerate(gaps) if gap >= _TOLERANCE]):
        index = max(fractional, key=lambda i: round(gaps[i], 6))
        cut = floor(values[index])
    else:
        index = max(range(len(domains)), key=lambda i: domains[i].max - domains[i].min)
        cut = (domains[index].min + domains[index].max) // 2
    return Decision(0, index, codes.AT_MOST, cut), Decision(1, index, codes.AT_LEAST, cut + 1)


def _millionths(number: float) -> int:
    return round(number * MILLION)
