"""Puts a method's search inside the steering, the optimisation and the restarts of a run."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cpviz.engine.consistency.filters import FILTERS, Preprocessor
from cpviz.engine.run_context import RunContext
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import SearchFunction, TreeSearcher
from cpviz.engine.search.core.steering import Steering
from cpviz.engine.search.limited.restarts import with_restarts
from cpviz.engine.search.optimisation.modes import MODES
from cpviz.engine.signals import Stop


class TreeSearch(NamedTuple):
    """The algorithm of a method that searches trees."""

    pseudo_code: str
    search: SearchFunction

    def prepare(self, run: RunContext) -> Callable[[], bool]:
        preprocess = steering = None
        if algorithm := FILTERS.get(run.options.preprocess):
            preprocess = Preprocessor(algorithm, run)
        if run.options.steer is not None:
            steering = Steering(run.options.steer, run.named_variables)
        return partial(self._solve, TreeSearcher(run, preprocess, steering))

    def _solve(self, searcher: TreeSearcher) -> bool:
        run, steering = searcher.run, searcher.steering
        initial_bound = run.options.initial_bound
        if initial_bound is not None:
            run.solutions.try_for(initial_bound)
        if steering and not steering.hands_back:
            searcher.steer_only(steering)
            raise Stop("last move by hand", interrupts=False)

        search = partial(with_restarts, self.search, searcher)
        # Below the user's decisions lies only a part of the tree, which proves nothing.
        if run.can_refute and not steering:
            is_complete = MODES[run.options.optimize].optimise(searcher, search)
        else:
            is_complete = search(TreeRequest()) and not steering
        if initial_bound is not None and run.solutions.last is None:
            # Worse solutions may well exist, so this is no proof that there is none.
            raise Stop("initial bound")
        return is_complete
