"""The constraints that an assignment breaks."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from cpviz.model.analysis.titles import Titles
from cpviz.model.constraints.general import lacks_code
from cpviz.model.expressions import And, Comparison, Condition, Expression, Variable
from cpviz.model.model import Model
from cpviz.model.statements import Constraint
from cpviz.words import listing, shorten

# Of the parts of one constraint.
_MOST_TOLD = 3


def with_introduced(values: Mapping[int, int], model: Model) -> dict[int, int]:
    """Adds the values of the variables that a compiler has introduced, where these follow.

    Each such variable has a constraint `variable = expression` over earlier variables.
    """
    parts = (part for c in model.constraints for part in And.flatten(c.condition))
    first_introduced = len(model.own_variables)
    definitions: dict[int, list[Expression]] = {}
    for part in parts:
        match part:
            case Comparison(relation="=", left=Variable(index=index)) if index >= first_introduced:
                definitions.setdefault(index, []).append(part.right)
    extended = dict(values)
    for index in sorted(definitions):
        for expression in definitions[index]:
            if expression.variables and all(x.index in extended for x in expression.variables):
                extended.setdefault(index, int(expression.value(extended)))
    return extended


class Violation(NamedTuple):
    """A requirement that is broken, and a sentence that shows it with the values."""

    # None for a value outside its variable's domain.
    constraint: Constraint | None
    text: str


def violations(model: Model, values: Mapping[int, int]) -> list[Violation]:
    given = [(model.variables[index], value) for index, value in values.items()]
    titles = Titles(model)
    found = [
        Violation(
            None,
            f"{titles.variable(x)} cannot be {x.label(value)}: "
            f"its domain is {x.domain.text(x.labels, 8)}.",
        )
        for x, value in given
        if value not in x.domain
    ]
    # Outside its domain, a value could be a divisor of 0, or more than a predicate is ready for.
    in_domain = {x.index: value for x, value in given if value in x.domain}
    for constraint in model.constraints:
        broken = (
            _broken_text(part, in_domain)
            for part in _testable_parts(constraint, in_domain)
            if not part.value(in_domain)
        )
        texts = list(islice(broken, _MOST_TOLD + 1))
        if len(texts) > _MOST_TOLD:
            texts[-1] = "and more"
        if texts:
            needs = titles.formula("; ".join(texts))
            found.append(Violation(constraint, f"“{titles.constraint(constraint)}” needs {needs}."))
    return found


def constraints_without_code(model: Model) -> list[Constraint]:
    """Those that call the user's Python code, if the model was read from a trace and lacks it."""
    return [c for c in model.constraints if lacks_code(c.condition)]


def _testable_parts(constraint: Constraint, values: Mapping[int, int]) -> Iterator[Condition]:
    for whole in And.flatten(constraint.condition):
        for part in whole.pieces():
            if all(x.index in values for x in part.variables) and not lacks_code(part):
                yield part


def _broken_text(part: Condition, values: Mapping[int, int]) -> str:
    given = listing((f"{x.name} = {x.label(values[x.index])}" for x in part.variables), most=12)
    text = f"{shorten(str(part), 160)}, but {given}" if given else str(part)
    if isinstance(part, Comparison) and any(
        side.variables and not isinstance(side, Variable) for side in (part.left, part.right)
    ):
        text += f", which gives {int(part.left.value(values))} and {int(part.right.value(values))}"
    return text
