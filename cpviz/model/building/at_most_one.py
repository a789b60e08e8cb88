"""The ways to write "at most one of these Booleans holds" as clauses."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import isqrt

from cpviz.model.building.statements import ModelStatements
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import EMPTY, Grid


def _pairwise(m: ModelStatements, xs: Sequence[Variable], name: str) -> Grid:
    for a, b in combinations(xs, 2):
        m.add(~a | ~b)
    return Grid((_indices(xs),), 0, ("input",))


def _sequential(m: ModelStatements, xs: Sequence[Variable], name: str) -> Grid:
    """Sinz, 2005. `seen[i]` holds if one of the first i + 1 inputs does."""
    seen = m.bool_vars(f"{name}.seen", max(len(xs) - 1, 0))
    for i, flag in enumerate(seen):
        m.add(~xs[i] | flag)
        m.add(~flag | ~xs[i + 1])
        if i:
            m.add(~seen[i - 1] | flag)
    return Grid((_indices(xs), _indices(seen)), 0, ("input", "seen"))


def _product(
    m: ModelStatements, xs: Sequence[Variable], name: str, is_recursive: bool = False
) -> Grid:
    """Chen, 2010. An input makes its row and its column true, and at most one of each may be."""
    width = isqrt(max(len(xs), 1) - 1) + 1
    rows = [xs[start : start + width] for start in range(0, len(xs), width)]
    us, vs = m.bool_vars(f"{name}.row", len(rows)), m.bool_vars(f"{name}.column", width)
    for u, row in zip(us, rows, strict=True):
        for v, x in zip(vs, row, strict=False):
            m.add(~x | u)
            m.add(~x | v)
    for side, flags in (("row", us), ("column", vs)):
        if is_recursive and len(flags) > 3:
            _product(m, flags, f"{name}.{side}", is_recursive)
        else:
            _pairwise(m, flags, name)
    head = EMPTY, EMPTY, *_indices(vs)
    body = ((u.index, EMPTY, *_indices(row)) for u, row in zip(us, rows, strict=True))
    return Grid((head, (), *body), 0, ("column helpers",), ("row helpers",))


def _indices(xs: Sequence[Variable]) -> tuple[int, ...]:
    return tuple(x.index for x in xs)


# Each adds its clauses to the model, and says how its variables are best laid out.
ENCODINGS: dict[str, Callable[[ModelStatements, Sequence[Variable], str], Grid]] = {
    "pairwise": _pairwise,
    "sequential": _sequential,
    "product": _product,
    "recursive": lambda m, xs, name: _product(m, xs, name, is_recursive=True),
}
