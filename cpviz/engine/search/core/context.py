"""The search tree. A method says where to go; this does the going, counting and recording."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from cpviz.engine.heuristics.brancher import Brancher
from cpviz.engine.heuristics.choice import ROOT, Choice, Decision
from cpviz.engine.inference.base import Inference
from cpviz.engine.search.core import recursion
from cpviz.engine.search.core.frame import Frame
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.steering import Steering
from cpviz.engine.signals import Failure, Restart, Stop
from cpviz.engine.solutions import Solutions, Values
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import codes, tables
from cpviz.trace.nodes import NodeStatus

if TYPE_CHECKING:
    from cpviz.engine.options import Options

T = TypeVar("T")

# As plain numbers, which are much quicker to come by than the members of an enum.
_OPEN, _BRANCH, _FAILURE, _BOUNDED = map(
    int, (NodeStatus.OPEN, NodeStatus.BRANCH, NodeStatus.FAILURE, NodeStatus.BOUNDED)
)


class SearchContext:
    def __init__(self, inference: Inference, solutions: Solutions, options: Options) -> None:
        self.inference = inference
        self.solutions = solutions
        self.options = options
        self.brancher = Brancher(inference, solutions, options)
        self.solver = inference.solver
        self.path: list[Frame] = []
        # How many times alternatives were cut off, and skipped, since the root.
        self.cut_offs = self.skips = 0
        # What a search that is run again and again may ask of each run.
        self.failure_limit: int | None = None
        self.ends_at_a_solution = False
        # Called after each solution that the search goes on from.
        self.after_solution: Callable[[], None] = lambda: None
        self.frozen: Mapping[int, int] = {}
        # Then the bound prunes nothing. A full assignment that misses it fails, and is noted here.
        self.tests_the_bound_last = False
        self.refused: Values = ()
        # Runs first at each root.
        self.preprocess: Callable[[], None] = lambda: None
        # The user's moves, which lead from the root to where the method takes over.
        self.steering: Steering | None = None
        self._recorder = self.solver.recorder
        self._emit = self._recorder.emit
        self._own_count = len(inference.model.variables)
        self._values_at_first = sum(x.domain.size for x in inference.model.variables)
        self._titles: list[str] = []
        self._iterations = self._failures = 0
        if options.branching == "custom" or options.steer is not None:
            # A user's alternatives may overlap.
            solutions.expect_repeats()

    @property
    def depth(self) -> int:
        return len(self.path) - 1

    @contextmanager
    def iteration(self, title: str) -> Iterator[None]:
        """Each tree searched inside this stands on its own, under this title."""
        self.solutions.expect_repeats()
        self._titles.append(title)
        try:
            yield
        finally:
            self._titles.pop()

    def search(self, explore: Recursive[T]) -> T | None:
        """Enter the root and, unless it fails, run `explore` from there."""
        self.cut_offs = self.skips = self._failures = 0
        if self._titles:
            self._announce_iteration()
        try:
            is_open = self.steering.perform(self) if self.steering else self.enter(ROOT)
            result = recursion.run(explore) if is_open else None
        except Restart as abandon:
            if not abandon.has_solution:
                self.cut_off_all("the failure limit is reached")
            self.unwind()
            raise
        self.unwind()
        return result

    def enter(self, decision: Decision) -> bool:
        """Go down to a new node, and say whether it survives. Either way, `leave` must follow."""
        self._check_limits()
        self.solver.stats.nodes += 1
        self._open_node(decision)
        try:
            self._infer(decision)
        except Failure as failure:
            self._fail(decision, failure)
            return False
        return True

    def branch(self, on: int | None = None) -> Choice | None:
        """The alternatives at this node. None if it is a solution, which is then recorded."""
        frame, depth = self.path[-1], len(self.path) - 1
        frame.first_open = self.brancher.first_open(frame.first_open)
        is_known = self.solutions.is_known(self.inference.is_open)
        choice = None if is_known else self.brancher.choose(frame.first_open, depth, on)
        if choice is None:
            self._record_solution()
            return None
        self.inference.before_branching(choice.variable)
        frame.offer(choice)
        is_first = self._recorder.node_is_open
        self._emit((codes.BRANCH, choice.variable, choice.size, not is_first))
        if is_first:
            self._recorder.close_node(_BRANCH, self._count_values())
        return choice

    def await_decision(self) -> bool:
        """As `branch`, where the user is to choose. False at a solution, which ends nothing."""
        if self.brancher.first_open(0) == len(self.inference.model.variables):
            self._recorder.close_node(
                NodeStatus.SOLUTION if self.solutions.record() else NodeStatus.REPEAT
            )
            self.solutions.demand_better()
            return False
        self._emit((codes.BRANCH, codes.NONE, 0, False))
        self._recorder.close_node(_BRANCH, self._count_values())
        return True

    def keep(self, decision: Decision) -> None:
        """Make an earlier assignment again. It is known to hold: no node is counted or checked."""
        self.path[-1].offer(choice := Choice.of([decision[1:]]))
        self._open_node(choice[0])
        self._decide(choice[0])
        self.inference.keep(decision.variable, self.depth)
        self._emit((codes.KEEP, decision.variable, decision.value, 0))
        self._recorder.close_node(NodeStatus.KEPT, self._count_values())

    def leave(self) -> None:
        path = self.path
        self.inference.retract(len(path) - 1)
        self.solver.emit((codes.LEAVE, path.pop().node, path[-1].node if path else codes.NONE, 0))
        self.solver.state.restore()

    def unwind(self, depth: int = -1) -> None:
        while self.depth > depth:
            self.leave()

    def conflict(self) -> set[int]:
        """The depths of the decisions to blame for this node's failure, its own among them."""
        return self.inference.conflict() | {self.depth}

    def variables_at(self, depths: set[int]) -> list[int]:
        return [self.path[depth].decision.variable for depth in sorted(depths)]

    def show_conflict_set(self, conflict: set[int]) -> None:
        row = [self.path[-1].choice.variable, *self.variables_at(conflict)]
        self.solver.data(tables.CONFLICT_SET, self.depth, row)

    def backjump(self, conflict: set[int], skips: bool = True) -> None:
        """At a dead end: skip all that lies between here and the latest decision in `conflict`."""
        culprit, here = max(conflict, default=0), self.path[-1]
        if culprit == self.depth:
            return
        target = self.path[culprit - 1].node if culprit else codes.NONE
        variables = [here.choice.variable, *self.variables_at(conflict)]
        self._recorder.emit_with(codes.BACKJUMP, here.node, target, variables)
        for depth in reversed(range(culprit, self.depth)) if skips else ():
            self._mark_untried(depth, self.path[depth].untried(), NodeStatus.SKIPPED)

    def cut_off(self, reason: str, first: int = 0) -> None:
        """Give up the untried alternatives here, from rank `first` on, because of a limit."""
        self._pass_over(self.depth, self.path[-1].untried().at_least(first), codes.CUTOFF, reason)

    def skip(self, reason: str, rank: int) -> None:
        """Pass over an alternative that needs no search."""
        self._pass_over(self.depth, Domain.between(rank, rank), codes.SKIP, reason)

    def cut_off_all(self, reason: str) -> None:
        for depth in reversed(range(len(self.path))):
            self._pass_over(depth, self.path[depth].untried(), codes.CUTOFF, reason)

    def _announce_iteration(self) -> None:
        self._check_limits()
        self._iterations += 1
        title = self._recorder.string(", ".join(self._titles))
        self._emit((codes.ITERATION, self._iterations, title, self._recorder.node_count))
        if self.failure_limit:
            self.solver.data(tables.FAILURE_LIMIT, 0, [self.failure_limit])

    def _check_limits(self) -> None:
        if self.solver.stats.nodes == self.options.node_limit:
            raise Stop("node limit")
        if self._failures == self.failure_limit:
            raise Restart(has_solution=False)
        self.solver.pulse()

    def _open_node(self, decision: Decision) -> None:
        stats, node, depth = self.solver.stats, self._recorder.node_count, len(self.path)
        if depth > stats.depth:
            stats.depth = depth
        parent, first_open, drawn = codes.NONE, 0, decision
        if self.path:
            above = self.path[-1]
            above.tried.append(decision.rank)
            parent, first_open, drawn = above.node, above.first_open, above.as_drawn(decision)
        self._emit((codes.ENTER, node, parent, depth))
        self._recorder.add_node(_OPEN, parent, depth, drawn)
        self.path.append(Frame(node, decision, first_open))
        self.solver.state.save()

    def _infer(self, decision: Decision) -> None:
        bound = None if self.tests_the_bound_last else self.solutions.bound
        if decision is ROOT:
            self.preprocess()
            self.solver.cause = codes.BY_FREEZING
            for index, value in self.frozen.items():
                self.solver.variables[index].fix(value)
            self.inference.at_root(bound)
        else:
            x, assigns = self._decide(decision), decision.relation == codes.EQUAL
            self.inference.after_decision(x, assigns, len(self.path) - 1, bound)
        if self.solutions.exact:
            self.solutions.exact.fail_unless_better()
        if self.brancher.postponing:
            self.brancher.postponing.after_inference(decision)
        if self.tests_the_bound_last:
            self._test_the_bound()

    def _test_the_bound(self) -> None:
        variables = self.solver.variables[: self._own_count]
        if all(x.is_fixed for x in variables):
            self.refused = tuple(x.min for x in variables)
            self.inference.impose(self.solutions.bound)

    def _decide(self, decision: Decision) -> SolverVariable:
        _, index, relation, value = decision
        solver = self.solver
        solver.emit((codes.DECIDE, index, value, relation))
        solver.cause, x = codes.BY_DECISION, solver.variables[index]
        if relation == codes.EQUAL:
            x.fix(value)
        elif relation == codes.NOT_EQUAL:
            x.remove(value)
        elif relation == codes.AT_MOST:
            x.remove_above(value)
        elif relation == codes.AT_LEAST:
            x.remove_below(value)
        return x

    def _count_values(self) -> int:
        """The sum of the domain sizes, from the trail, so that it costs only what has changed."""
        path, variables = self.path, self.solver.variables
        left = path[-2].values_left if len(path) > 1 else self._values_at_first
        for cell, old in self.solver.state.latest_level():
            if cell.kind == codes.DOMAIN_CELL and cell.owner < self._own_count:
                left -= old[0] - variables[cell.owner].size
        path[-1].values_left = left
        return left if left < MAX_MAGNITUDE else MAX_MAGNITUDE

    def _fail(self, decision: Decision, failure: Failure) -> None:
        cause = self.solver.cause
        self.solver.clear_queue()
        self.solver.stats.failures += 1
        self._failures += 1
        self._emit((codes.FAIL, cause, failure.variable, 0))
        self._recorder.close_node(_BOUNDED if cause == codes.BY_BOUND else _FAILURE)
        self.brancher.learn(decision, cause)

    def _record_solution(self) -> None:
        is_new = self.solutions.record()
        self._recorder.close_node(NodeStatus.SOLUTION if is_new else NodeStatus.REPEAT)
        self.solutions.stop_if_enough(self.options)
        self.solutions.demand_better()
        self.after_solution()
        if self.ends_at_a_solution:
            raise Restart(has_solution=True)

    def _pass_over(self, depth: int, ranks: Domain, kind: int, reason: str) -> None:
        if ranks:
            self.cut_offs += kind == codes.CUTOFF
            self.skips += kind == codes.SKIP
            self._emit((kind, self.path[depth].node, ranks.size, self._recorder.string(reason)))
            self._mark_untried(
                depth, ranks, NodeStatus.CUTOFF if kind == codes.CUTOFF else NodeStatus.SKIPPED
            )

    def _mark_untried(self, depth: int, ranks: Domain, status: NodeStatus) -> None:
        for decision in self.path[depth].pass_over(ranks):
            self._recorder.add_node(status, self.path[depth].node, depth + 1, decision)
