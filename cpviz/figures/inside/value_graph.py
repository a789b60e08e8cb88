"""`all_different`: variables over values, with the matching, its components and removals."""

from collections import Counter
from collections.abc import Container, Mapping
from functools import partial

from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import TWO_LINES, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Path, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.inside.bipartite import draw_labels, lay_out, room_for
from cpviz.replay.meaning.failures import Wipeout
from cpviz.replay.meaning.propagation import CallEnds, CallFails, Pruning
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.propagation.inside import Inside, is_a_proper_hall_set, terms_of
from cpviz.replay.state.replay import Replay
from cpviz.trace import codes
from cpviz.trace.records.notes import HallInterval, HallSet
from cpviz.trace.records.rows import CurrentMatching

MAX_NODES = 40
_EDGE = Style(stroke=Role.EDGE)
_LIT = Style(stroke=Role.INK, line=1.5)
_MATCHED = Style(stroke=Role.CHOICE, line=3.2)
_REMOVED = Style(stroke=Role.CHANGED, line=2, dashed=True)
_IN_THE_SET = Style(stroke=Role.INK, line=2.2)
# None is near the orange of what is removed.
_COMPONENTS = (Role.GREEN, Role.PINK, Role.VIOLET, Role.TEAL, Role.BROWN)
# A component of one variable.
_ALONE = Role.BLUE


def room(replay: Replay, number: int) -> Room:
    terms = terms_of(replay.trace.header, number)
    declared = [x.domain for x in replay.trace.header.variables]
    if not 0 < len(terms) <= MAX_NODES:
        return Room(Size(0, 0), Size(0, 0))
    small = (term for term in terms if term.domain(declared).size <= MAX_NODES)
    values = sorted({value for term in small for value in term.values(declared)})[:MAX_NODES]
    headings = [term.text(replay.names) for term in terms]
    sizes = room_for(headings, [terms[0].label(replay.names, value) for value in values])
    return Room(*(Size(width, height + TWO_LINES) for width, height in sizes))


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
    is_wide = figure.width >= 420
    keys = [stroke("possible", _EDGE), stroke("removed", _REMOVED)]
    if matched:
        keys.append(stroke("matched", _MATCHED))
    if not all(term.domain(now) for term in terms):
        keys.append(swatch("no value left", Style(Role.RED)))
    if _ALONE in colours.values():
        keys.append(swatch("must take its match" if is_wide else "forced", Style(_ALONE)))
    if set(colours.values()) - {_ALONE}:
        meaning = ": trade values only with each other" if is_wide else ""
        keys.append(swatch(f"component{meaning}", Style(_COMPONENTS[0])))
    if members:
        keys.append(swatch(outlined if is_wide else outlined.partition(":")[0], _IN_THE_SET))
    legend = Legend(keys, figure.width, figure.height, TWO_LINES)
    headings = [term.text(names) for term in terms]
    labels = [terms[0].label(names, value) for value in values]
    # The legend may have one line or two, and the graph must not turn over for that.
    inner = area._replace(height=max(1, area.height - max(legend.height, TWO_LINES)))
    variable_nodes, value_nodes = lay_out(inner, headings, labels)
    ends = dict(zip(values, value_nodes, strict=True))

    lit = view_options.lit_variables(inside.state)
    edges, changed, lost = [], set(), set()
    for i, (term, node) in enumerate(zip(terms, variable_nodes, strict=True)):
        for value in term.values(inside.before):
            if not term.has(now, value):
                style = _REMOVED
                changed.add(i)
                lost.add(value)
            elif matched.get(i) == value:
                style = _MATCHED
            else:
                style = _LIT if term.variable in lit else _EDGE
            edges.append(Path([node.port, ends[value].port], style))
    # The wider lie on top.
    edges.sort(key=lambda edge: edge.style.line)
    figure.shapes += edges

    fills = [colours.get(i, Role.SHADE) if t.domain(now) else Role.RED for i, t in enumerate(terms)]
    for i, (term, node) in enumerate(zip(terms, variable_nodes, strict=True)):
        _draw_node(figure, node.box, fills[i], i in members, 4)
        subject = Subject("variable", term.variable) if term.variable != codes.NONE else None
        figure.spots.append(Spot(node.box, subject, partial(str, headings[i])))
    first = [i for i in range(len(terms)) if i in members] + sorted(changed)
    draw_labels(figure, variable_nodes, headings, fills, first)
    owners = {value: i for i, value in matched.items()}
    fills = [colours.get(owners.get(value, -1), Role.SHADE) for value in values]
    for value, node, fill in zip(values, value_nodes, fills, strict=True):
        _draw_node(figure, node.box, fill, value in shared, node.box.height / 2)
    first = [i for group in (shared, lost) for i, value in enumerate(values) if value in group]
    draw_labels(figure, value_nodes, labels, fills, first)
    legend.draw(figure)


def _draw_node(figure: Figure, box: Box, fill: Role, is_in_the_set: bool, radius: float) -> None:
    style = _IN_THE_SET._replace(fill=fill) if is_in_the_set else Style(fill, Role.RULE)
    figure.rect(box, style, min(radius, box.width / 2, box.height / 2))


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
