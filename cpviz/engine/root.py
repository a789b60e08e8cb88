"""Inference at the root alone, unrecorded and with no search."""

from collections.abc import Callable

from cpviz.engine.builder import Builder
from cpviz.engine.inference.base import Inference
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.signals import Failure
from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Range
from cpviz.model.expressions import reach
from cpviz.model.model import Model
from cpviz.trace.recorder import Recorder
from cpviz.trace.summary import Summary


def unrecorded_solver(pulse: Callable[[], None] = lambda: None) -> Solver:
    solver = Solver(Recorder())
    drop_events_of(solver, pulse)
    return solver


def drop_events_of(solver: Solver, pulse: Callable[[], None] = lambda: None) -> None:
    def drop_events() -> None:
        solver.recorder.flush(Summary())
        pulse()

    solver.on_pulse = drop_events


def fixpoint(
    model: Model, kind: type[Inference] = FullPropagation, pulse: Callable[[], None] = lambda: None
) -> list[SolverVariable] | None:
    """The model's variables once nothing more can be removed, or None on a failure."""
    solver = unrecorded_solver(pulse)
    try:
        kind(Builder(solver, model)).at_root(None)
    except Failure:
        return None
    return solver.variables[: len(model.variables)]


def objective_range(inference: Inference) -> Range | None:
    """What this kind of inference knows of the objective at the root. None if the root fails."""
    objective = inference.model.objective
    left = fixpoint(inference.model, type(inference), inference.solver.pulse)
    if objective is None or left is None:
        return None
    return reach(objective.expression, lambda x: (left[x.index].min, left[x.index].max))
