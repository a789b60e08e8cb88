"""A model as a network of constraints on one or two variables, as the textbooks have it."""

from collections.abc import Iterator
from typing import NamedTuple

from cpviz.model.expressions import And, Condition
from cpviz.model.model import Model
from cpviz.model.statements import Constraint


class Part(NamedTuple):
    """A user's constraint, or a piece of one that has more than two variables."""

    cause: int
    condition: Condition


class NetworkEdge(NamedTuple):
    """The constraints between two variables. Edge n has the arcs `2·n`, from `x` to `y`, and `2·n +
    1`, the other way.
    """

    x: int
    y: int
    parts: list[Part]

    @property
    def causes(self) -> tuple[int, ...]:
        """The constraints that its parts come from."""
        return tuple(dict.fromkeys(part.cause for part in self.parts))


def parts(constraint: Constraint) -> Iterator[Part]:
    """A conjunction and an `all_different` come apart. Any other stays whole."""
    whole = constraint.condition
    conjuncts = And.flatten(whole) if len(whole.variables) > 2 else [whole]
    for inner in conjuncts:
        pieces = inner.pieces() if len(inner.variables) > 2 else [inner]
        yield from (Part(constraint.index, piece) for piece in pieces)


def all_parts(model: Model) -> list[Part]:
    model.numbering.check()
    return [part for constraint in model.constraints for part in parts(constraint)]


def links(model: Model, together: bool) -> list[NetworkEdge]:
    """The edges of the network. With `together`, all constraints on a pair make one edge."""
    found: dict[object, NetworkEdge] = {}
    for part in (part for part in all_parts(model) if len(part.condition.variables) == 2):
        x, y = sorted(variable.index for variable in part.condition.variables)
        key = (x, y) if together else (x, y, part.cause)
        found.setdefault(key, NetworkEdge(x, y, [])).parts.append(part)
    return list(found.values())


def why_not_binary(model: Model) -> str:
    """Why the model is no network of unary and binary constraints. Empty if it is one."""
    for constraint in model.constraints:
        for part in parts(constraint):
            if (arity := len(part.condition.variables)) > 2:
                return f"it needs binary constraints, and “{constraint.name}” has {arity} variables"
    return ""
