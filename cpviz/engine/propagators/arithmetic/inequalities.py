"""Ways to state what a propagator gives as its `inequalities`."""

from collections.abc import Sequence

from cpviz.engine.propagator import Inequality
from cpviz.engine.variable import IntVar
from cpviz.engine.views import affine


def at_least(terms: Sequence[IntVar], limit: int) -> Inequality:
    return [affine(x, -1) for x in terms], -limit


def precedes(x: IntVar, y: IntVar, gap: int = 0) -> Inequality:
    """x + gap ≤ y."""
    return [x, affine(y, -1)], -gap


def same(x: IntVar, y: IntVar) -> list[Inequality]:
    return [precedes(x, y), precedes(y, x)]
