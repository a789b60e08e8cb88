"""A sum: each term's bounds against the total, and the rule with its numbers."""

from dataclasses import replace
from functools import partial
from itertools import chain

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain, Range
from cpviz.replay.propagation.inside import Inside, Term
from cpviz.trace import codes
from cpviz.trace.records.events import LowerMax, PropagatorReturn

_TOTAL, _RULE, _SIZE = 44, 40, 12.5
_LOWEST_ROW, _HIGHEST_ROW = 16, 30


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    terms, relation, limit = inside.terms, inside.facts["relation"], inside.facts["limit"]
    if all(term.factor <= 0 for term in terms):
        # The solver knows only ≤, and has negated a sum that the user wrote with ≥.
        terms = [Term(x, -factor, -offset) for x, factor, offset in terms]
        relation = relation.replace("≤", "≥")
        limit = -limit
    now = [domain or old for domain, old in zip(inside.state.domains, inside.before, strict=True)]
    declared = [x.domain for x in inside.state.trace.header.variables]
    height = min(max((area.height - _TOTAL - _RULE) / len(terms), _LOWEST_ROW), _HIGHEST_ROW)
    changed = inside.changes[-1].variable if inside.changes else None
    focus = next((i for i, term in enumerate(terms) if term.variable == changed), None)
    sized = replace(view_options, height=figure.height)
    figure.rows = rows = sized.rows(len(terms), height, area.y + _TOTAL + _RULE, focus)
    names = [term.text(inside.names) for term in terms]
    left = (
        area.x
        + min(area.width * 0.36, max(text.width(name, _SIZE, True) for name in ["the sum", *names]))
        + 8
    )
    total = _total(terms, declared)
    longest = max(
        text.width(str(end), _SIZE) for end in chain(total, *(t.range(declared) for t in terms))
    )
    right = area.right - min(area.width * 0.35, 2 * longest + 10) - 8

    for line, i in enumerate(rows.numbers):
        term = terms[i]
        box = Box(area.x, area.y + line * height, area.width, height)
        ranges = [term.range(domains) for domains in (declared, inside.before, now)]
        _draw_bounds(figure, box, names[i], Scale(*ranges[0], left, right), ranges, i == focus)
        subject = Subject("variable", term.variable) if term.variable != codes.NONE else None
        figure.spots.append(Spot(box, subject, partial(str, names[i])))

    box = Box(area.x, area.y + rows.shown * height + 3, area.width, 22)
    figure.line([(box.x, box.y - 1), (box.right, box.y - 1)], Style(stroke=Role.RULE))
    scale = Scale(min(*total, limit), max(*total, limit), left, right)
    _draw_bounds(
        figure,
        box,
        "the sum",
        scale,
        [total, _total(terms, inside.before), _total(terms, now)],
        True,
    )
    figure.line(
        [(scale(limit), box.y), (scale(limit), box.bottom + 2)], Style(stroke=Role.INK, line=2)
    )
    figure.text(
        scale(limit), box.bottom + 10, f"must be {relation} {limit}", 12, Role.INK, "middle"
    )
    for number, words in enumerate(text.wrap(_rule(inside, terms, limit), area.width, _SIZE)[:2]):
        figure.text(area.x, box.bottom + 30 + 16 * number, words, _SIZE, room=area.width)


def _total(terms: list[Term], domains: list[Domain]) -> Range:
    lows, highs = zip(*(term.range(domains) for term in terms), strict=True)
    return sum(lows), sum(highs)


def _draw_bounds(
    figure: Figure, box: Box, name: str, scale: Scale, ranges: list[Range], is_bold: bool
) -> None:
    """`ranges` are those of the start, of before this call, and of now."""
    middle, (low, high) = box.centre[1], ranges[-1]
    figure.text(box.x, middle, name, _SIZE, bold=is_bold, room=scale.start - box.x - 6)
    styles = Style(Role.SHADE), Style(Role.ORANGE), Style(Role.CHOICE_SOFT, Role.CHOICE)
    for (begin, end), style in zip(ranges, styles, strict=True):
        width = max(scale(end) - scale(begin), 3)
        figure.rect(Box(scale(begin), box.y + box.height * 0.2, width, box.height * 0.6), style, 2)
    bounds = str(low) if low == high else f"{low}..{high}"
    figure.text(box.right, middle, bounds, _SIZE, Role.INK, "end", room=box.right - scale.end - 4)


def _rule(inside: Inside, terms: list[Term], limit: int) -> str:
    """The reasoning behind the latest change, with the bounds that the other terms had then."""
    if inside.call is None or inside.call == inside.state.position:
        return ""
    if not inside.changes:
        event = inside.state.event
        has_failed = inside.state.failure or (
            isinstance(event, PropagatorReturn) and event.has_failed
        )
        return "The sum is out of reach." if has_failed else "The others' bounds narrow no term."
    change = inside.changes[-1]
    domains = inside.state.domains.copy()
    domains[change.variable] = change.before
    own = [term for term in terms if term.variable == change.variable]
    if len(own) != 1:
        return ""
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
    return f"The others add up to at {words} {others}, so {name} {sign} {bound}."
