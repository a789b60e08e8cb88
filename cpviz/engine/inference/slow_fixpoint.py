"""What is done when propagators keep waking each other, and the bounds only creep."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from time import monotonic
from typing import NamedTuple

from cpviz.engine.inference import cycles
from cpviz.engine.inference.base import Inference
from cpviz.engine.propagator import BasePropagator
from cpviz.engine.signals import Failure
from cpviz.engine.solver import FIRST_BATCH
from cpviz.engine.variable import SolverVariable
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import codes
from cpviz.trace.records.notes import (
    CycleLink,
    InequalityCycle,
    SlowPropagation,
    slow_propagation_text,
)

# A cycle through a variable that spans no more than this soon fails by itself, in plain view.
MAX_STEPPED_SPAN = 1000
# So many prunings by one propagator, in one batch, make it a suspect. So many more are reported.
_REPEATED, _TOO_SLOW = 16, 2000
_STEPS_PER_PRUNING = 4
_SECONDS_BEFORE_WARNING = 1


class _CycleStep(NamedTuple):
    """An inequality of a cycle, by the term that it leads from."""

    term: cycles.ScaledVariable
    propagator: BasePropagator


class SlowFixpoints:
    """Is shown the calls that prune in a long fixpoint, a batch at a time.

    If the propagators that come again and again form a contradictory cycle, the node fails at once.
    If they go on for another reason, they are named: in the trace, in `notice`, and in the log.
    """

    def __init__(self, inference: Inference) -> None:
        self._inference, self._solver = inference, inference.solver
        # As they were at the end of the batch before.
        self._bounds: dict[SolverVariable, tuple[int, int]] = {}
        self._notice, self._node, self._since = "", 0, 0.0
        self._has_warned = False

    @property
    def notice(self) -> str:
        """Empty unless propagation is that slow now."""
        is_current = self._node == self._solver.stats.nodes and self._solver.has_queued
        return self._notice if is_current else ""

    def examine(self, batch: Sequence[BasePropagator]) -> None:
        if len(batch) == FIRST_BATCH:
            self._notice = ""
        counts = Counter(batch)
        if not (suspects := [p for p, times in counts.items() if times >= _REPEATED]):
            return
        if cycle := self._find_cycle(suspects, len(batch)):
            self._fail(cycle)
        # On a long lap each propagator has few turns, so the longest batch is reported too.
        if max(counts.values()) >= _TOO_SLOW or len(batch) == self._solver.longest_batch:
            self._report(suspects)

    def _find_cycle(
        self, suspects: list[BasePropagator], effort: int
    ) -> list[cycles.InequalityEdge]:
        variables = (self._solver.variables[index] for p in suspects for index in p.scope)
        bounds = {x: (x.min, x.max) for x in variables if x.max - x.min > MAX_STEPPED_SPAN}
        moving = {x for x, ends in bounds.items() if ends != self._bounds.get(x)}
        self._bounds = bounds
        if not moving:
            return []
        edges = [e for p in suspects for e in cycles.edges_of(p, moving.__contains__, effort)]
        return cycles.positive_cycle(edges, _STEPS_PER_PRUNING * (effort + len(edges)))

    def _fail(self, cycle: list[cycles.InequalityEdge]) -> None:
        steps = [_CycleStep(edge.tail, edge.propagator) for edge in cycle]
        # A cycle of negated terms reads better backwards, where it is one of the plain terms.
        if all(step.term.factor < 0 for step in steps):
            steps = [
                _CycleStep(e.head._replace(factor=-e.head.factor), e.propagator)
                for e in cycle[::-1]
            ]
        first = min(steps, key=lambda step: (step.term.factor < 0, step.propagator.number))
        start = steps.index(first)
        steps = steps[start:] + steps[:start]

        excess = min(sum(edge.gap for edge in cycle), MAX_MAGNITUDE)
        links = tuple(CycleLink(step.term.variable.index, step.propagator.number) for step in steps)
        causes = {step.propagator.cause for step in steps}
        self._solver.cause = cause = causes.pop() if len(causes) == 1 else codes.BY_CONSISTENCY
        self._solver.record_note(InequalityCycle(first.term.factor, excess, links), cause)
        if blame := self._inference.blame:
            blame.scope = [index for step in steps for index in step.propagator.scope]
        raise Failure

    def _report(self, suspects: Iterable[BasePropagator]) -> None:
        if not self._notice:
            causes = sorted({propagator.cause for propagator in suspects})
            self._solver.record_note(SlowPropagation(tuple(causes)), codes.BY_CONSISTENCY)
            self._notice = slow_propagation_text([self._name(cause) for cause in causes])
            self._node, self._since = self._solver.stats.nodes, monotonic()
        if not self._has_warned and monotonic() - self._since > _SECONDS_BEFORE_WARNING:
            self._has_warned = True
            printable = "".join(c if c.isprintable() else "?" for c in self._notice)
            logging.getLogger("cpviz").warning("%s", printable)

    def _name(self, cause: int) -> str:
        model = self._inference.model
        return f"“{model.constraints[cause].name}”" if cause >= 0 else "the objective"
