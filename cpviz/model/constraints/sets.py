"""A set of elements to be decided, as one condition for each element that it may hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NoReturn

from cpviz.errors import ModelError
from cpviz.model.expressions import And, Condition, Expression, Or, Sum
from cpviz.model.lists import as_list, integer, keys_if_mapping

Member = int | str
_TRUE, _FALSE = And(()), Or(())


def member_of(element: object) -> Member:
    return element if isinstance(element, str) else integer(element, "An element")


class SetExpression:
    """Takes `& | -` and `== != <= >=` as Python's sets do, with other sets or with plain ones."""

    __hash__ = object.__hash__

    def __init__(self, members: Mapping[Member, Condition]) -> None:
        self.members = dict(members)

    @property
    def size(self) -> Expression:
        return sum(self.members.values(), Sum.of(0))

    def contains(self, element: Member | Expression) -> Condition:
        if not isinstance(element, Expression):
            return self.members.get(member_of(element), _FALSE)
        labels = element.known_labels().values()
        known = (member for member in self.members if isinstance(member, int) or member in labels)
        return Or(tuple((element == member) & self.members[member] for member in known))

    def __and__(self, other: SetExpression | Iterable[Member]) -> SetExpression:
        return self._combine(other, lambda a, b: a & b)

    def __or__(self, other: SetExpression | Iterable[Member]) -> SetExpression:
        return self._combine(other, lambda a, b: a | b)

    def __sub__(self, other: SetExpression | Iterable[Member]) -> SetExpression:
        return self._combine(other, lambda a, b: a & ~b)

    def __rsub__(self, other: Iterable[Member]) -> SetExpression:
        return self._combine(other, lambda a, b: b & ~a)

    __rand__, __ror__ = __and__, __or__

    def __le__(self, other: SetExpression | Iterable[Member]) -> Condition:
        return self._for_all(other, lambda a, b: ~a | b)

    def __ge__(self, other: SetExpression | Iterable[Member]) -> Condition:
        return self._for_all(other, lambda a, b: a | ~b)

    def __eq__(self, other: SetExpression | Iterable[Member]) -> Condition:  # type: ignore[override]
        return self._for_all(other, lambda a, b: a == b)

    def __ne__(self, other: SetExpression | Iterable[Member]) -> Condition:  # type: ignore[override]
        return Or(tuple(self._combine(other, lambda a, b: a != b).members.values()))

    def __contains__(self, element: object) -> NoReturn:
        raise ModelError("Only the search can tell what is in this set. Write s.contains(x).")

    def __len__(self) -> NoReturn:
        raise ModelError("Only the search can tell how large this set is. Write s.size.")

    def _for_all(
        self,
        other: SetExpression | Iterable[Member],
        test: Callable[[Condition, Condition], Condition],
    ) -> Condition:
        return And(tuple(self._combine(other, test).members.values()))

    def _combine(
        self,
        other: SetExpression | Iterable[Member],
        join: Callable[[Condition, Condition], Condition],
    ) -> SetExpression:
        if not isinstance(other, SetExpression):
            if not isinstance(other, Iterable) or isinstance(other, str):
                raise ModelError(
                    f"A set goes with another set, such as {{1, 2}}, not with {other!r}."
                )
            # Sorted, since the order of a set of strings differs from one run to the next.
            plain = map(member_of, as_list(keys_if_mapping(other), "A set", in_order=False))
            other = SetExpression(dict.fromkeys(sorted(plain, key=str), _TRUE))
        elements = self.members | other.members
        return SetExpression({e: join(self.contains(e), other.contains(e)) for e in elements})
