"""The labels of a model, such as "Mon" and "Tue": their order, and the number behind each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from cpviz.errors import ModelError
from cpviz.model.labels.graph import leads_to, topological_order
from cpviz.model.labels.numerals import has_numerals, not_numbers
from cpviz.words import listing, shorten

if TYPE_CHECKING:
    from cpviz.model.expressions import LabelConstant

Numbers = Mapping[str, int]


@dataclass(eq=False)
class LabelList:
    """The labels of a variable as the user gave them. Variables with equal lists share one."""

    labels: tuple[str, ...]
    # False for a Python set, which says nothing about order.
    is_ordered: bool
    numbering: Numbering
    # Of a list of one label: the expression for it, which all comparisons with it share.
    constant: LabelConstant | None = None

    def rises(self, numbers: Numbers) -> bool:
        return not self.is_ordered or all(numbers[a] < numbers[b] for a, b in pairwise(self.labels))

    def __str__(self) -> str:
        return listing((f'"{label}"' for label in self.labels), most=8)


class Need(Enum):
    """What a part of a model takes for granted about the numbers behind labels."""

    ORDER = auto()  # A < B
    STEPS = auto()  # A + 1 == B
    IDENTITY = auto()  # A == 0
    QUANTITY = auto()  # A <= 1, or 2 * A + B == 5
    INDEX = auto()  # element(prices, A)
    COST = auto()  # minimize(A + B)
    CODE = auto()  # predicate(f, [A]), where nobody knows what f does


class Use(NamedTuple):
    need: Need
    lists: tuple[LabelList, ...]
    # The number that is compared with. For an index, the length of the array.
    number: int | None = None


class _Family:
    """Labels that the lists link to each other, directly or through others."""

    def __init__(self, label: str) -> None:
        self.labels = [label]
        self.is_contradictory = False


class Numbering:
    """Gives each label of a model one number, so that equal labels are equal values.

    There are two candidates: the order of first appearance, and the order that all lists agree
    on. A list or a constraint that comes later can change which of them serves the model, and so
    whatever holds the number of a label asks to be told with `on_change`.
    """

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}
        self._by_number: list[str] = []
        self._first_seen: dict[str, int] = {}
        self._lists: dict[tuple[tuple[str, ...], bool], LabelList] = {}
        # For each label, those that some list has right after it.
        self._next: dict[str, set[str]] = {}
        self._families: dict[str, _Family] = {}
        # With each use, the words that lead its error.
        self._uses: dict[Use, str] = {}
        self._answers: dict[tuple[str, str, tuple[LabelList, ...]], bool] = {}
        self._listeners: list[Callable[[], None]] = []
        # Whether the numbers follow the lists and serve every use.
        self._is_settled = True

    def label(self, number: int) -> str:
        return self._by_number[number] if 0 <= number < len(self._by_number) else str(number)

    def on_change(self, listener: Callable[[], None]) -> None:
        self._listeners.append(listener)

    def add_list(self, labels: Iterable[str], is_ordered: bool = True) -> LabelList:
        key = tuple(dict.fromkeys(labels)), is_ordered
        if key in self._lists:
            return self._lists[key]
        new = self._lists[key] = LabelList(*key, self)
        self._answers.clear()
        for label in new.labels:
            if label not in self.numbers:
                self.numbers[label] = self._first_seen[label] = len(self.numbers)
                self._by_number.append(label)
                self._next[label], self._families[label] = set(), _Family(label)
        for a, b in pairwise(new.labels):
            self._join(self._families[a], self._families[b])
            if is_ordered:
                self._next[a].add(b)
        if not (self._is_settled and (new.rises(self.numbers) or self._is_contradicted(new))):
            self._choose()
        return new

    def only(self, label: str) -> LabelList:
        """A list for a known label that stands alone, as "Wed" does in `A < "Wed"`."""
        key = (label,), True
        return self._lists.setdefault(key, LabelList(*key, self))

    def add_use(self, use: Use, subject: Callable[[], str], place: str = "") -> None:
        """Raises at once if no later list could put things right, and else `check` does."""
        if use in self._uses:
            return
        if problem := self._numerals(use) or self._contradiction(use):
            raise ModelError(f"{subject()}: {problem}")
        self._uses[use] = f"{place}{subject()}"
        if self._problem(use, self.numbers) or self._unsettles(use, self.numbers):
            self._choose()

    def check(self) -> None:
        """Called before solving, when all lists are known."""
        if not self._is_settled:
            for use, subject in self._uses.items():
                if problem := self._problem(use, self.numbers):
                    raise ModelError(f"{subject}: {problem}")

    def precedes(self, a: str, b: str, lists: tuple[LabelList, ...]) -> bool:
        """For two different labels of these lists. Raises if the lists do not say."""
        if (a, b, lists) not in self._answers:
            self._answers[a, b, lists] = self._precedes(a, b, lists)
        return self._answers[a, b, lists]

    def _precedes(self, a: str, b: str, lists: tuple[LabelList, ...]) -> bool:
        if problem := self._contradiction(Use(Need.ORDER, lists)):
            raise ModelError(f"Labels are compared, but {problem}")
        links = self._links(lists)
        if leads_to(links, a, b):
            return True
        if leads_to(links, b, a):
            return False
        raise ModelError(f"Labels are compared, but {self._unordered(a, b)}")

    def _join(self, one: _Family, other: _Family) -> None:
        if one is not other:
            small, large = sorted((one, other), key=lambda family: len(family.labels))
            large.labels += small.labels
            large.is_contradictory |= small.is_contradictory
            self._families.update(dict.fromkeys(small.labels, large))

    def _is_contradicted(self, own: LabelList) -> bool:
        return self._families[own.labels[0]].is_contradictory

    def _follows_lists(self, numbers: Numbers) -> bool:
        return all(own.rises(numbers) or self._is_contradicted(own) for own in self._lists.values())

    def _choose(self) -> None:
        listed: dict[str, int] = {}
        for label in self._first_seen:
            if label not in listed:
                for member in self._in_order(self._families[label]):
                    listed[member] = len(listed)
        candidates = [self._first_seen, listed]
        if not self._follows_lists(self._first_seen):
            candidates.reverse()
        usable = [c for c in candidates if not any(self._problem(use, c) for use in self._uses)]
        chosen = min(
            usable or candidates[:1], key=lambda c: any(self._unsettles(u, c) for u in self._uses)
        )
        self._is_settled = bool(usable) and self._follows_lists(chosen)
        if chosen != self.numbers:
            self.numbers, self._by_number = dict(chosen), sorted(chosen, key=chosen.__getitem__)
            for listener in self._listeners:
                listener()

    def _in_order(self, family: _Family) -> list[str]:
        """As the lists have them. Where those say nothing or contradict, by first appearance."""
        if not family.is_contradictory:
            order = topological_order(family.labels, self._next, self._first_seen)
            if len(order) == len(family.labels):
                return order
            family.is_contradictory = True
        return sorted(family.labels, key=self._first_seen.__getitem__)

    def _links(self, lists: tuple[LabelList, ...]) -> Mapping[str, set[str]]:
        """All lists have a say, unless they contradict each other. Then only these have."""
        return _links_of(lists) if any(map(self._is_contradicted, lists)) else self._next

    def _related(self, label: str) -> tuple[LabelList, ...]:
        family = self._families[label]
        return tuple(own for own in self._lists.values() if own.labels[0] in family.labels)

    def _unordered(self, a: str, b: str) -> str:
        if self._families[a].is_contradictory:
            return _contradict(self._related(a))
        return (
            f'no list says whether "{a}" comes before "{b}". '
            "Give one variable a list of all these labels, in order."
        )

    def _numerals(self, use: Use) -> str:
        if use.need in (Need.ORDER, Need.INDEX, Need.CODE):
            return ""
        pairs = [(self.numbers[label], label) for own in use.lists for label in own.labels]
        # From "101" to "102" is one step, whichever way it is read.
        offsets = {int(text) - number if text.isdecimal() else text for number, text in pairs}
        if use.need is Need.STEPS and len(offsets) == 1:
            return ""
        # A number that is no place at all, beside "9:00" or "10kg", is meant as an amount.
        is_no_place = use.number is not None and not 0 <= use.number < len(self.numbers)
        has_amounts = any(text[:1].isdigit() and text != str(number) for number, text in pairs)
        if has_numerals(pairs) or (is_no_place and has_amounts):
            return not_numbers(use.lists[0])
        return ""

    def _contradiction(self, use: Use) -> str:
        """Among the use's own lists."""
        if use.need not in (Need.ORDER, Need.STEPS) or len(use.lists) == 1:
            return ""
        labels = _labels_of(use.lists)
        if len(topological_order(labels, _links_of(use.lists), self._first_seen)) == len(labels):
            return ""
        return _contradict(use.lists)

    def _problem(self, use: Use, numbers: Numbers) -> str:
        """Why these numbers would give the use a wrong meaning. Empty if they would not."""
        if use.need is Need.CODE:
            return ""
        for own in use.lists:
            if own.rises(numbers):
                continue
            if not self._is_contradicted(own):
                return _ambiguous(own)
            if use.need not in (Need.IDENTITY, Need.INDEX):
                return _contradict((own, *self._related(own.labels[0])))
        if use.need in (Need.ORDER, Need.STEPS):
            return self._gap_in_order(use, numbers)
        if use.need is Need.COST:
            return ""
        return next(filter(None, (self._misread(use, own, numbers) for own in use.lists)), "")

    def _gap_in_order(self, use: Use, numbers: Numbers) -> str:
        labels, links = _labels_of(use.lists), self._links(use.lists)
        labels.sort(key=numbers.__getitem__)
        if use.need is Need.STEPS:
            # Each number on the way counts as a step, so its label has to lie on the way too.
            low, high = numbers[labels[0]], numbers[labels[-1]]
            labels = sorted(numbers, key=numbers.__getitem__)[low : high + 1]
            # And each label on the way has to be counted.
            after = {b for a in labels[:-1] for b in links.get(a, ())}
            if any(leads_to(links, label, labels[-1]) for label in after - set(labels)):
                return _ambiguous(use.lists[0])
        return next(
            (self._unordered(a, b) for a, b in pairwise(labels) if not leads_to(links, a, b)), ""
        )

    def _misread(self, use: Use, own: LabelList, numbers: Numbers) -> str:
        """For a use of the numbers themselves."""
        family = self._families[own.labels[0]]
        taken = {numbers[label] for label in family.labels}
        first = min(own.labels, key=numbers.__getitem__)
        not_from_zero = (
            f'the labels of a model are numbered together, and "{first}" has the number '
            f"{numbers[first]}. Write labels in quotes, or use cp.table()."
        )
        if use.need is Need.INDEX and use.number == len(taken):
            # An entry for each label, so they stand in the order of the lists.
            places = {label: place for place, label in enumerate(self._in_order(family))}
            return "" if all(numbers[a] == places[a] for a in own.labels) else not_from_zero
        if self._has_moved(own, numbers):
            return _ambiguous(own)
        if use.number is None:
            return ""
        if use.need is Need.INDEX:
            is_past_end = any(numbers[label] >= use.number for label in own.labels)
            return not_from_zero if is_past_end and min(taken) > 0 else ""
        return not_from_zero if 0 <= use.number < max(taken) and use.number not in taken else ""

    def _has_moved(self, own: LabelList, numbers: Numbers) -> bool:
        """Away from numbers of first appearance that were in order, and so may be relied on."""
        first = self._first_seen
        was_in_order = own.rises(first) or self._is_contradicted(own)
        return was_in_order and any(numbers[label] != first[label] for label in own.labels)

    def _unsettles(self, use: Use, numbers: Numbers) -> bool:
        """Whether code or an objective that was right by first appearance gets other numbers."""
        return (
            use.need in (Need.CODE, Need.COST)
            and all(own.rises(self._first_seen) for own in use.lists)
            and any(self._has_moved(own, numbers) for own in use.lists)
        )


def _ambiguous(own: LabelList) -> str:
    return (
        f"a number could mean a place among {own}, or among the labels of all lists. "
        "Write labels in quotes, or first declare a variable that has all of them."
    )


def _contradict(lists: tuple[LabelList, ...]) -> str:
    longer = (own for own in lists if len(own.labels) > 1)
    texts = dict.fromkeys(f"[{shorten(', '.join(own.labels), 50)}]" for own in longer)
    return (
        f"the lists {listing(texts, most=4)} contradict each other, so these labels have no order. "
        "List them in one order everywhere, or use only == and !=."
    )


def _labels_of(lists: Iterable[LabelList]) -> list[str]:
    return list(dict.fromkeys(label for own in lists for label in own.labels))


def _links_of(lists: Iterable[LabelList]) -> dict[str, set[str]]:
    links: dict[str, set[str]] = {}
    for own in lists:
        if own.is_ordered:
            for a, b in pairwise(own.labels):
                links.setdefault(a, set()).add(b)
    return links
