"""A run's propagators, built again, to be run a few at a time on facts of our choosing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cpviz.diagnose.common.facts import Fact
from cpviz.engine.builder import Builder
from cpviz.engine.inference.full import ArcConsistency, FullPropagation
from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.propagator import BasePropagator
from cpviz.engine.root import drop_events_of
from cpviz.engine.settings import OPTIONS
from cpviz.engine.signals import Failure, Stop
from cpviz.engine.solver import Solver
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.trace.recorder import Recorder
from cpviz.trace.records.notes import Rule
from cpviz.trace.records.rectangles import RectangleRule

# Propagators that move a bound by one at a time could take as many calls as there are values.
_MOST_CALLS, _MORE_FOR_EACH_PROPAGATOR = 20_000, 200


def _numbers(rule: Rule) -> list[int]:
    """Without the names of rectangles, which each solver numbers in its own way."""
    if isinstance(rule, RectangleRule):
        subject, blocker = (each._replace(name=0) for each in (rule.subject, rule.blocker))
        rule = replace(rule, subject=subject, blocker=blocker)
    return list(rule.encode())


class _NoteTaker(Solver):
    """Keeps the rules that fire, in place of recording them."""

    fired: list[Rule]

    def record_note(self, rule: Rule, cause: int) -> None:
        self.fired.append(rule)


class PropagationSandbox:
    """A second solver for a recorded run, in which to ask what follows from what.

    It is built from the model and the options in the trace's header, so its variables and
    propagators have the numbers that they had in the run. It records nothing and never searches.
    Between experiments each domain is as it was built, and every propagator is switched off.
    `derives` makes one experiment: it imposes some facts, switches some propagators on, runs them,
    and undoes it all. Building is the costly part, so one sandbox serves many experiments.

    It is also its solver's observer. The solver calls `before_call` and `after_pruning` around
    the propagators, which lets an experiment stop as soon as its goal is reached.
    """

    def __init__(self, model: Model, options: Json) -> None:
        settings = Options(**{name: options[name] for name in options.keys() & OPTIONS.keys()})
        self.solver = _NoteTaker(Recorder())
        self.solver.fired = []
        drop_events_of(self.solver)
        builder = Builder(self.solver, model, settings)
        # Arc consistency has propagators of its own, which take each binary constraint whole.
        method = METHODS.get(str(settings.search))
        keeps_arcs = method is not None and method.inference is ArcConsistency
        self._inference = ArcConsistency(builder) if keeps_arcs else FullPropagation(builder)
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
        or_fails: bool = False,
    ) -> bool:
        """Whether these propagators reach `goal` from the facts and the objective's bound alone.

        A goal of None asks whether they fail. With `or_fails`, a failure counts for any goal.
        """
        solver, self._goal = self.solver, goal
        self._calls_left = _MOST_CALLS + _MORE_FOR_EACH_PROPAGATOR * len(propagators)
        solver.fired.clear()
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

    def has_fired(self, rule: Rule) -> bool:
        """Whether the last experiment has made this very argument, with the same numbers."""
        wanted = _numbers(rule)
        return any(
            type(each) is type(rule) and _numbers(each) == wanted for each in self.solver.fired
        )

    def before_call(self, propagator: BasePropagator) -> None:
        self._calls_left -= 1
        if self._calls_left < 0 or self._is_reached():
            propagator.is_queued = False
            raise Stop("enough")

    def after_pruning(self, propagator: BasePropagator) -> None:
        """Nothing to do: the goal is tested before the next call, or at the end."""

    def _is_reached(self) -> bool:
        return self._goal is not None and self._goal.holds(self.solver.variables)
