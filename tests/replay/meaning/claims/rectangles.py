"""The notes of `no_overlap_2d`: each is checked by laying the two rectangles in every way."""

from itertools import product

from cpviz.model.expressions import reach
from cpviz.trace.records import rectangles as notes
from cpviz.trace.records.rectangles import Side
from tests.replay.meaning.claims.rules import rule_claim


def _ways_to_lie(scene, bounds):
    """As x, y, width and height, at its least size that covers anything."""
    constraint = scene.oracle.model.constraints[scene.step.constraint].condition
    name, origin, size = constraint.rectangles[bounds.place]

    def within(part):
        return reach(part, lambda x: (scene.after[x.index].min, scene.after[x.index].max))

    assert scene.trace.strings[bounds.name] == name
    spans = [(*within(origin[axis]), max(1, within(size[axis])[0])) for axis in (0, 1)]
    assert [bounds.x, bounds.y] == spans
    xs, ys = (range(first, last + 1) for first, last, _ in spans)
    ways = [(x, y, spans[0][2], spans[1][2]) for x, y in product(xs, ys)]
    assert set(product(bounds.x.core, bounds.y.core)) == set.intersection(*map(_cells, ways))
    return ways


def _cells(way):
    x, y, width, height = way
    return set(product(range(x, x + width), range(y, y + height)))


def _fits(scene, rule):
    """By the side of the blocker: the ways in which the subject can lie there."""
    found = {}
    for way, other in product(_ways_to_lie(scene, rule.subject), _ways_to_lie(scene, rule.blocker)):
        (x, y, w, h), (u, v, other_w, other_h) = way, other
        tests = x + w <= u, u + other_w <= x, y + h <= v, v + other_h <= y
        for side, holds in zip((Side.LEFT, Side.RIGHT, Side.BELOW, Side.ABOVE), tests, strict=True):
            if holds:
                found.setdefault(side, set()).add(way)
    return found


@rule_claim(notes.RectanglePush)
def _push(scene, rule):
    ((side, ways),) = _fits(scene, rule).items()
    nearest, axis = min if side in (Side.RIGHT, Side.ABOVE) else max, side.axis
    assert (side, nearest(way[axis] for way in ways)) == (rule.side, rule.bound)
    assert rule.old_bound == nearest(way[axis] for way in _ways_to_lie(scene, rule.subject))
    assert rule.old_bound != rule.bound


@rule_claim(notes.ForbiddenOrigins)
def _forbidden(scene, rule):
    fits = _fits(scene, rule)
    assert [side.axis for side in fits] == [rule.axis] * 2
    every = {way[rule.axis] for way in _ways_to_lie(scene, rule.subject)}
    possible = {way[rule.axis] for ways in fits.values() for way in ways}
    assert every - possible == set(range(rule.low, rule.high + 1))


@rule_claim(notes.SizeLimit)
def _size_limit(scene, rule):
    assert list(_fits(scene, rule)) == [Side.BELOW if rule.axis else Side.LEFT]
    room = rule.blocker.along(rule.axis).last - rule.subject.along(rule.axis).first
    assert rule.old_bound > rule.bound == room


@rule_claim(notes.MustBeEmpty, notes.RectanglesOverlap)
def _no_room(scene, rule):
    assert not _fits(scene, rule)
