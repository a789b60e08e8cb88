"""The constraints of a local search, with those that the assignment violates first."""

from functools import partial

from cpviz.figures.common.excerpt import NOTE_HEIGHT, excerpt
from cpviz.figures.common.fitting import (
    widest,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

_TOP, _ROW, _SIZE, _MARGIN, _VERDICT = 4, 21, 12.5, 10, 60


def room(replay: Replay) -> Room:
    constraints = replay.model.constraints
    width = (
        widest(map(replay.names.titles.constraint, constraints), _SIZE) + 2 * _MARGIN + _VERDICT + 1
    )
    least, wanted = (
        min(len(constraints), most) * _ROW + 2 * _TOP + NOTE_HEIGHT for most in (4, 16)
    )
    return bounded(Size(max(220, width), least), Size(max(300, width), wanted))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    move = move_at(state)
    violated = move.violated if move else set()
    constraints = sorted(state.replay.model.constraints, key=lambda c: c.index not in violated)
    part = excerpt(view_options, len(constraints), _ROW, 2 * _TOP)
    height = view_options.height or len(part.numbers) * _ROW + 2 * _TOP
    figure = Figure(view_options.width or 520, height)
    for line, constraint in enumerate(constraints[number] for number in part.numbers):
        box = Box(4, _TOP + line * _ROW, figure.width - 8, _ROW)
        middle = box.centre[1]
        if constraint.index in violated:
            figure.rect(box.inset(1), Style(Role.FAILURE_SOFT), 4)
            figure.text(figure.width - _MARGIN, middle, "violated", _SIZE, Role.FAILURE, "end")
        elif view_options.lights_constraint(state, constraint.index):
            figure.rect(box, Style(Role.LIT), 4)
        room = figure.width - 2 * _MARGIN - _VERDICT
        name = state.names.cause(constraint.index)
        figure.text(_MARGIN, middle, name, _SIZE, room=room)
        subject = Subject("constraint", constraint.index)
        figure.spots.append(Spot(box, subject, partial(str, name)))
    part.draw(figure, _TOP, _ROW)
    return figure
