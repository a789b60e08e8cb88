"""What another solver has sent with a node: its label, its nogood, and any other information."""

from collections.abc import Iterator
from functools import partial

from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import (
    wrapped,
)
from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.text.reported import reported_domains
from cpviz.replay.presenters.other_solver.captions import nogood_text, sent_text
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.notes import SentInfo, SentNogood

_STATUS_BAR, _MARGIN, _ROW, _SIZE = 34, 12, 21, 13.5


def room(replay: Replay) -> Room:
    return Room(Size(290, 150), Size(460, 340))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    width = view_options.width or 520
    lines: list[tuple[str, bool]] = []
    for title, texts in _sections(state):
        parts = (part for each in texts for part in wrapped(each, width - 3 * _MARGIN, _SIZE))
        lines += [(title, True), *((part, False) for part in parts)]
    shown = excerpt(view_options, len(lines), _ROW, _STATUS_BAR)
    figure = Figure(
        width, view_options.height or _STATUS_BAR + max(len(shown.numbers), 2) * _ROW + 6
    )
    draw_status_bar(figure, state, Box(10, 3, width - 20, 23))
    for place, number in enumerate(shown.numbers):
        words, is_title = lines[number]
        box = Box(0, _STATUS_BAR + place * _ROW, width, _ROW)
        left, ink = (_MARGIN, Role.CHOICE) if is_title else (2 * _MARGIN, Role.INK)
        figure.text(left, box.centre[1], words, _SIZE, ink, bold=is_title, room=width - left - 4)
        figure.spots.append(Spot(box, tip=partial(str, words)))
    shown.draw(figure, _STATUS_BAR, _ROW, "line")
    if not lines:
        figure.show_message("The solver has sent nothing more with this node.")
    return figure


def _sections(state: ReplayState) -> Iterator[tuple[str, list[str]]]:
    if nogood := sent_text(state, SentNogood):
        yield "Nogood", [nogood_text(nogood)]
    info = sent_text(state, SentInfo)
    if domains := reported_domains(info):
        yield "Domains", [f"{name}: {domain.text({}, 12)}" for name, domain in domains.items()]
    if info not in ("", "{}"):
        yield "As it was sent", info.splitlines()
    if len(state.levels) > 1:
        yield "Path", [state.names.node(level.node) for level in state.levels[1:][-200:]]
