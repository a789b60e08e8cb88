"""A chain of reasons as a graph, from the decisions on the left to the conclusion on the right."""

from functools import partial
from statistics import fmean

from cpviz.diagnose.chains.chain import Chain, Link
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role

# Of a longer chain, those nearest to the conclusion are drawn.
MAX_LINKS = 30
_HEIGHT, _PITCH, _GAP, _MARGIN = 34, 39, 44, 10
_NARROWEST, _WIDEST = 70, 340


def draw_chain(chain: Chain, position: int) -> Figure:
    """The link at the event `position` is lit."""
    columns = _columns(chain)
    shown = [link for column in columns for link in column]
    widths = [max(map(_width, column)) for column in columns]
    hidden = len(chain.links) - len(shown)
    height = max(map(len, columns)) * _PITCH + 2 * _MARGIN
    figure = Figure(
        sum(widths) + _GAP * (len(columns) - 1) + 2 * _MARGIN, height + 16 if hidden else height
    )
    boxes: dict[int, Box] = {}

    def height_of_users(link: Link) -> float:
        users = [boxes[u.event].y for u in shown if u.event in boxes and link.event in u.premises]
        return fmean(users or [0])

    right = figure.width - _MARGIN
    for column, width in zip(columns, widths, strict=True):
        # Each goes beside the links that use it, so that few arrows cross.
        pitch = min((height - 2 * _MARGIN) / len(column), 2.2 * _PITCH)
        for row, link in enumerate(sorted(column, key=height_of_users)):
            middle = height / 2 + (row - (len(column) - 1) / 2) * pitch
            boxes[link.event] = Box(right - width, middle - _HEIGHT / 2, width, _HEIGHT)
        right -= width + _GAP
    for link in shown:
        _draw_arrows(figure, link, boxes, link.event == position)
    for link in shown:
        _draw_link(figure, link, boxes[link.event], link.event == position)
    if hidden:
        words = f"and {hidden:,} more links, which the sentences give"
        figure.text(figure.width - _MARGIN, height + 4, words, 12, Role.MUTED, "end")
    return figure


def _columns(chain: Chain) -> list[list[Link]]:
    """The conclusion first. Each link is in a later column than all the links that use it."""
    by_event, near = {link.event: link for link in chain.links}, [chain.links[0].event]
    # Breadth first: the list grows while it is read.
    for event in near:
        near += [e for e in by_event[event].premises if e not in near][: MAX_LINKS - len(near)]
    levels = dict.fromkeys(near, 0)
    for event in sorted(near, reverse=True):
        for premise in levels.keys() & set(by_event[event].premises):
            levels[premise] = max(levels[premise], levels[event] + 1)
    columns: list[list[Link]] = [[] for _ in range(max(levels.values()) + 1)]
    for event, level in levels.items():
        columns[level].append(by_event[event])
    return columns


def _source(link: Link) -> str:
    return link.source.strip("“”")


def _width(link: Link) -> float:
    needed = max(text.width(link.claim, 13, True), text.width(_source(link), text.SMALLEST))
    return min(max(needed + 14, _NARROWEST), _WIDEST)


def _draw_arrows(figure: Figure, link: Link, boxes: dict[int, Box], is_lit: bool) -> None:
    box = boxes[link.event]
    style = Style(stroke=Role.INK if is_lit else Role.EDGE, line=1.3, dashed=not link.is_minimal)
    starts = sorted((boxes[e].centre[1], boxes[e].right) for e in link.premises if e in boxes)
    for number, (y, x) in enumerate(starts, 1):
        end = box.x, box.y + box.height * number / (len(starts) + 1)
        figure.arrow([(x, y), (end[0] - _GAP + 4, y), end], style, 6)
    if len(starts) < len(link.premises):
        hidden = f"+{len(link.premises) - len(starts)}"
        figure.text(box.x - 3, box.y + 1, hidden, text.SMALLEST, Role.MUTED, "end")


def _draw_link(figure: Figure, link: Link, box: Box, is_lit: bool) -> None:
    fill, ink, muted = Role.SHADE, Role.INK, Role.MUTED
    if link.is_given or link.fact is None:
        fill = Role.CHOICE if link.fact else Role.FAILURE
        ink = Role.ON_STRONG
        muted = Role.ON_STRONG
    style = Style(fill, Role.CHANGED, 3) if is_lit else Style(fill, Role.RULE)
    figure.rect(box, style, 14 if link.is_given else 4)
    x, room = box.centre[0], box.width - 10
    figure.text(x, box.y + 10, link.claim, 13, ink, "middle", True, room)
    figure.text(x, box.y + 24.5, _source(link), text.SMALLEST, muted, "middle", room=room)
    subject = Subject("constraint", link.cause) if link.cause >= 0 else None
    figure.spots.append(
        Spot(box, subject, partial(str, f"{link.claim}: {link.reason}."), partial(int, link.event))
    )
