"""The number behind each label of a model, such as "Mon" and "Tue"."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from cpviz.errors import ModelError
from cpviz.model.domain import Domain
from cpviz.model.labels.order import LabelOrder, ListedLabels, Numbers
from cpviz.model.labels.uses import Use, UseChecker


@dataclass(eq=False)
class LabelList(ListedLabels):
    """The labels of a variable, with their present numbers. Equal lists share one of these."""

    numbering: Numbering

    @cached_property
    def by_number(self) -> dict[int, str]:
        numbers = self.numbering.numbers
        return {numbers[label]: label for label in self.labels}

    @cached_property
    def domain(self) -> Domain:
        return Domain.of(self.by_number)

    def forget_numbers(self) -> None:
        vars(self).pop("by_number", None)
        vars(self).pop("domain", None)


class HoldsANumber(Protocol):
    """A constant that stands for a label."""

    def renumber(self) -> None: ...


class Numbering:
    """Gives each label of a model one number, so that equal labels are equal values.

    Each `Model` has one. The model calls `add_list` for every variable over labels, and `add_use`
    for every part of a constraint that relies on their order or their numbers. The solver calls
    `check` before it starts, which raises if the numbers give some use a wrong meaning.

    There are two ways to number: by first appearance, and sorted as the lists agree (`order.py`).
    The first is preferred unless it goes against a list, and either gives way if only the other
    is right for every use (`uses.py`). So a later list or use can change the numbers. Whatever
    holds one asks to be told, with `on_change` or `on_outdated`.
    """

    def __init__(self) -> None:
        # By label: the expression for it, which all comparisons with it share.
        self.constants: dict[str, HoldsANumber] = {}
        self._order = LabelOrder()
        self._lists: dict[tuple[tuple[str, ...], bool], LabelList] = {}
        self._numbers: dict[str, int] = {}
        self._labels: list[str] = []
        # With each use, the words that begin its error.
        self._uses: dict[Use, str] = {}
        self._on_change: list[Callable[[], None]] = []
        self._on_outdated: list[Callable[[], None]] = []
        # Whether the numbers follow the lists and are right for every use.
        self._is_right = True
        # Whether the numbers have to be chosen again before anybody reads them.
        self._is_outdated = False

    @property
    def has_labels(self) -> bool:
        return bool(self._numbers)

    @property
    def numbers(self) -> Numbers:
        self._bring_up_to_date()
        return self._numbers

    def label(self, number: int) -> str:
        self._bring_up_to_date()
        return self._labels[number] if 0 <= number < len(self._labels) else str(number)

    def precedes(self, a: str, b: str, lists: tuple[LabelList, ...]) -> bool:
        """For two different labels of these lists. Raises if the lists do not say."""
        self._bring_up_to_date()
        return self._order.precedes(a, b, lists)

    def on_change(self, listener: Callable[[], None]) -> None:
        """For something that copies numbers. It is called as soon as there are new ones."""
        self._bring_up_to_date()
        self._on_change.append(listener)

    def on_outdated(self, listener: Callable[[], None]) -> None:
        """For a cache of numbers. It is called to empty the cache, and must not read them."""
        self._on_outdated.append(listener)

    def add_list(self, labels: Iterable[str], is_ordered: bool = True) -> LabelList:
        """Take in the labels of a variable. New ones get the next free numbers."""
        distinct = tuple(dict.fromkeys(labels))
        if (distinct, is_ordered) in self._lists:
            return self._lists[distinct, is_ordered]
        new = self._new_list(distinct, is_ordered)
        if self._is_outdated and not self._order.can_sort_later(new):
            self._choose()
        self._order.add(new)
        for label in distinct:
            if label not in self._numbers:
                self._numbers[label] = len(self._labels)
                self._labels.append(label)
        fits = new.is_increasing(self._numbers) or self._order.is_contradicted(new)
        if self._is_outdated or (self._is_right and fits):
            return new
        if self._uses or self._on_change or self.constants:
            self._choose()
        else:
            # Sorting all labels again for each of many variables would be slow.
            self._is_outdated = True
            self._empty_caches()
        return new

    def only(self, label: str) -> LabelList:
        """A list for a known label that stands alone, as "Wed" does in `A < "Wed"`."""
        return self._lists.get(((label,), True)) or self._new_list((label,), True)

    def add_use(self, use: Use, subject: Callable[[], str], place: str = "") -> None:
        """Take in a use. An error about it begins with `place` and the text that `subject` gives.

        A problem that no later list could put right is raised at once, and any other by `check`.
        """
        if use in self._uses:
            return
        checker = UseChecker(self._order, self.numbers)
        if problem := checker.lasting_problem(use):
            raise ModelError(f"{subject()}: {problem}")
        self._uses[use] = f"{place}{subject()}"
        if checker.problem(use) or checker.may_change_meaning(use):
            self._choose()

    def check(self) -> None:
        """Raise if a use has a wrong meaning. Called before solving, when all lists are known."""
        checker = UseChecker(self._order, self.numbers)
        if not self._is_right:
            for use, subject in self._uses.items():
                if problem := checker.problem(use):
                    raise ModelError(f"{subject}: {problem}")

    def _new_list(self, labels: tuple[str, ...], is_ordered: bool) -> LabelList:
        new = self._lists[labels, is_ordered] = LabelList(labels, is_ordered, self)
        self.on_outdated(new.forget_numbers)
        return new

    def _bring_up_to_date(self) -> None:
        if self._is_outdated:
            self._choose()

    def _choose(self) -> None:
        """Take the better of the two ways to number, and tell the listeners if it is new."""
        order, uses = self._order, self._uses
        preferred = UseChecker(order, order.first_seen)
        other = UseChecker(order, order.sorted_numbers())
        if not order.is_followed_by(order.first_seen):
            preferred, other = other, preferred
        right = [way for way in (preferred, other) if not any(map(way.problem, uses))]
        safest = [way for way in right if not any(map(way.may_change_meaning, uses))]
        chosen = (safest or right or [preferred])[0].numbers
        self._is_right = bool(right) and order.is_followed_by(chosen)
        self._is_outdated = False
        if chosen != self._numbers:
            self._numbers, self._labels = dict(chosen), sorted(chosen, key=chosen.__getitem__)
            self._empty_caches()
            for constant in self.constants.values():
                constant.renumber()
            for listener in self._on_change:
                listener()

    def _empty_caches(self) -> None:
        for listener in self._on_outdated:
            listener()
