"""A sum: each term's bounds against the total, and the rule with its numbers."""

from functools import partial
from itertools import chain

from cpviz.figures.common.excerpt import NOTE_HEIGHT, excerpt_in
from cpviz.figures.common.fitting import (
    widest,
    wrapped,
)
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain, Range
from cpviz.replay.propagation.inside import Inside, Term, terms_of
from cpviz.replay.state.replay import Replay
from cpviz.trace import codes
from cpviz.trace.records.events import LowerMax, PropagatorReturn

_TOTAL, _RULE_LINE, _SIZE = 44, 15, text.SMALLEST
_LOWEST_ROW, _HIGHEST_ROW, _SHORTEST_BAR = 15, 40, 40
_SUM = "the sum"


def room(replay: Replay, number: int) -> Room:
    terms = terms_of(replay.trace.header, number)
    declared = [x.domain for x in replay.trace.header.variables]
    # A negated term is as long as any other way to write it.
    names = widest([_SUM, *(term.text(replay.names) for term in terms)], _SIZE, True) + 14
    width = names + _bounds_width(terms, declared, _SIZE)
    fixed = _TOTAL + 2 * _RULE_LINE + 4
    return Room(
        Size(width + _SHORTEST_BAR, fixed + 3 * _LOWEST_ROW + NOTE_HEIGHT),
        Size(width + 220, fixed + min(len(terms), 18) * 22),
    )


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    terms, relation, limit = inside.terms, inside.facts["relation"], inside.facts["limit"]
    if all(term.factor <= 0 for term in terms):
        # The solver knows only ≤, and has negated a sum that the user wrote with ≥.
        terms = [Term(x, -factor, -offset) for x, factor, offset in terms]
        relation = relation.replace("≤", "≥")
        limit = -limit
    now = [domain or old for domain, old in zip(inside.state.domains, inside.before, strict=True)]
    declared = [x.domain for x in inside.state.trace.header.variables]
    reserved = _TOTAL + 2 * _RULE_LINE + 4
    height = min(max((area.height - reserved) / len(terms), _LOWEST_ROW), _HIGHEST_ROW)
    changed = [change.variable for change in reversed(inside.changes)]
    in_focus = [i for x in changed for i, term in enumerate(terms) if term.variable == x]
    part = excerpt_in(figure, view_options, len(terms), height, area.y + reserved, in_focus)
    names = [term.text(inside.names) for term in terms]
    longest = widest([_SUM, *names], 1, True)
    # Larger type where the rows are high, as long as half of the width is left for the bars.
    size = min(height * 0.5, 16, area.width / 2 / (longest + _bounds_width(terms, declared, 1)))
    size = max(size, _SIZE)
    most = area.width - _SHORTEST_BAR - min(longest * size + 8, area.width * 0.3)
    right = area.right - min(most, _bounds_width(terms, declared, size))
    left = min(area.x + longest * size + 8, right - _SHORTEST_BAR)

    for line, i in enumerate(part.numbers):
        term = terms[i]
        box = Box(area.x, area.y + line * height, area.width, height)
        ranges = [term.range(domains) for domains in (declared, inside.before, now)]
        scale, is_bold = Scale(*ranges[0], left, right), i in in_focus[:1]
        _draw_bounds(figure, box, names[i], scale, ranges, size, is_bold)
        subject = Subject("variable", term.variable) if term.variable != codes.NONE else None
        figure.spots.append(Spot(box, subject, partial(str, names[i])))
    part.draw(figure, area.y, height, "term")

    top = area.y + len(part.numbers) * height + (NOTE_HEIGHT if part.note() else 0) + 3
    box = Box(area.x, top, area.width, 22)
    figure.line([(box.x, box.y - 1), (box.right, box.y - 1)], Style(stroke=Role.RULE))
    totals = [_total(terms, domains) for domains in (declared, inside.before, now)]
    scale = Scale(min(*totals[0], limit), max(*totals[0], limit), left, right)
    _draw_bounds(figure, box, _SUM, scale, totals, size, True)
    at, words = scale(limit), f"must be {relation} {limit}"
    figure.line([(at, box.y), (at, box.bottom + 2)], Style(stroke=Role.INK, line=2))
    half = text.width(words, _SIZE) / 2
    at = min(max(at, area.x + half), area.right - half)
    figure.text(at, box.bottom + 10, words, _SIZE, Role.INK, "middle")
    forms = [wrapped(form, area.width, _SIZE) for form in _rule(inside, terms, limit)]
    for number, words in enumerate(next((lines for lines in forms if len(lines) <= 2), [])):
        figure.text(area.x, box.bottom + 27 + _RULE_LINE * number, words, _SIZE)


def _bounds_width(terms: list[Term], declared: list[Domain], size: float) -> float:
    """The room for the longest `low..high`."""
    ends = chain(_total(terms, declared), *(term.range(declared) for term in terms))
    return 2 * widest(map(str, ends), size) + size * 1.2


def _total(terms: list[Term], domains: list[Domain]) -> Range:
    lows, highs = zip(*(term.range(domains) for term in terms), strict=True)
    return sum(lows), sum(highs)


def _draw_bounds(
    figure: Figure,
    box: Box,
    name: str,
    scale: Scale,
    ranges: list[Range],
    size: float,
    is_bold: bool,
) -> None:
    """`ranges` are those of the start, of before this call, and of now."""
    middle, (low, high) = box.centre[1], ranges[-1]
    figure.text(box.x, middle, name, size, bold=is_bold, room=scale.start - box.x - 6)
    styles = Style(Role.SHADE), Style(Role.ORANGE), Style(Role.CHOICE_SOFT, Role.CHOICE)
    for (begin, end), style in zip(ranges, styles, strict=True):
        width = max(scale(end) - scale(begin), 3)
        figure.rect(Box(scale(begin), box.y + box.height * 0.2, width, box.height * 0.6), style, 2)
    bounds = str(low) if low == high else f"{low}..{high}"
    figure.text(box.right, middle, bounds, size, Role.INK, "end", room=box.right - scale.end - 4)


def _rule(inside: Inside, terms: list[Term], limit: int) -> list[str]:
    """The reasoning behind the latest change, with the bounds that the other terms had then.

    The briefer wordings follow the whole one.
    """
    if inside.call is None or inside.call == inside.state.position:
        return []
    if not inside.changes:
        event = inside.state.event
        has_failed = inside.state.failure or (
            isinstance(event, PropagatorReturn) and event.has_failed
        )
        return ["The sum is out of reach." if has_failed else "The others' bounds narrow no term."]
    change = inside.changes[-1]
    domains = inside.state.domains.copy()
    domains[change.variable] = change.before
    own = [term for term in terms if term.variable == change.variable]
    if len(own) != 1:
        return []
    (term,) = own
    low, high = _total(terms, domains)
    lowers_the_variable = isinstance(inside.state.trace.events.at(change.position), LowerMax)
    is_upper = lowers_the_variable == (term.factor > 0)
    own_low, own_high = term.range(domains)
    others = low - own_low if is_upper else high - own_high
    words, sign = ("least", "≤") if is_upper else ("most", "≥")
    taken = f"- {others}" if others >= 0 else f"+ {-others}"
    name = term.text(inside.names)
    bound = f"{limit} {taken} = {limit - others}"
    reason = f"The others add up to at {words} {others}"
    return [
        f"{reason}, so {name} {sign} {bound}.",
        f"{reason}, so the bold term is {sign} {bound}.",
        f"{reason}, so the bold term is {sign} {limit - others}.",
    ]
