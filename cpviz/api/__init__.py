"""What Python programs call: solve a model, read a trace, open the window."""

from cpviz.api.debugging import check, consistency, unsat_core
from cpviz.api.solving import Result, propagate, solve
from cpviz.api.traces import Trace, open_trace
from cpviz.api.window import show
from cpviz.engine.propagators.user_defined import Propagator

__all__ = [
    "Propagator",
    "Result",
    "Trace",
    "check",
    "consistency",
    "open_trace",
    "propagate",
    "show",
    "solve",
    "unsat_core",
]
