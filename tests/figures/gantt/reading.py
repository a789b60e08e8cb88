"""Reads a Gantt chart back: times by its axis, tasks by their headings, loads by the capacity."""

from cpviz.figures.core.shapes import Rect, Text
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from tests.figures.read_back import (
    arrows,
    legend,
    lines_in,
    nearest,
    scale,
    text_rows,
    without_legend,
)
from tests.figures.steps import reading

_TASK_COLOURS = {series(group) for group in range(20)}


def _in_any_colour(style):
    return style._replace(fill=Role.BLUE) if style.fill in _TASK_COLOURS else style


class Chart:
    def __init__(self, state, **options):
        """It is large enough for every label."""
        options = ViewOptions(**{"width": 2400, "height": 1600} | options)
        self.figure = draw_view("gantt", state, options)
        self.picture = without_legend(self.figure)
        self.texts, self.rects = (reading.shapes(self.picture, kind) for kind in (Text, Rect))
        ticks = text_rows(self.figure)[0]
        self.ticks, self.time = [int(tick.text) for tick in ticks], scale(ticks, "x")
        margin = [words for words in self.texts if words.anchor == "end" and words.x < ticks[0].x]
        self.numbers = [words for words in margin if words.text.isdigit()]
        names = [words for words in margin if not words.text.isdigit()]
        self.lanes = {
            nearest(names, y=box.centre[1]).text: box
            for box in reading.boxes_of(self.figure, "constraint").values()
        }
        self.headings = {words.text: words for words in names}
        self._legend = legend(self.figure)

    def row_at(self, y):
        """The name of a row or of a lane."""
        lanes = (name for name, lane in self.lanes.items() if lane.y <= y <= lane.bottom)
        rows = (words for name, words in self.headings.items() if name not in self.lanes)
        return next(lanes, None) or nearest(rows, y=y).text

    def span(self, box):
        return self.time(box.x), self.time(box.right)

    def within_axis(self, *times):
        """A bar that runs off the axis is cut at its end."""
        lane = next(rect.box for rect in self.rects if self._is_room(rect))
        low, high = self.span(lane)
        return tuple(min(max(time, low), high) for time in times)

    def drawn_as(self, entry):
        """The bars that look like this entry of the legend, but for their task's colour."""
        sample = self._legend[entry][0].style if entry in self._legend else None
        return [rect.box for rect in self.rects if _in_any_colour(rect.style) == sample]

    def painted(self, fill=None, stroke=None):
        return [r.box for r in self.rects if (r.style.fill, r.style.stroke) == (fill, stroke)]

    def bars(self, boxes):
        """Each with its row, its start and its end."""
        return sorted((self.row_at(box.centre[1]), *self.span(box)) for box in boxes)

    def label(self, box):
        """The one that lies on top."""
        return {(words.x, words.y): words.text for words in self.texts}.get(box.centre)

    def notes(self, row):
        """What is written in a row, to the right of its name."""
        heading = self.headings[row]
        beside = (w for w in self.texts if w.anchor == "start" and w.x > heading.x)
        reach = min(b.height for b in self._rows() if b.contains(heading.x, heading.y)) / 2
        return [words.text for words in beside if abs(words.y - heading.y) < reach]

    def _rows(self):
        return [spot.box for spot in self.figure.spots if spot.box.x == 0]

    def tip(self, box):
        return self.figure.spot_at(*box.centre).tip()

    def arrows(self, *colours):
        """The row and the time of each one's tail, and then of its tip."""
        return sorted(
            (self.row_at(tail[1]), self.time(tail[0]), self.row_at(tip[1]), self.time(tip[0]))
            for tail, tip, style in arrows(self.figure)
            if style.stroke in colours
        )

    def blocks(self, name):
        """The tasks' rectangles in a lane's profile."""
        rects = (r for r in self.rects if r.style.fill in _TASK_COLOURS and not r.style.dashed)
        return [rect for rect in rects if self.lanes[name].contains(*rect.box.centre)]

    def load(self, name):
        """From a height in a lane to a load, by its floor and its numbered capacity line."""
        lane = self.lanes[name]
        floor = next(r.box.bottom for r in self.rects if self._is_room(r, [lane]))
        (line,) = (at[1] for at, _ in lines_in(self.picture, Role.INK) if lane.contains(*at))
        capacity = int(nearest(self.numbers, y=line).text)
        return lambda y: round(capacity * (floor - y) / (floor - line), 6)

    def _is_room(self, rect, lanes=None):
        is_in_a_lane = any(lane.contains(*rect.box.centre) for lane in lanes or self.lanes.values())
        return is_in_a_lane and rect.style.fill is Role.EDGE
