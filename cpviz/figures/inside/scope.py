"""For a propagator with no picture of its own: its constraint's variables and their values."""

from cpviz.figures.common.excerpt import excerpt_in
from cpviz.figures.common.fitting import (
    domain_forms,
    first_fitting,
    widest,
    wrapped,
)
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import variable_spot
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.constraints.counting import SlidingCount
from cpviz.model.expressions import Variable
from cpviz.replay.state.replay import ReplayState
from cpviz.words import listing

_SIZE, _LINE, _HEIGHT, _GAP = 12, 16, 36, 4
_WIDEST_DOMAIN = 150


def draw(
    figure: Figure, area: Box, state: ReplayState, constraint: int, view_options: ViewOptions
) -> None:
    names, condition = state.names, state.replay.model.constraints[constraint].condition
    variables = [x.index for x in condition.variables]
    words, at_fault = "Its variables, and the values that they have left:", list[int]()
    if isinstance(condition, SlidingCount):
        words, at_fault = _broken_window(state, condition) or (words, at_fault)
    lines = wrapped(words, area.width, _SIZE)
    for number, words in enumerate(lines):
        ink = Role.FAILURE if at_fault else Role.MUTED
        figure.text(area.x, area.y + (number + 0.5) * _LINE, words, _SIZE, ink, room=area.width)
    if not variables:
        return

    labels = [
        (names.variable(x), first_fitting(domain_forms(names, x, state.domains[x]), _WIDEST_DOMAIN))
        for x in variables
    ]
    longest = widest((label for pair in labels for label in pair), _SIZE, True)
    width = max(1, min(longest + 8, area.width))
    across = max(1, int((area.width + _GAP) / (width + _GAP)))
    top, removed = area.y + len(lines) * _LINE + _GAP, marks_of(state).removed
    marked = [i // across for i, x in enumerate(variables) if x in at_fault or x in removed]
    pitch, line_count = _HEIGHT + _GAP, -(-len(variables) // across)
    part = excerpt_in(figure, view_options, line_count, pitch, top, marked or [0])
    part.draw(figure, top - _GAP / 2, pitch)
    for i, x in enumerate(variables):
        line, column = divmod(i, across)
        if line not in part.numbers:
            continue
        corner = area.x + column * (width + _GAP), top + part.place_of(line) * pitch
        box, style = Box(*corner, width, _HEIGHT), Style(Role.SHADE)
        if x in at_fault or not state.domains[x]:
            style = Style(Role.FAILURE_SOFT, Role.FAILURE)
        elif x in removed:
            style = Style(Role.CHANGED_SOFT, Role.CHANGED)
        figure.rect(box, style, 4)
        for label, y, is_name in zip(labels[i], (10, 26), (True, False), strict=True):
            figure.text(box.centre[0], box.y + y, label, _SIZE, Role.INK, "middle", is_name, width)
        figure.spots.append(variable_spot(state, box, x))


def _broken_window(state: ReplayState, rule: SlidingCount) -> tuple[str, list[int]] | None:
    """The first window that cannot have its count: the argument, and its variables."""
    names, items = state.names, [x.index for x in rule.items if isinstance(x, Variable)]
    if len(items) < len(rule.items) or not all(state.domains[x] for x in items):
        return None
    listed = sorted(set(rule.listed))
    for start in range(len(items) - rule.window + 1):
        window = items[start : start + rule.window]
        shared = [sum(value in state.domains[x] for value in listed) for x in window]
        can = sum(count > 0 for count in shared)
        must = sum(n == state.domains[x].size for n, x in zip(shared, window, strict=True))
        if can >= rule.low and must <= rule.high:
            continue
        values = listing((names.value(window[0], value) for value in listed), "or")
        span = f"From {names.variable(window[0])} to {names.variable(window[-1])}"
        if can < rule.low:
            able = f"only {can}" if can else "none"
            return f"{span}, at least {rule.low} must be {values}, and {able} can be.", window
        return f"{span}, at most {rule.high} may be {values}, and that count is {must}.", window
    return None
