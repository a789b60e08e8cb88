"""`regular`: the automaton unrolled, with a column of states before and after each variable."""

import math

from cpviz.engine.propagators.extensional.regular import accepting_arcs, reachable_arcs
from cpviz.figures.common.excerpt import NOTE_HEIGHT, some_of
from cpviz.figures.common.fitting import (
    first_fitting,
    widest,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.geometry import between
from cpviz.figures.core.legend import ONE_LINE, TWO_LINES, Key, Legend, stroke
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.names import Names
from cpviz.replay.propagation.inside import Inside, Term, terms_of
from cpviz.replay.state.replay import Replay

MAX_ARCS = 3000
_DEAD_END = Style(stroke=Role.RULE)
_LIVE = Style(stroke=Role.CHOICE, line=1.6)
_REMOVED = Style(stroke=Role.CHANGED, line=2, dashed=True)
_ON_A_PATH, _OFF_ALL_PATHS = Style(Role.CHOICE), Style(Role.PAPER, Role.EDGE)
_ACCEPTING = Style(Role.PAPER, Role.SOLUTION, 1.5)
_LINE, _LOWEST_ROW, _SIZE = 13, 14, text.SMALLEST


def room(replay: Replay, number: int) -> Room:
    header = replay.trace.header
    facts, terms = header.propagators[number].inside or {}, terms_of(header, number)
    left, rows = widest(facts["states"]) + 26, len(facts["states"])
    tight, easy = (_layer_width(replay.names, terms, facts["arcs"], each) for each in (True, False))
    return Room(
        Size(left + min(len(terms), 7) * (tight + 6), 3 * _LINE + rows * 32 + TWO_LINES),
        Size(left + len(terms) * (easy + 14), 3 * _LINE + rows * 56 + ONE_LINE),
    )


def _layer_width(names: Names, terms: list[Term], arcs: list[list[int]], is_tight: bool) -> float:
    """A tight layer has the name of its variable in two lines."""
    headings = [term.text(names) for term in terms]
    if is_tight:
        headings = [half for heading in headings for half in _halves(heading)]
    values = {value for _, value, _ in arcs}
    labels = (term.label(names, value) for term in terms for value in values)
    return max(widest(headings) + 5, widest(labels) + 11, 24)


def _halves(heading: str) -> list[str]:
    words = heading.split(" ")
    middle = (len(words) + 1) // 2
    return [" ".join(words[:middle]), " ".join(words[middle:])]


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    terms, names, now = inside.terms, inside.names, inside.state.domains
    states, arcs, accepting = (inside.facts[name] for name in ("states", "arcs", "accepting"))
    if len(arcs) * len(terms) > MAX_ARCS:
        figure.show_message(f"An automaton is unrolled up to {MAX_ARCS:,} arcs.")
        return
    alphabet = {value for _, value, _ in arcs}
    reached = reachable_arcs(
        [{v for v in alphabet if t.has(inside.before, v)} for t in terms], arcs
    )
    live = accepting_arcs(reached, accepting)
    keys = [
        stroke("dead end", _DEAD_END),
        Key("accepting", lambda figure, x, y: figure.marks(CIRCLE, x, y, 6, _ACCEPTING)),
        stroke("on an accepted path", _LIVE),
        stroke("value removed", _REMOVED),
    ]
    legend = Legend(keys, figure.width, figure.height, TWO_LINES)
    left = area.x + min(area.width * 0.3, widest(states)) + 16
    width = area.right - 10 - left
    gone = [
        [v for v in sorted(alphabet) if term.has(inside.before, v) and not term.has(now, v)]
        for term in terms
    ]
    # The layers must follow one another, so only one can be sure of its place.
    most = int(width / _layer_width(names, terms, arcs, is_tight=True) + 1e-6)
    changed = [change.variable for change in inside.changes[-1:]]
    focus = next((n for n, term in enumerate(terms) if term.variable in changed), 0)
    part = some_of(len(terms), most, first=focus - most // 2)
    first, shown, _ = part.rows
    across = width / shown
    is_tight = across < _layer_width(names, terms, arcs, is_tight=False)
    head = (3 if is_tight else 2) * _LINE + 2
    foot = legend.height + (NOTE_HEIGHT if part.note() else 0)
    down = min((area.height - head - foot) / len(states), 80)
    if down < _LOWEST_ROW / 4:
        figure.show_message(f"There is no room here for {len(states):,} states.")
        return
    bottom = area.y + head + down * len(states)
    figure.text(area.right, bottom + 8, part.note("variable"), _SIZE, Role.MUTED, "end")

    def place(layer: int, state: int) -> Point:
        return left + (layer - first) * across, area.y + head + (state + 0.5) * down

    # By the two ends of an arc: its style, and the values that lead along it.
    labels: dict[tuple[Point, Point], tuple[Style, list[str]]] = {}
    for layer in part.numbers:
        term, middle = terms[layer], left + (layer - first + 0.5) * across
        lines = _halves(term.text(names)) if is_tight else [term.text(names)]
        for number, line in enumerate(lines):
            y = area.y + (number + 0.5) * _LINE
            figure.text(middle, y, line, _SIZE, Role.INK, "middle", room=across - 2)
        if gone[layer]:
            removed = ", ".join(term.label(names, value) for value in gone[layer])
            # With no neighbour that has lost a value, there is room to both sides.
            is_alone = not any(gone[n] for n in (layer - 1, layer + 1) if n in part.numbers)
            room = min(2 * across, 2 * (figure.width - middle)) if is_alone else across
            forms = f"not {removed}", f"≠{removed}", f"{len(gone[layer])} gone", ""
            words, y = first_fitting(forms, room - 2), area.y + (len(lines) + 0.5) * _LINE
            figure.text(middle, y, words, _SIZE, Role.CHANGED, "middle")
        # The live arcs come last, on top.
        for arc in sorted(reached[layer], key=lambda arc: arc in live[layer]):
            source, value, target = arc
            style = _DEAD_END if term.has(now, value) else _REMOVED
            if arc in live[layer]:
                style = _LIVE
            ends = place(layer, source), place(layer + 1, target)
            figure.line(ends, style)
            if style is not _DEAD_END:
                earlier_style, earlier = labels.get(ends, (style, []))
                others = earlier if earlier_style is style else []
                labels[ends] = style, [*others, term.label(names, value)]
    radius = min(7.0, down * 0.28, across * 0.1)
    if down >= _LOWEST_ROW:
        _draw_labels(figure, labels, down, radius)

    on_a_path: set[tuple[int, int]] = set()
    for layer, live_arcs in enumerate(live):
        for source, _, target in live_arcs:
            on_a_path |= {(layer, source), (layer + 1, target)}
    for state, name in enumerate(states):
        _, y = place(0, state)
        if state % math.ceil(_LINE / down) == 0:
            figure.text(left - 14, y, name, _SIZE, Role.MUTED, "end", room=left - area.x - 12)
        if state in accepting and first + shown == len(terms):
            figure.marks(CIRCLE, *place(len(terms), state), radius + 3, _ACCEPTING)
        for layer in range(first, first + shown + 1):
            style = _ON_A_PATH if (layer, state) in on_a_path else _OFF_ALL_PATHS
            figure.marks(CIRCLE, *place(layer, state), radius, style)
    legend.draw(figure)


def _draw_labels(
    figure: Figure,
    labels: dict[tuple[Point, Point], tuple[Style, list[str]]],
    down: float,
    radius: float,
) -> None:
    """Each where it covers no other, if there is such a place on its arc. Removals go first."""
    taken: list[Box] = []
    for ends, (style, values) in sorted(labels.items(), key=lambda arc: arc[1][0] is not _REMOVED):
        lines = values if len(values) <= min(3, down / _LINE + 0.5) else [f"{len(values)} values"]
        width, height = widest(lines) + 2, (_LINE - 1) * len(lines)
        middles = (between(*ends, share) for share in (0.5, 0.35, 0.65, 0.25, 0.75))
        boxes = (Box(x - width / 2, y - height / 2, width, height) for x, y in middles)
        left, right = ends[0][0] + radius, ends[1][0] - radius
        between_states = (box for box in boxes if left <= box.x and box.right <= right)
        if box := next((b for b in between_states if not any(map(b.overlaps, taken))), None):
            taken.append(box)
            figure.rect(box, Style(Role.PAPER), 3)
            for number, line in enumerate(lines):
                y = box.y + (_LINE - 1) * (number + 0.5)
                figure.text(box.centre[0], y, line, _SIZE, style.stroke or Role.INK, "middle")
