"""Finds the optional tasks of which exactly one takes place."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from cpviz.model.expressions import Comparison, Condition, Expression, Not, Variable


def exclusive_groups(
    presences: Mapping[int, Condition], constraints: Iterable[Condition]
) -> list[tuple[int, ...]]:
    """Groups of the keys of `presences`. None is in two groups.

    Three ways to write a choice are known: `a + b + c == 1`, `machine == 1` beside `machine == 2`,
    and `a` beside `~a`.
    """
    if not presences:
        return []
    tasks_of, by_chooser = defaultdict(list), defaultdict(list)
    for task, present in presences.items():
        tasks_of[str(present)].append(task)
        if (chooser := _chooser(present)) is not None:
            by_chooser[chooser].append(task)
    sums = (_exactly_one(constraint) for constraint in constraints)
    candidates = [[task for term in terms for task in tasks_of[str(term)]] for terms in sums]
    groups: list[tuple[int, ...]] = []
    taken: set[int] = set()
    for group in (*candidates, *by_chooser.values()):
        # Two tasks with the same presence take place together, as the steps of one route do.
        is_exclusive = len({str(presences[task]) for task in group}) == len(group)
        if len(group) > 1 and is_exclusive and taken.isdisjoint(group):
            groups.append(tuple(sorted(group)))
            taken.update(group)
    return groups


def _chooser(present: Condition) -> Variable | None:
    """The variable, if the condition holds for just one value of it."""
    if isinstance(present, Not):
        return present.operand if isinstance(present.operand, Variable) else None
    if isinstance(present, Comparison) and present.relation == "=" and not present.right.variables:
        return present.left if isinstance(present.left, Variable) else None
    return present if isinstance(present, Variable) else None


def _exactly_one(constraint: Condition) -> tuple[Expression, ...]:
    """The terms, if it says that they add up to 1."""
    if isinstance(constraint, Comparison):
        total, relation = constraint.against_zero()
        if relation == "=" and set(total.weights) == {-total.constant}:
            return total.terms
    return ()
