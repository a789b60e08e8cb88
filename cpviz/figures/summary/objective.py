"""The best value found, and the bound that it sets, event by event."""

from dataclasses import replace
from functools import partial

import numpy as np

from cpviz.figures.common.incumbent import bound_text, incumbent_text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import stroke
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import DIAMOND, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots import drawing
from cpviz.figures.plots.layout import heading_width
from cpviz.figures.plots.plot import (
    Axis,
    Chart,
    MarkNote,
    Plot,
    Series,
    SeriesKind,
    faint,
    round_up,
    rules,
)
from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.events import NewBound, Proved, SolutionFound
from cpviz.words import capital

_BEST = Style(stroke=Role.SOLUTION, line=2.4)
_BOUND = Style(stroke=Role.BOUND, line=1.5, dashed=True)
_PROVED = Style(stroke=Role.CHOICE, line=1.8)
_NOW = Style(stroke=Role.CHANGED, line=2)
_SIZE = Size(620, 340)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    return drawing.draw(plot(state, view_options), view_options)


def room(replay: Replay) -> Room:
    whole = plot(replay.at(-1), ViewOptions())
    needed = (heading_width(whole, words) for words in _longest_heading(replay))
    least = Size(max(280, *needed), 150)
    return Room(least, Size(max(480, least.width), 260))


def plot(state: ReplayState, view_options: ViewOptions) -> Plot:
    replay, name, spoilers = state.replay, state.names.objective, view_options.spoilers
    now, last = state.position + 1, len(state.trace.events)
    whole = [replace(line, until=last) for line in _lines(replay)]
    past = [line.up_to(now) for line in whole]
    proved, bound, best = whole if spoilers else past
    if not len(best.x) and not len(proved.x):
        return Plot(
            _SIZE, message=f"No solution{'' if spoilers else ' yet'}, so no {name} to plot."
        )
    found = len(past[-1].x)
    solutions = Series(SeriesKind.MARKS, best.x, best.y, Style(Role.SOLUTION), outline=DIAMOND)
    series = [*past, replace(solutions.part(0, found), note=partial(_note, replay, 0))]
    # Where room is short, the legend leaves out those that are not in use.
    keys = [stroke(best.name, _BEST), stroke(bound.name, _BOUND)]
    keys.append(stroke("here", _NOW)._replace(is_in_use=False))
    if len(proved.x):
        keys.append(stroke(proved.name, _PROVED))
    if spoilers:
        to_come = replace(solutions.part(found), note=partial(_note, replay, found))
        series = [*(line.faint() for line in whole), *series, to_come.faint()]
        keys.append(stroke("still to come", faint(_BEST))._replace(is_in_use=False))
    heading = list(filter(None, (incumbent_text(state), bound_text(state))))
    chart = Chart(Axis(name), [*series, rules([now], _NOW)], heading, _longest_heading(replay))
    x = Axis("event", (1, max(2, last) if spoilers else round_up(now)), may_be_log=True)
    return Plot(_SIZE, x, [chart], keys, event_at=lambda x: min(x, last) - 1, is_over_time=True)


def _lines(replay: Replay) -> list[Series]:
    """Of the whole run: what is proved, what is demanded, and what is found."""
    landmarks = replay.trace.landmarks

    def work_out() -> list[Series]:
        bound_title = presenter_of(replay.trace).bound_title
        lines = (
            ("none better than", _PROVED, landmarks.rows(Proved), Proved, "limit"),
            (bound_title, _BOUND, landmarks.rows(NewBound), NewBound, "bound"),
            (f"best {replay.names.objective}", _BEST, found, SolutionFound, "objective"),
        )
        return [
            Series(
                SeriesKind.STEPS,
                (landmarks.event[rows] + 1).astype(float),
                landmarks.column(kind, field)[rows],
                style,
                name,
            )
            for name, style, rows, kind, field in lines
        ]

    found = landmarks.solutions()
    return landmarks.remembered(_lines, work_out)


def _longest_heading(replay: Replay) -> list[str]:
    values = np.concatenate([line.y for line in _lines(replay)])
    extremes = int(values.min(initial=0)), int(values.max(initial=0))
    longest, names = max(extremes, key=lambda value: len(str(value))), replay.names
    return [
        f"Proved optimal: {names.objective} = {longest}",
        f"{capital(presenter_of(replay.trace).bound_title)}: {names.bound(longest)}",
    ]


def _note(replay: Replay, skipped: int, mark: int) -> MarkNote:
    landmarks = replay.trace.landmarks
    solution = landmarks.read(SolutionFound, landmarks.solutions()[skipped + mark])
    words = f"Solution {solution.number}: {replay.names.objective} {solution.objective}"
    return MarkNote(words, solution.position)
