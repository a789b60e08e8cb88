"""Starts and ends each tree of a run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, NamedTuple, TypeVar

from cpviz.engine.heuristics.brancher import Brancher
from cpviz.engine.heuristics.choice import ROOT
from cpviz.engine.run_context import RunContext
from cpviz.engine.search.core import recursion
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.steering import Steering
from cpviz.engine.signals import Restart, Stop
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.rows import FailureLimit

T = TypeVar("T")


class TreeResult(NamedTuple, Generic[T]):
    """How the search of one tree has gone."""

    # What its `explore` has returned. None if the root failed.
    value: T | None
    has_cut_off: bool
    has_skipped: bool


class TreeSearcher:
    """What all the trees of one run share: the brancher, the preprocessing and the steering.

    A method is given one, and calls `search_tree` once for each tree that it wants searched.
    """

    def __init__(
        self, run: RunContext, preprocess: Callable[[], None] | None, steering: Steering | None
    ) -> None:
        self.run = run
        self.brancher = Brancher(run)
        self._preprocess = preprocess
        # The user's moves, which lead from the root to where the method takes over.
        self.steering = steering
        self._values_at_first = sum(x.domain.size for x in run.model.variables)
        self._titles: list[str] = []
        self._iterations = 0
        if run.options.branching == "custom" or steering:
            # A user's alternatives may overlap.
            run.solutions.expect_repeats()

    @contextmanager
    def iteration(self, title: str) -> Iterator[None]:
        """Each tree that is searched inside this is shown on its own, under this title."""
        self.run.solutions.expect_repeats()
        self._titles.append(title)
        try:
            yield
        finally:
            self._titles.pop()

    def search_tree(
        self, explore: Callable[[SearchContext], Recursive[T]], request: TreeRequest
    ) -> TreeResult[T]:
        """Enter a new root and, unless it fails, run `explore` from there."""
        context = self.new_tree(request)
        if self._titles:
            context.check_limits()
            self._announce_iteration(request)
        try:
            survives = self.steering.perform(context) if self.steering else context.enter(ROOT)
            value = recursion.run(explore(context)) if survives else None
        except Restart as restart:
            if not restart.has_solution:
                context.cut_off_all("the failure limit is reached")
            context.unwind()
            raise
        except Stop as stop:
            _record_stop(context, stop)
            raise
        context.unwind()
        return TreeResult(value, context.has_cut_off, context.has_skipped)

    def steer_only(self, steering: Steering) -> None:
        """Make the user's moves, and stay where they end."""
        context = self.new_tree(TreeRequest())
        try:
            steering.perform(context)
        except Stop as stop:
            _record_stop(context, stop)
            raise

    def new_tree(self, request: TreeRequest) -> SearchContext:
        """A tree whose root has yet to be entered."""
        return SearchContext(
            self.run, self.brancher, request, self._preprocess, self._values_at_first
        )

    def _announce_iteration(self, request: TreeRequest) -> None:
        recorder = self.run.solver.recorder
        self._iterations += 1
        title = recorder.string(", ".join(self._titles))
        recorder.emit((codes.ITERATION, self._iterations, title, recorder.node_count))
        if request.failure_limit:
            self.run.solver.record_row(FailureLimit(request.failure_limit))


def _record_stop(context: SearchContext, stop: Stop) -> None:
    """Show what a search that is interrupted leaves undone."""
    if stop.interrupts:
        recorder = context.solver.recorder
        if recorder.node_is_open:
            recorder.close_node(NodeStatus.UNFINISHED)
        context.cut_off_all(f"the search ends ({stop.reason})")


# What the file of a tree search offers. It says whether it has seen all that could hold a solution.
SearchFunction = Callable[[TreeSearcher, TreeRequest], bool]
