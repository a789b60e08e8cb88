"""Two runs at one of their joint steps, as a slide."""

from dataclasses import replace

from cpviz.errors import InputError
from cpviz.figures import slide
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, main_view
from cpviz.replay.compare.comparison import RunComparison
from cpviz.replay.compare.standing import standing_at
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay

_HEADING, _CAPTION, _FOOT, _MARGIN = 40, 72, 60, 14


def draw(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    lockstep = comparison.lockstep
    step = lockstep.last if comparison.joint_step is None else comparison.joint_step
    if step > lockstep.last:
        raise InputError(f"There is no step {step:,}: these runs have 0 to {lockstep.last:,}.")
    titles = [comparison.titles[run] for run in comparison.pair]
    places = zip(lockstep.runs, lockstep.positions(step), strict=True)
    states = [Replay(run.trace).at(position) for run, position in places]
    standing = standing_at(lockstep, step, states)
    figure, width = Figure(slide.WIDTH, slide.HEIGHT), slide.WIDTH / 2
    foot = Box(0, slide.HEIGHT - _FOOT, slide.WIDTH, _FOOT)
    half = replace(view_options, width=width, height=foot.y - _HEADING - _CAPTION)
    for side, state in enumerate(states):
        left, heading = side * width, standing.heading(side, titles[side])
        figure.text(left + _MARGIN, _HEADING / 2, heading, 17, bold=True, room=width - 2 * _MARGIN)
        figure.inset(draw_view(main_view(state.replay), state, half), left, _HEADING, heading)
        _write(figure, caption(state), Box(left, foot.y - _CAPTION, width, _CAPTION), 17)
    figure.line([(width, 0), (width, foot.y)], Style(stroke=Role.RULE))
    figure.rect(foot, Style(Role.SHADE))
    _write(figure, standing.sentence(titles), foot, 19)
    return figure


def _write(figure: Figure, words: str, box: Box, largest: int) -> None:
    """In the largest font that fits."""
    room = box.width - 2 * _MARGIN
    for size in range(largest, int(text.SMALLEST) - 1, -1):
        lines, pitch = text.wrap(words, room, size), size * 1.22
        if len(lines) * pitch <= box.height - 6:
            break
    for number, line in enumerate(lines):
        y = box.centre[1] + (number - (len(lines) - 1) / 2) * pitch
        figure.text(box.x + _MARGIN, y, line, size, room=room)
