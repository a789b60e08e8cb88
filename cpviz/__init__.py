"""A search-tree visualizer and debugger for constraint programming.

A first model, in which four queens must not attack each other:

    >>> import cpviz as cp
    >>> m = cp.Model("queens")
    >>> q = m.int_vars("q", 4, range(4))  # the column of the queen in each row
    >>> m.add(cp.all_different(q))
    >>> m.add(cp.all_different(q[i] + i for i in range(4)))
    >>> m.add(cp.all_different(q[i] - i for i in range(4)))
    >>> m.show_board(q)
    >>> cp.solve(m).solution
    {'q[0]': 1, 'q[1]': 3, 'q[2]': 0, 'q[3]': 2}

`cp.show(m)` opens the window, to step through that search. Go on with `help(cp.Model)` to write
models, `help(cp.solve)` to run them, and `help(cp.Trace)` to ask what a search did and why.

The names in `__all__` are the public interface. Every module below this one is internal.
"""

from cpviz.api import (
    Propagator,
    Result,
    Trace,
    check,
    consistency,
    open_trace,
    propagate,
    show,
    solve,
    unsat_core,
)
from cpviz.errors import CpvizError, InputError, ModelError
from cpviz.model.constraints.counting import among, bin_packing, gcc, nvalue, sequence
from cpviz.model.constraints.functions import implies, maximum, minimum
from cpviz.model.constraints.general import all_different, predicate, table
from cpviz.model.constraints.indexing import element
from cpviz.model.constraints.packing import no_overlap_2d
from cpviz.model.constraints.permutations import circuit, inverse
from cpviz.model.constraints.scheduling import cumulative, disjunctive, makespan
from cpviz.model.constraints.sequencing import lex_less_equal, regular, value_precede
from cpviz.model.expressions import Expression
from cpviz.model.model import Model

__all__ = [
    "CpvizError",
    "Expression",
    "InputError",
    "Model",
    "ModelError",
    "Propagator",
    "Result",
    "Trace",
    "all_different",
    "among",
    "bin_packing",
    "check",
    "circuit",
    "consistency",
    "cumulative",
    "disjunctive",
    "element",
    "gcc",
    "implies",
    "inverse",
    "lex_less_equal",
    "makespan",
    "maximum",
    "minimum",
    "no_overlap_2d",
    "nvalue",
    "open_trace",
    "predicate",
    "propagate",
    "regular",
    "sequence",
    "show",
    "solve",
    "table",
    "unsat_core",
    "value_precede",
]
