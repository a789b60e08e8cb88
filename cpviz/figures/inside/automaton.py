"""`regular`: the automaton unrolled, with a column of states before and after each variable."""

from cpviz.engine.propagators.extensional.regular import accepting_arcs, reachable_arcs
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend, stroke
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.propagation.inside import Inside

MAX_ARCS = 3000
_DEAD_END = Style(stroke=Role.RULE)
_LIVE = Style(stroke=Role.CHOICE, line=1.6)
_REMOVED = Style(stroke=Role.CHANGED, line=2, dashed=True)
_ON_A_PATH, _OFF_ALL_PATHS = Style(Role.CHOICE), Style(Role.PAPER, Role.EDGE)
_ACCEPTING = Style(Role.PAPER, Role.SOLUTION, 1.5)
_HEAD = 28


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
        stroke("on an accepted path", _LIVE),
        stroke("dead end", _DEAD_END),
        stroke("value removed", _REMOVED),
        Key("accepting", lambda figure, x, y: figure.marks(CIRCLE, x, y, 6, _ACCEPTING)),
    ]
    legend = Legend(keys, figure.width)
    left = area.x + min(area.width * 0.25, max(text.width(state, 12) for state in states)) + 16
    across = (area.right - 10 - left) / len(terms)
    down = min((area.height - _HEAD - legend.height) / len(states), 64)

    def place(layer: int, state: int) -> Point:
        return left + layer * across, area.y + _HEAD + (state + 0.5) * down

    # By the two ends of an arc: its style, and the values that lead along it.
    labels: dict[tuple[Point, Point], tuple[Style, list[str]]] = {}
    for layer, term in enumerate(terms):
        middle = left + (layer + 0.5) * across
        figure.text(middle, area.y + 8, term.text(names), 12, Role.INK, "middle", room=across - 2)
        gone = [v for v in sorted(alphabet) if term.has(inside.before, v) and not term.has(now, v)]
        if gone:
            words = "not " + ", ".join(term.label(names, value) for value in gone)
            figure.text(middle, area.y + 22, words, 11, Role.CHANGED, "middle", room=across)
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
    _draw_labels(figure, labels, across)

    radius = min(7.0, down * 0.28, across * 0.2)
    on_a_path: set[tuple[int, int]] = set()
    for layer, live_arcs in enumerate(live):
        for source, _, target in live_arcs:
            on_a_path |= {(layer, source), (layer + 1, target)}
    for state, name in enumerate(states):
        _, y = place(0, state)
        figure.text(left - 14, y, name, min(12, down), Role.MUTED, "end", room=left - area.x - 12)
        if state in accepting:
            figure.marks(CIRCLE, *place(len(terms), state), radius + 3, _ACCEPTING)
        for layer in range(len(terms) + 1):
            style = _ON_A_PATH if (layer, state) in on_a_path else _OFF_ALL_PATHS
            figure.marks(CIRCLE, *place(layer, state), radius, style)
    legend.draw(figure)


def _draw_labels(
    figure: Figure, labels: dict[tuple[Point, Point], tuple[Style, list[str]]], across: float
) -> None:
    """Each where it covers no other, if there is such a place on its arc."""
    taken: list[Box] = []
    for ((x0, y0), (x1, y1)), (style, values) in labels.items():
        lines = [text.fit(value, across * 0.6, 10.5) for value in values]
        if len(lines) > 3:
            lines = [*lines[:2], "…"]
        width = max(text.width(line, 10.5) for line in lines) + 3
        height = 11 * len(lines)
        middles = ((x0 + (x1 - x0) * t, y0 + (y1 - y0) * t) for t in (0.5, 0.35, 0.65))
        boxes = (Box(x - width / 2, y - height / 2, width, height) for x, y in middles)
        box = next((b for b in boxes if not any(map(b.overlaps, taken))), None)
        if box and all(lines):
            taken.append(box)
            figure.rect(box, Style(Role.PAPER), 3)
            for number, line in enumerate(lines):
                y = box.y + 11 * (number + 0.5)
                figure.text(box.centre[0], y, line, 10.5, style.stroke or Role.INK, "middle")
