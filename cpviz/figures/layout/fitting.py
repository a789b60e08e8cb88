"""Finds the best way to put a few views into a given size.

It tries every way to group them into columns, or into rows. A way counts only if each view gets
the least that it needs, and the best is the one in which they get most of what they want.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.layout.panes import Layout, Pane, boxes_of, split

# Each view counts this much of the one that is ranked before it.
_WEIGHT_A_RANK = 0.7
# Columns are read more easily than rows, which have to be better by this much.
_HEAD_START_OF_COLUMNS = 0.15
# How much it counts that a view's box has the shape that it wants, even with room to spare.
_WEIGHT_OF_SHAPE = 0.3
# Beyond this many times the size that it wants, more room is of no use to a view.
_MOST_USE = math.log(1.3)


class Applicant(NamedTuple):
    """A pane that is to be placed. Those of a lower `order` stand further left, and higher."""

    pane: Pane
    room: Room
    order: int
    # The view right under which it is to stand, where there is room for that.
    beneath: str = ""


def best_layout(ranked: Sequence[Applicant], size: Size) -> Layout | None:
    """`ranked` has the most important first. None if they do not all fit."""
    weights = {each.pane: _WEIGHT_A_RANK**rank for rank, each in enumerate(ranked)}
    best, best_score = None, (False, -math.inf)
    for groups in _groupings(sorted(ranked, key=lambda each: each.order)):
        for as_columns in (True, False):
            if layout := _laid_out(groups, size, as_columns, weights):
                score = _score(layout, ranked, size, weights)
                score += _HEAD_START_OF_COLUMNS if as_columns else 0
                if (both := (_keeps_details_beneath(layout, ranked), score)) > best_score:
                    best, best_score = layout, both
    return best


def shared_anew(layout: Layout, ranked: Sequence[Applicant], size: Size) -> Layout | None:
    """The same splits, with the shares that suit this size. None if they do not all fit."""
    applicants = {each.pane: (each.room, _WEIGHT_A_RANK**rank) for rank, each in enumerate(ranked)}

    def claim(part: Layout, direction: int) -> _Claim:
        if isinstance(part, Pane):
            room, weight = applicants[part]
            return _Claim(room.least[direction], room.wanted[direction], weight)
        least, wanted, weights = zip(*(claim(p, direction) for p in part.parts), strict=True)
        if part.is_across == (direction == 0):
            return _Claim(sum(least), sum(wanted), max(weights))
        return _Claim(max(least), max(wanted), max(weights))

    def shared(part: Layout, own: Size) -> Layout:
        if isinstance(part, Pane):
            return part
        direction = 0 if part.is_across else 1
        lengths = _shared_out(own[direction] + 1e-6, [claim(p, direction) for p in part.parts])
        assert lengths
        sizes = (Size(n, own.height) if part.is_across else Size(own.width, n) for n in lengths)
        return split(part.is_across, list(map(shared, part.parts, sizes)), lengths)

    fits = size.holds(Size(claim(layout, 0).least, claim(layout, 1).least))
    return shared(layout, size) if fits else None


def sizes_in(layout: Layout, size: Size) -> dict[Pane, Size]:
    boxes = boxes_of(layout, Box(0, 0, *size))
    # Shares are fractions, so a size may come back a hair short.
    return {pane: Size(box.width + 1e-6, box.height + 1e-6) for pane, box in boxes.items()}


def _keeps_details_beneath(layout: Layout, applicants: Sequence[Applicant]) -> bool:
    boxes = {pane.front: box for pane, box in boxes_of(layout, Box(0, 0, 1, 1)).items()}
    for each in applicants:
        if above := boxes.get(each.beneath):
            own = boxes[each.pane.front]
            if math.dist((own.x, own.y), (above.x, above.bottom)) > 1e-6:
                return False
    return True


def _groupings(applicants: Sequence[Applicant]) -> Iterator[list[list[Applicant]]]:
    """Every way to part them into groups. Both keep the order of `applicants`."""
    if not applicants:
        yield []
        return
    *others, last = applicants
    for groups in _groupings(others):
        for number in range(len(groups)):
            yield [*groups[:number], [*groups[number], last], *groups[number + 1 :]]
        yield [*groups, [last]]


class _Claim(NamedTuple):
    """What a view or a group of views needs along one direction."""

    least: float
    wanted: float
    weight: float


def _laid_out(
    groups: list[list[Applicant]], size: Size, as_columns: bool, weights: dict[Pane, float]
) -> Layout | None:
    # The numbers of the two directions in a `Size`: from group to group, and inside a group.
    outer, inner = (0, 1) if as_columns else (1, 0)

    def claim(members: list[Applicant], direction: int) -> _Claim:
        return _Claim(
            max(each.room.least[direction] for each in members),
            max(each.room.wanted[direction] for each in members),
            max(weights[each.pane] for each in members),
        )

    parts = []
    for group in groups:
        lengths = _shared_out(size[inner], [claim([each], inner) for each in group])
        if lengths is None:
            return None
        parts.append(split(not as_columns, [each.pane for each in group], lengths))
    lengths = _shared_out(size[outer], [claim(group, outer) for group in groups])
    return None if lengths is None else split(as_columns, parts, lengths)


def _shared_out(total: float, claims: list[_Claim]) -> list[float] | None:
    """Each gets at least its least. The important get more of what they want, and of the rest."""
    least, wanted = sum(c.least for c in claims), sum(max(c.least, c.wanted) for c in claims)
    if total < least:
        return None
    if total < wanted:
        # What is missing is taken from each by how much it can spare, and how little it matters.
        lengths, missing = [max(c.least, c.wanted) for c in claims], wanted - total
        while missing > 1e-6:
            gives = [(own - c.least) / c.weight for own, c in zip(lengths, claims, strict=True)]
            cuts = zip(lengths, claims, gives, strict=True)
            lengths = [max(c.least, own - missing * give / sum(gives)) for own, c, give in cuts]
            missing = sum(lengths) - total
        return lengths
    a_unit = (total - wanted) / sum(c.wanted * c.weight for c in claims)
    return [max(c.least, c.wanted) + c.wanted * c.weight * a_unit for c in claims]


def _score(
    layout: Layout, applicants: Sequence[Applicant], size: Size, weights: dict[Pane, float]
) -> float:
    sizes, score = sizes_in(layout, size), 0.0
    for pane, room, *_ in applicants:
        across = math.log(sizes[pane].width / room.wanted.width)
        down = math.log(sizes[pane].height / room.wanted.height)
        shortfall = min(across, 0) + min(down, 0)
        score += weights[pane] * (shortfall + _WEIGHT_OF_SHAPE * min(across, down, _MOST_USE))
    return score
