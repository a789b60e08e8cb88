"""Tells whether a model is a set of clauses, as a SAT method needs."""

from cpviz.model.expressions import And, Comparison, Condition, Not, Or, Sum, Variable
from cpviz.model.model import Model


def why_not_clauses(model: Model) -> str:
    """Why the model is no set of clauses. Empty if it is one."""
    for x in model.variables:
        if x.domain.min < 0 or x.domain.max > 1:
            return f"it needs clauses over Booleans, and {x} is in {x.domain.text(x.labels, 6)}"
    for constraint in model.constraints:
        for clause in And.flatten(constraint.condition):
            if not all(map(_is_literal, Or.flatten(clause))):
                return f"it needs clauses, and “{constraint.name}” is none"
    return ""


def _is_literal(part: Condition) -> bool:
    match part:
        case Not(operand):
            return _is_literal(operand)
        case Comparison(Variable(), _, Sum(terms=())) | Variable():
            return True
    return False
