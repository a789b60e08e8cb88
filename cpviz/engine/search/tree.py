"""The search tree. A method says where to go; this does the going, counting and recording."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from cpviz.engine.inference.base import Inference
from cpviz.engine.search import recursion
from cpviz.engine.search.brancher import Brancher
from cpviz.engine.search.choice import ROOT, Choice, Decision
from cpviz.engine.search.recursion import Recursive
from cpviz.engine.search.solutions import Solutions
from cpviz.engine.signals import Failure, Stop
from cpviz.engine.variable import Variable
from cpviz.model.domain import Domain
from cpviz.trace import events as ev
from cpviz.trace.nodes import Mark

if TYPE_CHECKING:
    from cpviz.engine.options import Options

T = TypeVar("T")

# Untried alternatives of one node beyond this many are drawn as a single mark.
MAX_UNTRIED_MARKS = 256
_APPLY = {
    ev.EQUAL: Variable.fix,
    ev.NOT_EQUAL: Variable.remove,
    ev.AT_MOST: Variable.remove_above,
    ev.AT_LEAST: Variable.remove_below,
}


class Frame:
    """A node on the path from the root to where the search stands."""

    __slots__ = ("choice", "first_open", "node", "passed", "tried")
    choice: Choice

    def __init__(self, node: int, first_open: int) -> None:
        self.node = node
        self.first_open = first_open
        self.tried: list[int] = []
        self.passed: list[Domain] = []

    def untried(self) -> Domain:
        """The ranks of the alternatives that are neither tried, skipped nor cut off."""
        if not hasattr(self, "choice"):
            return Domain()
        ranks = Domain.between(0, self.choice.size - 1).minus(Domain.of(self.tried))
        for passed in self.passed:
            ranks = ranks.minus(passed)
        return ranks


class Tree:
    def __init__(self, inference: Inference, solutions: Solutions, options: Options) -> None:
        self.inference = inference
        self.solutions = solutions
        self.options = options
        self.brancher = Brancher(inference, options)
        self.solver = inference.solver
        self.path: list[Frame] = []
        # How many times alternatives were cut off in this iteration.
        self.cut_offs = 0
        self._recorder = self.solver.recorder
        self._emit = self.solver.emit
        self._iterations = 0
        self._solutions_wanted = options.solutions_wanted(inference.model)

    @property
    def depth(self) -> int:
        return len(self.path) - 1

    def search(self, explore: Recursive[T]) -> T | None:
        """Enter the root and, unless it fails, run `explore` from there."""
        result = recursion.run(explore) if self.enter(ROOT) else None
        self.leave()
        return result

    def begin_iteration(self, title: str) -> None:
        self._check_node_limit()
        self.solutions.expect_repeats()
        self.cut_offs = 0
        self._iterations += 1
        node = self._recorder.node_count
        self._emit((ev.ITERATION, self._iterations, self._recorder.string(title), node))

    def enter(self, decision: Decision) -> bool:
        """Go down to a new node, and say whether it survives. Either way, `leave` must follow."""
        self._check_node_limit()
        self.solver.pulse()
        self._open_node(decision)
        try:
            self._infer(decision)
        except Failure as failure:
            self._fail(decision, failure)
            return False
        return True

    def branch(self) -> Choice | None:
        """The alternatives at this node. None if it is a solution, which is then recorded."""
        frame = self.path[-1]
        frame.first_open = self.brancher.first_open(frame.first_open)
        choice = self.brancher.choose(frame.first_open)
        if choice is None:
            self._record_solution()
            return None
        frame.choice = choice
        self._emit((ev.BRANCH, choice.variable, choice.size, 0))
        self._recorder.close_node(Mark.BRANCH)
        return choice

    def leave(self) -> None:
        self.inference.retract(self.depth)
        node = self.path.pop().node
        self._emit((ev.LEAVE, node, self.path[-1].node if self.path else ev.NONE, 0))
        self.solver.state.restore()

    def conflict(self) -> set[int]:
        """The depths of the decisions to blame for this node's failure, its own among them."""
        return self.inference.conflict() | {self.depth}

    def backjump(self, conflict: set[int]) -> None:
        """At a dead end: skip all that lies between here and the latest decision in `conflict`."""
        culprit = max(conflict, default=0)
        if culprit == self.depth:
            return
        target = self.path[culprit - 1].node if culprit else ev.NONE
        variables = [self.path[depth - 1].choice.variable for depth in sorted(conflict)]
        self._recorder.emit_with(ev.BACKJUMP, self.path[-1].node, target, variables)
        for depth in reversed(range(culprit, self.depth)):
            self._mark_untried(depth, self.path[depth].untried(), Mark.SKIPPED)

    def cut_off(self, reason: str, first: int = 0) -> None:
        """Give up the untried alternatives here, from rank `first` on, because of a limit."""
        self._pass_over(self.depth, self.path[-1].untried().at_least(first), ev.CUTOFF, reason)

    def skip(self, reason: str, last: int) -> None:
        """Pass over the alternatives up to rank `last`, which need no search."""
        self._pass_over(self.depth, self.path[-1].untried().at_most(last), ev.SKIP, reason)

    def cut_off_all(self, reason: str) -> None:
        for depth in reversed(range(len(self.path))):
            self._pass_over(depth, self.path[depth].untried(), ev.CUTOFF, reason)

    def _open_node(self, decision: Decision) -> None:
        stats, node, depth = self.solver.stats, self._recorder.node_count, len(self.path)
        stats.nodes += 1
        stats.depth = max(stats.depth, depth)
        parent, first_open = ev.NONE, 0
        if self.path:
            above = self.path[-1]
            above.tried.append(decision.rank)
            parent, first_open = above.node, above.first_open
        self._emit((ev.ENTER, node, parent, depth))
        self._recorder.add_node(Mark.OPEN, parent, depth, decision)
        self.path.append(Frame(node, first_open))
        self.solver.state.save()

    def _infer(self, decision: Decision) -> None:
        bound = self.solutions.bound
        if decision is ROOT:
            self.inference.at_root(bound)
            return
        _, index, relation, value = decision
        x = self.solver.variables[index]
        self._emit((ev.DECIDE, index, value, relation))
        self.solver.cause = ev.BY_DECISION
        _APPLY[relation](x, value)
        self.inference.after_decision(x, relation == ev.EQUAL, self.depth, bound)

    def _fail(self, decision: Decision, failure: Failure) -> None:
        cause = self.solver.cause
        self.solver.clear_queue()
        self.solver.stats.failures += 1
        self._emit((ev.FAIL, cause, failure.variable, 0))
        self._recorder.close_node(Mark.BOUNDED if cause == ev.BY_BOUND else Mark.FAILURE)
        if decision is not ROOT:
            self.brancher.conflicts.record(self.solver.variables[decision.variable])

    def _record_solution(self) -> None:
        is_new = self.solutions.record()
        self._recorder.close_node(Mark.SOLUTION if is_new else Mark.REPEAT)
        if self.solver.stats.solutions == self._solutions_wanted:
            reason = "solution limit" if self.options.solution_limit else "first solution"
            raise Stop(reason, interrupts=False)
        self.solutions.demand_better()

    def _check_node_limit(self) -> None:
        if self.solver.stats.nodes == self.options.node_limit:
            raise Stop("node limit")

    def _pass_over(self, depth: int, ranks: Domain, kind: int, reason: str) -> None:
        if ranks:
            self.cut_offs += kind == ev.CUTOFF
            self._emit((kind, self.path[depth].node, ranks.size, self._recorder.string(reason)))
            self._mark_untried(depth, ranks, Mark.CUTOFF if kind == ev.CUTOFF else Mark.SKIPPED)

    def _mark_untried(self, depth: int, ranks: Domain, mark: Mark) -> None:
        frame = self.path[depth]
        frame.passed.append(ranks)
        for decision in _marks(frame.choice, ranks) if ranks else ():
            self._recorder.add_node(mark, frame.node, depth + 1, decision)


def _marks(choice: Choice, ranks: Domain) -> Iterable[Decision]:
    yield from (choice[rank] for rank in islice(ranks, MAX_UNTRIED_MARKS))
    if (others := ranks.size - MAX_UNTRIED_MARKS) > 0:
        yield Decision(ranks[MAX_UNTRIED_MARKS], choice.variable, ev.OTHERS, others)
