"""Finds the few domains that fail a constraint of many variables, where its rule names none."""

from collections.abc import Sequence
from itertools import product
from math import prod

from cpviz.model.constraints.general import lacks_code
from cpviz.model.domain import Domain
from cpviz.model.expressions import Condition

# It works by trying tuples, while a person waits for the next step.
_MOST_TUPLES = 500
_MOST_VARIABLES, _MOST_NAMED = 12, 5


def few_that_fail(condition: Condition, domains: Sequence[Domain]) -> list[int]:
    """Variables whose `domains` leave no solution, even with the others as they were declared.

    Empty if they are many, or would take long to find.
    """
    if len(condition.variables) > _MOST_VARIABLES or lacks_code(condition):
        return []
    allowed = {x.index: domains[x.index] for x in condition.variables}
    if not _surely_fails(condition, allowed):
        return []
    for x in condition.variables:
        wider = allowed | {x.index: x.domain}
        if _surely_fails(condition, wider):
            allowed = wider
    needed = [x.index for x in condition.variables if allowed[x.index] != x.domain]
    return needed if len(needed) <= _MOST_NAMED else []


def _surely_fails(condition: Condition, allowed: dict[int, Domain]) -> bool:
    if prod(domain.size for domain in allowed.values()) > _MOST_TUPLES:
        return False
    tuples = (dict(zip(allowed, values, strict=True)) for values in product(*allowed.values()))
    return not any(map(condition.value, tuples))
