"""Asks a model's own branching function, and checks its answer."""

from collections.abc import Iterable, Iterator

from cpviz.engine.heuristics.choice import RELATIONS, Alternative, Choice
from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.errors import ModelError
from cpviz.model.building.search_hints import Brancher
from cpviz.model.domain import Domain
from cpviz.model.expressions import Comparison, Sum, Variable
from cpviz.model.labels.numerals import has_numerals, not_numbers
from cpviz.model.labels.values import label_number, label_value
from cpviz.trace import codes


class _LabelledDomain(Domain):
    """Its values also equal their labels, and `"red" in domain` can be asked."""

    def __init__(self, domain: Domain, x: Variable) -> None:
        super().__init__(domain.ranges, domain.size)
        self._lists = x.label_lists()

    @property
    def min(self) -> int:
        return label_value(self._lists, super().min)

    @property
    def max(self) -> int:
        return label_value(self._lists, super().max)

    def __contains__(self, value: int | str) -> bool:
        return super().__contains__(label_number(self._lists, value))

    def __iter__(self) -> Iterator[int]:
        return (label_value(self._lists, value) for value in super().__iter__())

    def __reversed__(self) -> Iterator[int]:
        return (label_value(self._lists, value) for value in super().__reversed__())

    def __getitem__(self, rank: int) -> int:
        return label_value(self._lists, super().__getitem__(rank))


def ask(function: Brancher, context: HeuristicContext) -> Choice | None:
    def domain_of(x: Variable) -> Domain:
        values = context.variables[x.index].ascending()
        domain = values if isinstance(values, Domain) else Domain.of(values)
        return _LabelledDomain(domain, x) if x.label_list else domain

    answer = function(domain_of)
    if answer is None:
        return None
    name = getattr(function, "__name__", "the branching function")
    if not isinstance(answer, Iterable) or not (alternatives := list(answer)):
        raise ModelError(
            f"{name} returned {answer!r}. Return a list such as [x == 2, x != 2], "
            "or None when it has nothing to decide."
        )
    return Choice.of([_alternative(context, name, item) for item in alternatives])


def _alternative(context: HeuristicContext, name: str, item: object) -> Alternative:
    match item:
        case Comparison(Variable() as left, sign, Sum(terms=()) as right) if (
            left.index < len(context.model.variables)
            and context.model.variables[left.index] is left
        ):
            relation, shift = RELATIONS[sign]
        case _:
            raise ModelError(
                f"{name} offered {item!r}. An alternative compares one of the model's variables "
                "with a number, as in x <= 3."
            )
    is_out_of_range = not left.domain.min <= right.constant <= left.domain.max
    if is_out_of_range and not right.label_lists() and has_numerals(left.labels.items()):
        raise ModelError(f"{name} offered {item}, but {not_numbers(left.label_list)}")
    x, value = context.variables[left.index], right.constant + shift
    changes_nothing = {
        codes.EQUAL: not context.is_open(x) and value in x,
        codes.NOT_EQUAL: value not in x,
        codes.AT_MOST: value >= x.max,
        codes.AT_LEAST: value <= x.min,
    }
    if changes_nothing[relation]:
        raise ModelError(f"{name} offered {item}, which holds already: the search would never end.")
    return x.index, relation, value
