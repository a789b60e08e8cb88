"""What another solver has sent with a node: its label, its nogood, and any other information."""

from collections.abc import Iterator
from functools import partial
from textwrap import wrap

from cpviz.figures.figure import Figure, Spot
from cpviz.figures.look import Look
from cpviz.figures.shapes import Box
from cpviz.figures.theme import Role
from cpviz.figures.verdict import draw_verdict
from cpviz.model.reported import reported_domains
from cpviz.replay.captions.foreign import nogood_text
from cpviz.replay.moment import Moment
from cpviz.trace import rules

_VERDICT, _MARGIN, _ROW, _SIZE = 34, 12, 21, 13.5


def draw(moment: Moment, look: Look) -> Figure:
    width = look.width or 520
    lines: list[tuple[str, bool]] = []
    for title, texts in _sections(moment):
        wrapped = (part for text in texts for part in wrap(text, max(8, int(width / 8.4))))
        lines += [(title, True), *((part, False) for part in wrapped)]
    rows = look.rows(len(lines), _ROW, _VERDICT)
    figure = Figure(width, look.height or _VERDICT + max(rows.shown, 2) * _ROW + 6, rows=rows)
    draw_verdict(figure, moment, Box(10, 3, width - 20, 23))
    for place, number in enumerate(rows.numbers):
        (words, is_title), box = lines[number], Box(0, _VERDICT + place * _ROW, width, _ROW)
        left, ink = (_MARGIN, Role.CHOICE) if is_title else (2 * _MARGIN, Role.INK)
        figure.text(left, box.centre[1], words, _SIZE, ink, bold=is_title, room=width - left - 4)
        figure.spots.append(Spot(box, tip=partial(str, words)))
    if not lines:
        figure.say("The solver has sent nothing more with this node.")
    return figure


def _sections(moment: Moment) -> Iterator[tuple[str, list[str]]]:
    if nogood := moment.report.get(rules.NOGOOD):
        yield "Nogood", [nogood_text(nogood)]
    info = moment.report.get(rules.INFO, "")
    if domains := reported_domains(info):
        yield "Domains", [f"{name}: {domain.text({}, 12)}" for name, domain in domains.items()]
    if info not in ("", "{}"):
        yield "As it was sent", info.splitlines()
    if len(moment.levels) > 1:
        yield "Path", [moment.names.node(level.node) for level in moment.levels[1:][-200:]]
