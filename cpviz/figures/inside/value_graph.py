"""`all_different`: variables over values, with the matching, its components and removals."""

from collections import Counter
from collections.abc import Container, Mapping
from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Legend, stroke, swatch
from cpviz.figures.core.shapes import Box, Path, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.meaning.failures import Wipeout
from cpviz.replay.meaning.propagation import CallEnds, CallFails, Pruning
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.propagation.inside import Inside, is_a_proper_hall_set
from cpviz.trace import codes
from cpviz.trace.records.notes import HallInterval, HallSet
from cpviz.trace.records.rows import CurrentMatching

MAX_NODES = 40
_EDGE = Style(stroke=Role.EDGE)
_LIT = Style(stroke=Role.INK, line=1.5)
_MATCHED = Style(stroke=Role.CHOICE, line=3.2)
_REMOVED = Style(stroke=Role.CHANGED, line=2, dashed=True)
_IN_THE_SET = Style(stroke=Role.INK, line=2.2)
_HEIGHT = 24
# None is near the orange of what is removed.
_COMPONENTS = (Role.GREEN, Role.PINK, Role.VIOLET, Role.TEAL, Role.BROWN)
# A component of one variable.
_ALONE = Role.BLUE


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    terms, names, now = inside.terms, inside.names, inside.state.domains
    is_small = len(terms) <= MAX_NODES and all(
        t.domain(inside.before).size <= MAX_NODES for t in terms
    )
    values = sorted({v for term in terms for v in term.values(inside.before)}) if is_small else []
    if not 0 < len(values) <= MAX_NODES:
        figure.show_message(f"This graph is drawn for 1 to {MAX_NODES} variables and values.")
        return
    matched, colours = _matching(inside)
    outlined, members, shared = _grounds(inside)
    keys = [stroke("possible", _EDGE), stroke("removed", _REMOVED)]
    if matched:
        keys.append(stroke("matched", _MATCHED))
    if members:
        keys.append(swatch(outlined, _IN_THE_SET))
    if not all(term.domain(now) for term in terms):
        keys.append(swatch("no value left", Style(Role.RED)))
    if _ALONE in colours.values():
        keys.append(swatch("must take its match", Style(_ALONE)))
    if set(colours.values()) - {_ALONE}:
        keys.append(swatch("component: trade values only with each other", Style(_COMPONENTS[0])))
    legend = Legend(keys, figure.width)
    tops = _row(area, len(terms), area.y + 6, 110)
    lower = _row(area, len(values), area.bottom - legend.height - _HEIGHT - 4, 46)
    bottoms = dict(zip(values, lower, strict=True))

    lit = view_options.lit_variables(inside.state)
    edges = []
    for i, (term, box) in enumerate(zip(terms, tops, strict=True)):
        for value in term.values(inside.before):
            if not term.has(now, value):
                style = _REMOVED
            elif matched.get(i) == value:
                style = _MATCHED
            else:
                style = _LIT if term.variable in lit else _EDGE
            end = bottoms[value].centre[0], bottoms[value].y
            edges.append(Path([(box.centre[0], box.bottom), end], style))
    # The wider lie on top.
    edges.sort(key=lambda edge: edge.style.line)
    figure.shapes += edges

    for i, (term, box) in enumerate(zip(terms, tops, strict=True)):
        fill = colours.get(i, Role.SHADE) if term.domain(now) else Role.RED
        _draw_node(figure, box, term.text(names), fill, i in members, 4)
        subject = Subject("variable", term.variable) if term.variable != codes.NONE else None
        figure.spots.append(Spot(box, subject, partial(str, term.text(names))))
    owners = {value: i for i, value in matched.items()}
    for value, box in bottoms.items():
        fill = colours.get(owners[value], Role.SHADE) if value in owners else Role.SHADE
        _draw_node(figure, box, terms[0].label(names, value), fill, value in shared, _HEIGHT / 2)
    legend.draw(figure)


def _row(area: Box, count: int, top: float, widest: float) -> list[Box]:
    pitch = area.width / count
    width = min(pitch - 3, widest)
    return [Box(area.x + (i + 0.5) * pitch - width / 2, top, width, _HEIGHT) for i in range(count)]


def _draw_node(
    figure: Figure, box: Box, label: str, fill: Role, is_in_the_set: bool, radius: float
) -> None:
    style = _IN_THE_SET._replace(fill=fill) if is_in_the_set else Style(fill, Role.RULE)
    figure.rect(box, style, min(radius, box.width / 2))
    size = min(13.0, max(8.0, (box.width - 3) / text.width(label, 1)))
    ink = Role.INK if fill == Role.SHADE else Role.ON_SERIES
    figure.text(*box.centre, label, size, ink, "middle", room=box.width)


def _matching(inside: Inside) -> tuple[dict[int, int], dict[int, Role]]:
    """Each matched term's value; and, once this call has found them, the colours of components."""
    row = inside.state.row(CurrentMatching, inside.number)
    terms = row.terms if row else ()
    matched = {i: term.value for i, term in enumerate(terms) if term.is_matched}
    if inside.call in (None, inside.state.position):
        return matched, {}
    components = {i: term.component for i, term in enumerate(terms) if term.component}
    larger = [component for component, size in Counter(components.values()).items() if size > 1]
    fills = {component: _COMPONENTS[n % len(_COMPONENTS)] for n, component in enumerate(larger)}
    return matched, {i: fills.get(component, _ALONE) for i, component in components.items()}


def _grounds(inside: Inside) -> tuple[str, Container[int], Container[int]]:
    """What the caption argues from: its name in the legend, the places of its terms, its values."""
    if clashes := _clashes(inside):
        places = [i for i, term in enumerate(inside.terms) if term.variable in clashes]
        terms = (inside.terms[i] for i in places)
        return (
            "fixed: others clash with it",
            places,
            {t.factor * clashes[t.variable] + t.offset for t in terms},
        )
    return "Hall set", *_hall_set(inside)


def _clashes(inside: Inside) -> Mapping[int, int]:
    """The fixed variables that this step's removals are put down to, if no Hall set is."""
    step = step_of(inside.state)
    if inside.call is None or any(map(is_a_proper_hall_set, step.rules)):
        return {}
    if isinstance(step, NodeFails | CallFails):
        return step.reason.clashes if isinstance(step.reason, Wipeout) else {}
    return step.clashes if isinstance(step, Pruning | CallEnds) else {}


def _hall_set(inside: Inside) -> tuple[Container[int], Container[int]]:
    """The places of its terms, and the values that they need."""
    match rule := inside.rule:
        case HallSet():
            return rule.places, rule.values
        case HallInterval():
            return rule.places, range(rule.low, rule.high + 1)
    return (), ()
