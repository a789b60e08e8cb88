"""The problem in words, for the window, slides and worksheets."""

from itertools import groupby

from cpviz.model.analysis.soft import as_stated
from cpviz.model.constraints.soft import SEMIRINGS, Valuation
from cpviz.model.expressions import BoolVariable, Variable
from cpviz.model.model import Model
from cpviz.words import count, listing

# More than this is counted, and not spelt out.
_MOST_GROUPS, _MOST_CONSTRAINTS, _LONGEST_LIST, _LONGEST_FORMULA = 4, 6, 200, 60


def problem_statement(model: Model) -> str:
    """A few sentences of plain text: the model's own description, or else one made from it.

    Empty only if nothing is known of the model, as when another solver has sent just its tree.
    """
    statement = model.description or _made_from(as_stated(model))
    if model.objective and isinstance(soft := model.objective.expression, Valuation):
        aim = f"{_verb(model).lower()}s the {SEMIRINGS[soft.semiring].objective}"
        statement += f" This run may break constraints, and {aim}."
    return statement


def _made_from(model: Model) -> str:
    if not model.own_variables:
        return ""
    statement = f"Find values for {_variables(model)}{_constraints(model)}."
    if goal := model.objective:
        formula = str(goal.expression)
        is_told = formula != goal.name and len(formula) <= _LONGEST_FORMULA
        if is_told and not model.flattening.introduced:
            return f"{statement} {_verb(model)} {goal.name} = {formula}."
        return f"{statement} {_verb(model)} {goal.name}."
    return statement


def _verb(model: Model) -> str:
    return "Maximise" if model.objective and model.objective.maximize else "Minimise"


def _variables(model: Model) -> str:
    """`A and B in 1..3; C in 2..5`, or only how many there are."""
    variables = model.own_variables
    groups = []
    for (array, values), group in groupby(variables, lambda x: (_array(x), _values(x))):
        names = [x.name for x in group]
        if len(names) > (3 if array else 8):
            groups.append(f"{count(len(names), 'variable')} ({names[0]} … {names[-1]}) in {values}")
        else:
            groups.append(f"{listing(names, most=8)} in {values}")
        if len(groups) > _MOST_GROUPS:
            break
    text = "; ".join(groups)
    if len(groups) > _MOST_GROUPS or len(text) > _LONGEST_LIST:
        return count(len(variables), "variable")
    return text


def _array(x: Variable) -> str:
    """The `q` of `q[3]`. Empty for a name with no index."""
    return x.name.partition("[")[0] if x.name.endswith("]") else ""


def _values(x: Variable) -> str:
    if isinstance(x, BoolVariable):
        return "{false, true}"
    text = x.domain.text(x.labels, 8)
    return f"{{{text}}}" if x.domain.size == 1 else text


def _constraints(model: Model) -> str:
    constraints = model.constraints
    if not constraints:
        return ""
    is_plain = not model.flattening.introduced and not any(c.softness for c in constraints)
    if is_plain and len(constraints) <= _MOST_CONSTRAINTS:
        text = "; ".join(str(c.condition) for c in constraints)
        if len(text) <= _LONGEST_LIST:
            return f", such that {text}"
    return f", subject to {count(len(constraints), 'constraint')}"
