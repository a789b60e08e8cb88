"""A run's propagators, built again, to be run a few at a time on facts of our choosing."""

from collections.abc import Iterable, Sequence

from cpviz.diagnose.common.facts import Fact
from cpviz.engine.builder import Builder
from cpviz.engine.inference.full import ArcConsistency, FullPropagation
from cpviz.engine.options import Options
from cpviz.engine.propagator import BasePropagator
from cpviz.engine.root import unrecorded_solver
from cpviz.engine.settings import OPTIONS
from cpviz.engine.signals import Failure, Stop
from cpviz.model.model import Model
from cpviz.model.serial import Json

# Bounds that creep could take as many calls as there are values.
_MOST_CALLS, _MORE_FOR_EACH_PROPAGATOR = 20_000, 200


class PropagationSandbox:
    """Variables and propagators have the numbers that they had in the run."""

    def __init__(self, model: Model, options: Json) -> None:
        settings = Options(**{name: options[name] for name in options.keys() & OPTIONS.keys()})
        self.solver = unrecorded_solver()
        builder = Builder(self.solver, model, settings)
        self._inference = (ArcConsistency if settings.search == "mac" else FullPropagation)(builder)
        self.pairs = builder.pairs
        self.solver.observer = self
        self._goal: Fact | None = None
        self._calls_left = 0
        for propagator in self.solver.propagators:
            propagator.active.value = 0

    def derives(
        self,
        propagators: Sequence[BasePropagator],
        facts: Iterable[Fact],
        bound: int | None,
        goal: Fact | None,
        or_fails: bool,
    ) -> bool:
        """Whether these propagators reach `goal` from the facts alone. None is a failure."""
        solver, self._goal = self.solver, goal
        self._calls_left = _MOST_CALLS + _MORE_FOR_EACH_PROPAGATOR * len(propagators)
        solver.state.save()
        try:
            for fact in facts:
                fact.impose(solver.variables)
            self._inference.impose(bound)
            for propagator in propagators:
                propagator.active.set(1)
            solver.schedule(propagators)
            solver.fixpoint()
        except Failure:
            return goal is None or or_fails or self._is_reached()
        except Stop:
            return self._is_reached()
        else:
            return self._is_reached()
        finally:
            solver.clear_queue()
            solver.state.restore()

    def before_call(self, propagator: BasePropagator) -> None:
        self._calls_left -= 1
        if self._calls_left < 0 or self._is_reached():
            propagator.is_queued = False
            raise Stop("enough")

    def after_pruning(self, propagator: BasePropagator) -> None:
        """The next call, if there is one, looks at the goal."""

    def _is_reached(self) -> bool:
        return self._goal is not None and self._goal.holds(self.solver.variables)
