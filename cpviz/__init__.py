"""A search-tree visualizer and debugger for constraint programming.

The names in `__all__` are the public interface. Every module below this one is internal.
"""

from cpviz.api import Result, Trace, open_trace, propagate, show, solve
from cpviz.errors import CpvizError, InputError, ModelError
from cpviz.model.constraints import all_different, predicate, table
from cpviz.model.expressions import Expression
from cpviz.model.functions import implies, maximum, minimum
from cpviz.model.model import Model
from cpviz.model.scheduling import cumulative, disjunctive, makespan

__all__ = [
    "CpvizError",
    "Expression",
    "InputError",
    "Model",
    "ModelError",
    "Result",
    "Trace",
    "all_different",
    "cumulative",
    "disjunctive",
    "implies",
    "makespan",
    "maximum",
    "minimum",
    "open_trace",
    "predicate",
    "propagate",
    "show",
    "solve",
    "table",
]
