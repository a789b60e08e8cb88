"""The order of a model's labels: what the lists that its variables were given say together."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from cpviz.errors import ModelError
from cpviz.model.labels.graph import leads_to, topological_order
from cpviz.words import listing, shorten

# The number behind each label.
Numbers = Mapping[str, int]


@dataclass(eq=False)
class ListedLabels:
    """The labels of a variable, as the user gave them."""

    labels: tuple[str, ...]
    # False for a Python set, which says nothing about order.
    is_ordered: bool

    def is_increasing(self, numbers: Numbers) -> bool:
        """Whether these numbers keep the labels in the order in which they were listed."""
        return not self.is_ordered or all(numbers[a] < numbers[b] for a, b in pairwise(self.labels))

    def __str__(self) -> str:
        return listing((f'"{label}"' for label in self.labels), most=8)


@dataclass(eq=False)
class _Group:
    labels: list[str]
    has_cycle: bool = False
    # Worked out when it is asked for, and dropped when a list adds to the group.
    in_order: list[str] | None = None


class LabelOrder:
    """A graph of labels, with a link from each to those that come right after it in some list.

    One label is before another if a chain of links leads there. Labels that share a list, directly
    or through other labels, form a *group*: the days are one, and the colours another. The lists
    of a group may contradict each other. That is a cycle, which is found when the group is sorted.
    """

    def __init__(self) -> None:
        # The labels, numbered in the order of their first appearance.
        self.first_seen: dict[str, int] = {}
        self._lists: list[ListedLabels] = []
        self._links: dict[str, set[str]] = {}
        self._groups: dict[str, _Group] = {}
        self._precedes: dict[tuple[str, str, tuple[ListedLabels, ...]], bool] = {}

    def add(self, listed: ListedLabels) -> None:
        self._lists.append(listed)
        self._precedes.clear()
        for label in listed.labels:
            if label not in self.first_seen:
                self.first_seen[label] = len(self.first_seen)
                self._links[label], self._groups[label] = set(), _Group([label])
        for a, b in pairwise(listed.labels):
            self._merge(self._groups[a], self._groups[b])
            if listed.is_ordered:
                self._links[a].add(b)
        self._groups[listed.labels[0]].in_order = None

    def sorted_numbers(self) -> dict[str, int]:
        """The labels numbered group by group, each group in the order of its lists."""
        labels = (label for group in self._all_groups() for label in self._sort(group))
        return {label: number for number, label in enumerate(labels)}

    def group_of(self, listed: ListedLabels) -> list[str]:
        """All labels of its group, in the order of the lists."""
        return self._sort(self._groups[listed.labels[0]])

    def can_sort_later(self, listed: ListedLabels) -> bool:
        """Whether sorting only after this list is added gives the numbers that sorting now would.

        It may not if the list joins two groups, or adds labels to a group that is not the last:
        labels that are added to sorted numbers come last of all, and not last in their group.
        """
        groups = {self._groups[label] for label in listed.labels if label in self._groups}
        is_new = [label not in self._groups for label in listed.labels]
        if len(groups) > 1:
            return False
        if not any(is_new) or groups <= set(self._all_groups()[-1:]):
            return True
        # A new label before an old one forces another sort anyway, unless the group has a cycle.
        # And then nothing is sorted at all, as long as the other groups do not need it.
        others = (own for own in self._lists if self._groups[own.labels[0]] not in groups)
        forces_a_sort = listed.is_ordered and is_new != sorted(is_new)
        return forces_a_sort and all(own.is_increasing(self.first_seen) for own in others)

    def is_contradicted(self, listed: ListedLabels) -> bool:
        """Whether a cycle has been found in its group."""
        return self._groups[listed.labels[0]].has_cycle

    def is_followed_by(self, numbers: Numbers) -> bool:
        """Whether these numbers keep the order of every list that is not contradicted."""
        return all(own.is_increasing(numbers) or self.is_contradicted(own) for own in self._lists)

    def links_for(self, lists: Sequence[ListedLabels]) -> Mapping[str, set[str]]:
        """The links of all lists. If those form a cycle, only the links of these `lists`."""
        return _links_of(lists) if any(map(self.is_contradicted, lists)) else self._links

    def precedes(self, a: str, b: str, lists: tuple[ListedLabels, ...]) -> bool:
        """For two different labels of these lists. Raises if the lists do not say."""
        if (a, b, lists) not in self._precedes:
            self._precedes[a, b, lists] = self._find_if_precedes(a, b, lists)
        return self._precedes[a, b, lists]

    def contradiction_among(self, lists: Sequence[ListedLabels]) -> str:
        """The words for an error if these lists alone form a cycle. Empty if they do not."""
        if len(lists) == 1:
            return ""
        labels = labels_in(lists)
        if len(topological_order(labels, _links_of(lists), self.first_seen)) == len(labels):
            return ""
        return contradiction_text(lists)

    def why_unordered(self, a: str, b: str) -> str:
        """The words for an error about two labels that no chain of links connects."""
        if self._groups[a].has_cycle:
            return contradiction_text(self.lists_related_to(a))
        return (
            f'no list says whether "{a}" comes before "{b}". '
            "Give one variable a list of all these labels, in order."
        )

    def lists_related_to(self, label: str) -> list[ListedLabels]:
        """The lists of its group."""
        return [own for own in self._lists if self._groups[own.labels[0]] is self._groups[label]]

    def _find_if_precedes(self, a: str, b: str, lists: Sequence[ListedLabels]) -> bool:
        if problem := self.contradiction_among(lists):
            raise ModelError(f"Labels are compared, but {problem}")
        links = self.links_for(lists)
        if leads_to(links, a, b):
            return True
        if leads_to(links, b, a):
            return False
        raise ModelError(f"Labels are compared, but {self.why_unordered(a, b)}")

    def _all_groups(self) -> list[_Group]:
        """In the order of their first appearance."""
        return list(dict.fromkeys(self._groups.values()))

    def _merge(self, one: _Group, other: _Group) -> None:
        if one is not other:
            small, large = sorted((one, other), key=lambda group: len(group.labels))
            large.labels += small.labels
            large.has_cycle |= small.has_cycle
            self._groups.update(dict.fromkeys(small.labels, large))

    def _sort(self, group: _Group) -> list[str]:
        """As the lists have them. Where those say nothing or contradict, by first appearance."""
        if group.in_order is None and not group.has_cycle:
            order = topological_order(group.labels, self._links, self.first_seen)
            if len(order) == len(group.labels):
                group.in_order = order
            else:
                group.has_cycle = True
        if group.in_order is None:
            group.in_order = sorted(group.labels, key=self.first_seen.__getitem__)
        return group.in_order


def labels_in(lists: Iterable[ListedLabels]) -> list[str]:
    return list(dict.fromkeys(label for own in lists for label in own.labels))


def contradiction_text(lists: Iterable[ListedLabels]) -> str:
    longer = (own for own in lists if len(own.labels) > 1)
    texts = dict.fromkeys(f"[{shorten(', '.join(own.labels), 50)}]" for own in longer)
    return (
        f"the lists {listing(texts, most=4)} contradict each other, so these labels have no order. "
        "List them in one order everywhere, or use only == and !=."
    )


def _links_of(lists: Iterable[ListedLabels]) -> dict[str, set[str]]:
    links: dict[str, set[str]] = {}
    for own in lists:
        if own.is_ordered:
            for a, b in pairwise(own.labels):
                links.setdefault(a, set()).add(b)
    return links
