"""Whether a constraint means what its author meant, given the numbers behind its labels.

The solver sees only numbers. So `A < B` is right only if they follow the order of the labels, and
`element(prices, A)` only if they are the places that the author had in mind.
"""

from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from cpviz.model.labels.graph import leads_to
from cpviz.model.labels.numerals import has_numerals, not_numbers
from cpviz.model.labels.order import (
    LabelOrder,
    ListedLabels,
    Numbers,
    contradiction_text,
    labels_in,
)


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
    """One way in which a model relies on the numbers behind the labels of some variables."""

    need: Need
    lists: tuple[ListedLabels, ...]
    # The number that is compared with. For an index, the length of the array.
    number: int | None = None


class UseChecker:
    """Tests uses against one way to number the labels.

    A problem is given as the words for an error, and the empty text means that there is none.
    """

    def __init__(self, order: LabelOrder, numbers: Numbers) -> None:
        self._order, self.numbers = order, numbers

    def lasting_problem(self, use: Use) -> str:
        """One that no later list could put right."""
        if self._counts_with_numerals(use):
            return not_numbers(use.lists[0])
        if use.need in (Need.ORDER, Need.STEPS):
            return self._order.contradiction_among(use.lists)
        return ""

    def problem(self, use: Use) -> str:
        """Why these numbers would give the use a wrong meaning."""
        if use.need is Need.CODE:
            return ""
        if problem := self._list_out_of_order(use):
            return problem
        if use.need is Need.ORDER:
            return self._unordered_pair(use, self._by_number(labels_in(use.lists)))
        if use.need is Need.STEPS:
            return self._wrong_steps(use)
        if use.need is not Need.COST:
            for listed in use.lists:
                if problem := self._wrong_number(use, listed):
                    return problem
        return ""

    def may_change_meaning(self, use: Use) -> bool:
        """Whether code or an objective, which cannot be checked, loses numbers that were right."""
        first_seen = self._order.first_seen
        return (
            use.need in (Need.CODE, Need.COST)
            and all(listed.is_increasing(first_seen) for listed in use.lists)
            and any(map(self._was_renumbered, use.lists))
        )

    def _counts_with_numerals(self, use: Use) -> bool:
        """As `w >= 15` does on the labels "10" and "20", behind which are 0 and 1."""
        if use.need in (Need.ORDER, Need.INDEX, Need.CODE):
            return False
        pairs = [(self.numbers[label], label) for label in labels_in(use.lists)]
        # From "101" to "102" is one step, whichever way it is read.
        offsets = {int(text) - number if text.isdecimal() else text for number, text in pairs}
        if use.need is Need.STEPS and len(offsets) == 1:
            return False
        # Beside "9:00" or "10kg", a number that is no label's number is meant as an amount.
        is_no_label = use.number is not None and not 0 <= use.number < len(self.numbers)
        has_amounts = any(text[:1].isdigit() and text != str(number) for number, text in pairs)
        return has_numerals(pairs) or (is_no_label and has_amounts)

    def _list_out_of_order(self, use: Use) -> str:
        for listed in use.lists:
            if listed.is_increasing(self.numbers):
                continue
            if not self._order.is_contradicted(listed):
                return _ambiguous(listed)
            if use.need not in (Need.IDENTITY, Need.INDEX):
                related = self._order.lists_related_to(listed.labels[0])
                return contradiction_text([listed, *related])
        return ""

    def _unordered_pair(self, use: Use, labels: list[str]) -> str:
        """The lists must put each of these labels before the next."""
        links = self._order.links_for(use.lists)
        for a, b in pairwise(labels):
            if not leads_to(links, a, b):
                return self._order.why_unordered(a, b)
        return ""

    def _wrong_steps(self, use: Use) -> str:
        """The labels between two numbers must be just those that the lists put between the two."""
        used = [self.numbers[label] for label in labels_in(use.lists)]
        between = self._by_number(list(self.numbers))[min(used) : max(used) + 1]
        links = self._order.links_for(use.lists)
        successors = {b for a in between[:-1] for b in links.get(a, ())}
        if any(leads_to(links, label, between[-1]) for label in successors - set(between)):
            return _ambiguous(use.lists[0])
        return self._unordered_pair(use, between)

    def _wrong_number(self, use: Use, listed: ListedLabels) -> str:
        """For a use of the numbers themselves: as an index, or compared with a number."""
        group = self._order.group_of(listed)
        own = [self.numbers[label] for label in listed.labels]
        taken = {self.numbers[label] for label in group}
        if use.need is Need.INDEX and use.number == len(group):
            # The array has an entry for each label, so those are in the order of the lists.
            places = {label: place for place, label in enumerate(group)}
            is_wrong = own != [places[label] for label in listed.labels]
        elif self._was_renumbered(listed):
            return _ambiguous(listed)
        elif use.number is None:
            is_wrong = False
        elif use.need is Need.INDEX:
            # It runs past the end of the array, and other labels have taken the first numbers.
            is_wrong = max(own) >= use.number and min(taken) > 0
        else:
            # The number belongs to a label of another group.
            is_wrong = 0 <= use.number < max(taken) and use.number not in taken
        if not is_wrong:
            return ""
        first = min(listed.labels, key=self.numbers.__getitem__)
        return (
            f'the labels of a model are numbered together, and "{first}" has the number '
            f"{self.numbers[first]}. Write labels in quotes, or use cp.table()."
        )

    def _was_renumbered(self, listed: ListedLabels) -> bool:
        """Whether it has lost numbers of first appearance that its author could have relied on."""
        first_seen = self._order.first_seen
        if not (listed.is_increasing(first_seen) or self._order.is_contradicted(listed)):
            return False
        return any(self.numbers[label] != first_seen[label] for label in listed.labels)

    def _by_number(self, labels: list[str]) -> list[str]:
        return sorted(labels, key=self.numbers.__getitem__)


def _ambiguous(listed: ListedLabels) -> str:
    return (
        f"a number could mean a place among {listed}, or among the labels of all lists. "
        "Write labels in quotes, or first declare a variable that has all of them."
    )
