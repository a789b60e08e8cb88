"""Knows the problems that a few words and a picture state exactly.

It goes by the constraints themselves. A picture or a description proves nothing, since a model
may have one more constraint than they tell, or one fewer.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

from cpviz.model.expressions import BoolVariable, Comparison, Sum, Variable
from cpviz.model.hints.pictures import Board, Knapsack, Map, Point
from cpviz.model.model import Model
from cpviz.words import count


class Classic(NamedTuple):
    """The words that, with the model's picture and domains, take the place of its formulas."""

    # For the title of a sheet.
    subject: str
    statement: str
    # What the propagators of its constraints do.
    filtering: str


def classic_of(model: Model) -> Classic | None:
    return _queens(model) or _map(model) or _knapsack(model)


def _shown(model: Model, picture: Board | Map | Knapsack | None) -> list[Variable]:
    """The picture's variables, if they are all that the model has."""
    if picture is None or sorted(picture.variables) != list(range(len(model.variables))):
        return []
    return [model.variables[x] for x in picture.variables]


def _queens(model: Model) -> Classic | None:
    q = _shown(model, model.picture(Board))
    if len(q) < 2 or any(x.labels for x in q):
        return None
    wanted = (
        (q[i] != q[j]) & (q[i] + i != q[j] + j) & (q[i] - i != q[j] - j)
        for i, j in combinations(range(len(q)), 2)
    )
    if sorted(map(str, wanted)) != sorted(str(c.condition) for c in model.constraints):
        return None
    statement = (
        f"Place {len(q)} queens on the board, one in each row, so that no two share a column or a "
        "diagonal. Each row is a variable, and its value is the column of its queen. Each pair of "
        "rows has one constraint: their queens do not attack each other."
    )
    if any(x.domain != q[0].domain for x in q):
        statement += " No queen may stand on a black square."
    return Classic(
        count(len(q), "queen"),
        statement,
        "When a row has only one square left, remove the squares that a queen there attacks. "
        "Remove no others.",
    )


def _map(model: Model) -> Classic | None:
    picture = model.picture(Map)
    regions = _shown(model, picture)
    if not (picture and regions) or any(x.labels != regions[0].labels for x in regions):
        return None
    pairs = combinations(zip(picture.variables, picture.outlines, strict=True), 2)
    neighbours = [sorted([x, y]) for (x, one), (y, other) in pairs if _share_a_border(one, other)]
    differing = [
        sorted([c.left.index, c.right.index])
        for c in (constraint.condition for constraint in model.constraints)
        if isinstance(c, Comparison) and c.relation == "≠"
        if isinstance(c.left, Variable) and isinstance(c.right, Variable)
    ]
    if len(differing) != len(model.constraints) or sorted(differing) != sorted(neighbours):
        return None
    return Classic(
        "colouring a map",
        "Colour the map. Each region is a variable, and its value is its colour. Each pair of "
        "regions that share a stretch of border has one constraint: their colours differ.",
        "When a region has only one colour left, remove that colour from its neighbours.",
    )


def _share_a_border(one: Sequence[Point], other: Sequence[Point]) -> bool:
    """Whether two of their sides run along each other. A common corner is not enough."""
    sides = (pairwise(complex(*point) for point in [*o, o[0]]) for o in (one, other))
    for (a, b), (c, d) in product(*sides):
        if a != b:
            # Where the ends of the second side lie, if the first runs from 0 to 1.
            ends = (c - a) / (b - a), (d - a) / (b - a)
            low, high = sorted(end.real for end in ends)
            if all(abs(end.imag) < 0.01 for end in ends) and min(high, 1) - max(low, 0) > 0.01:
                return True
    return False


def plain_knapsack(model: Model) -> Knapsack | None:
    """The model's picture, if its one constraint and any objective are just what that shows."""
    bag = model.picture(Knapsack)
    items = _shown(model, bag)
    if not (bag and items) or len(model.constraints) != 1 or min(*bag.weights, *bag.values) < 1:
        return None
    fits, goal = model.constraints[0].condition, model.objective
    if not isinstance(fits, Comparison) or not all(isinstance(x, BoolVariable) for x in items):
        return None
    excess, relation = fits.against_zero()
    if relation != "≤" or not _is_sum(excess, items, bag.weights, -bag.capacity):
        return None
    if goal and not (goal.maximize and _is_sum(Sum.of(goal.expression), items, bag.values, 0)):
        return None
    return bag


def _is_sum(total: Sum, terms: Sequence[Variable], weights: Sequence[int], constant: int) -> bool:
    total = total.merged()
    found = dict(zip(map(str, total.terms), total.weights, strict=True))
    return total.constant == constant and found == dict(zip(map(str, terms), weights, strict=True))


def _knapsack(model: Model) -> Classic | None:
    if not (bag := plain_knapsack(model)):
        return None
    return Classic(
        "packing a knapsack",
        f"Pack a bag that holds a weight of {bag.capacity}. Each item is a variable: true if it is "
        "taken, and false if it is left out. The one constraint is that the items taken weigh at "
        f"most {bag.capacity} in all.",
        "Leave out each open item that does not fit in the bag with those taken.",
    )
