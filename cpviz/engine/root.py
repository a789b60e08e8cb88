"""Propagation alone, with no search."""

from cpviz.engine.builder import Builder
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.signals import Failure
from cpviz.engine.solver import Solver
from cpviz.engine.variable import Variable
from cpviz.model.model import Model
from cpviz.trace.recorder import Recorder
from cpviz.trace.summary import Summary


def fixpoint(model: Model) -> list[Variable] | None:
    """The model's variables once no propagator can remove more, or None if one fails."""
    recorder = Recorder()
    solver = Solver(recorder)
    solver.on_pulse = lambda: recorder.flush(Summary())
    try:
        FullPropagation(Builder(solver, model)).at_root(None)
    except Failure:
        return None
    return solver.variables[: len(model.variables)]
