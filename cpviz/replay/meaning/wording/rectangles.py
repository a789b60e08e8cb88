"""The argument of each rule of `no_overlap_2d`, with its numbers."""

from cpviz.replay.names import Names
from cpviz.trace.records import rectangles as notes
from cpviz.trace.records.rectangles import PlaneAxis, RectangleBounds, RectangleRule, Side
from cpviz.words import listing

_SIDES = {Side.LEFT: "left of", Side.RIGHT: "right of", Side.BELOW: "below", Side.ABOVE: "above"}
_DIRECTIONS = {Side.LEFT: "left", Side.RIGHT: "right", Side.BELOW: "down", Side.ABOVE: "up"}
_COORDINATES, _SIZES = ("x", "y"), ("width", "height")


def rectangle_text(name: str) -> str:
    """A bare number would be taken for a size or a place."""
    return f"rectangle {name}" if name[:1].isdecimal() or name.startswith("-") else name


def region_text(across: range, up: range) -> str:
    return f"[{across.start}, {across.stop}) × [{up.start}, {up.stop})"


def _name(names: Names, rectangle: RectangleBounds) -> str:
    return rectangle_text(names.string(rectangle.name))


def _no_room(rule: RectangleRule, names: Names, *but: Side) -> str:
    """That the subject has no room on any side of the blocker, `but` these."""
    subject, blocker = _name(names, rule.subject), _name(names, rule.blocker)
    closed = listing((words for side, words in _SIDES.items() if side not in but), last="or")
    where = closed if but else "on any side of"
    if not rule.blocker.has_core:
        return f"Wherever {blocker} lies, {subject} does not fit {where} it"
    core = region_text(rule.blocker.x.core, rule.blocker.y.core)
    return f"The core of {blocker} covers {core}, and {subject} does not fit {where} it"


def push_text(rule: notes.RectanglePush, names: Names) -> str:
    side, subject = rule.side, _name(names, rule.subject)
    bound = f"{_COORDINATES[side.axis]} {'≥' if side.is_after else '≤'} {rule.bound}"
    push = f"is pushed {_DIRECTIONS[side]} by {abs(rule.bound - rule.old_bound)}, to {bound}"
    return f"{_no_room(rule, names, side)}. So {subject} {push}."


def forbidden_text(rule: notes.ForbiddenOrigins, names: Names) -> str:
    sides = [side for side in Side if side.axis == rule.axis]
    origins = str(rule.low) if rule.low == rule.high else f"in {rule.low}..{rule.high}"
    origin = f"the {_COORDINATES[rule.axis]} of {_name(names, rule.subject)}"
    return f"{_no_room(rule, names, *sides)}. So {origin} cannot be {origins}."


def size_limit_text(rule: notes.SizeLimit, names: Names) -> str:
    side = Side.LEFT if rule.axis == PlaneAxis.X else Side.BELOW
    subject, blocker = rule.subject.along(rule.axis), rule.blocker.along(rule.axis)
    size = f"the {_SIZES[rule.axis]} of {_name(names, rule.subject)}"
    room = f"{blocker.last} - {subject.first}" if subject.first >= 0 else ""
    limit = f"{room} = {rule.bound}" if room else str(rule.bound)
    return f"{_no_room(rule, names, side)}. So {size} is at most {limit}."


def must_be_empty_text(rule: notes.MustBeEmpty, names: Names) -> str:
    empty = f"{_name(names, rule.subject)} must cover nothing, with a {_SIZES[rule.axis]} of 0"
    return f"{_no_room(rule, names)}. So {empty}."


def overlap_text(rule: notes.RectanglesOverlap, names: Names) -> str:
    one, other = rule.blocker, rule.subject
    if one.has_core and other.has_core:
        shared = (_shared(one.along(axis).core, other.along(axis).core) for axis in PlaneAxis)
        both = f"{_name(names, one)} and {_name(names, other)}"
        return f"The cores of {both} overlap on {region_text(*shared)}."
    # The argument is the same either way round, and plainer from a core.
    told = notes.RectanglesOverlap(one, other) if other.has_core else rule
    return f"{_no_room(told, names)}."


def _shared(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))
