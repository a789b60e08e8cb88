"""`regular`: the automaton unrolled, with a column of states before and after each variable."""

from cpviz.engine.propagators.extensional.regular import accepting_arcs, reachable_arcs
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, stroke
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.propagation.inside import Inside

MAX_ARCS = 3000
_DEAD_END = Style(stroke=Role.RULE)
_LIVE = Style(stroke=Role.CHOICE, line=1.6)
_REMOVED = Style(stroke=Role.CHANGED, line=2, dashed=True)
_HEAD = 28


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    terms, names, now = inside.terms, inside.names, inside.state.domains
    states, arcs, accepting = (inside.facts[name] for name in ("states", "arcs", "accepting"))
    if len(arcs) * len(terms) > MAX_ARCS:
        figure.say(f"An automaton is unrolled up to {MAX_ARCS:,} arcs.")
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
    ]
    legend = Legend(keys, figure.width)
    left = area.x + min(area.width * 0.25, max(text.width(state, 12) for state in states)) + 16
    across = (area.right - 10 - left) / len(terms)
    down = min((area.height - _HEAD - legend.height) / len(states), 64)

    def place(layer: int, state: int) -> Point:
        return left + layer * across, area.y + _HEAD + (state + 0.5) * down

    labels: dict[tuple[Point, Point], tuple[Style, list[str]]] = {}
    for layer, term in enumerate(terms):
        figure.text(
            left + (layer + 0.5) * across,
            area.y + 8,
            term.text(names),
            12,
            Role.INK,
            "middle",
            room=across - 2,
        )
        if gone := [
            v for v in sorted(alphabet) if term.has(inside.before, v) and not term.has(now, v)
        ]:
            words = "not " + ", ".join(term.label(names, value) for value in gone)
            figure.text(
                left + (layer + 0.5) * across,
                area.y + 22,
                words,
                11,
                Role.CHANGED,
                "middle",
                room=across,
            )
        for arc in sorted(reached[layer], key=lambda arc: arc in live[layer]):
            style = (
                _LIVE if arc in live[layer] else _DEAD_END if term.has(now, arc[1]) else _REMOVED
            )
            figure.line(ends := (place(layer, arc[0]), place(layer + 1, arc[2])), style)
            if style is not _DEAD_END:
                others = labels[ends][1] if ends in labels and labels[ends][0] is style else []
                labels[ends] = style, [*others, term.label(names, arc[1])]
    _draw_labels(figure, labels, across)

    radius = min(7.0, down * 0.28, across * 0.2)
    on_a_path = {
        (layer + step, arc[2 * step])
        for layer in range(len(terms))
        for arc in live[layer]
        for step in (0, 1)
    }
    for state, name in enumerate(states):
        figure.text(
            left - 14,
            place(0, state)[1],
            name,
            min(12, down),
            Role.MUTED,
            "end",
            room=left - area.x - 12,
        )
        if state in accepting:
            figure.marks(
                CIRCLE, *place(len(terms), state), radius + 3, Style(Role.PAPER, Role.SOLUTION, 1.5)
            )
        for layer in range(len(terms) + 1):
            style = (
                Style(Role.CHOICE) if (layer, state) in on_a_path else Style(Role.PAPER, Role.EDGE)
            )
            figure.marks(CIRCLE, *place(layer, state), radius, style)
    legend.draw(figure)


def _draw_labels(
    figure: Figure, labels: dict[tuple[Point, Point], tuple[Style, list[str]]], across: float
) -> None:
    """Each where it covers no other, if there is such a place on its arc."""
    taken: list[Box] = []
    for ((x0, y0), (x1, y1)), (style, values) in labels.items():
        lines = [text.fit(value, across * 0.6, 10.5) for value in values]
        lines[2:] = ["…"] if len(lines) > 3 else lines[2:]
        width, height = max(text.width(line, 10.5) for line in lines) + 3, 11 * len(lines)
        middles = ((x0 + (x1 - x0) * t, y0 + (y1 - y0) * t) for t in (0.5, 0.35, 0.65))
        boxes = (Box(x - width / 2, y - height / 2, width, height) for x, y in middles)
        if all(lines) and (box := next((b for b in boxes if not any(map(b.meets, taken))), None)):
            taken.append(box)
            figure.rect(box, Style(Role.PAPER), 3)
            for number, line in enumerate(lines):
                y = box.y + 11 * (number + 0.5)
                figure.text(box.centre[0], y, line, 10.5, style.stroke or Role.INK, "middle")
