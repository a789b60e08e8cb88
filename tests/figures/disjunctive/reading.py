"""Reads a disjunctive graph back from its shapes, and works one out from the definitions."""

import math
import re
from itertools import pairwise

import numpy as np

from cpviz.figures.core.shapes import Box, Path, Rect, Segments, Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.disjunctive import keys
from cpviz.figures.views import draw_view

THIN = keys.ORDERED, keys.ORDERED_ELSEWHERE


class DrawnGraph:
    """Operations go by the names in their boxes."""

    def __init__(self, state, width=600, height=330, **options):
        view_options = ViewOptions(width=width, height=height, **options)
        self.figure = figure = draw_view("disjunctive", state, view_options)
        picture = Box(0, 40, width, height - 40 - figure.legend_height)
        texts = [shape for shape in figure.shapes if isinstance(shape, Text)]
        self.heading = [label.text for label in texts if label.y < picture.y]
        self.legend = [label.text for label in texts if label.y > picture.bottom]
        self.boxes, self.numbers, self.spots = {}, {}, {}
        for spot in (spot for spot in figure.spots if spot.subject):
            name, *lines = (t.text for t in texts if spot.box.contains(t.x, t.y))
            self.boxes[name], self.spots[name] = spot.box, spot
            if lines:
                self.numbers[name] = tuple(map(int, "".join(lines).split("+")))
        self._lines = [
            shape
            for shape in figure.shapes
            if isinstance(shape, Path) and not shape.closed and picture.contains(*shape.points[0])
        ]

    def at(self, point, reach=3):
        """The operation whose box is at this point, or else the source or the sink."""
        found = [name for name, box in self.boxes.items() if box.inset(-reach).contains(*point)]
        end = "source" if point[0] < self.figure.width / 2 else "sink"
        return min(found, key=lambda name: math.dist(self.boxes[name].centre, point), default=end)

    def lines(self, style):
        ends = [(p.points[0], p.points[-1]) for p in self._lines if p.style == style]
        return [(self.at(start), self.at(end)) for start, end in ends]

    def arrows(self, *styles):
        """With no styles, all of them."""
        ends = []
        for shaft, head in pairwise(self.figure.shapes):
            is_an_arrow = isinstance(head, Path) and head.closed
            if is_an_arrow and (shaft.style in styles or not styles):
                ends.append((shaft.points[0], head.points[0]))
        for shape in self.figure.shapes:
            if isinstance(shape, Segments) and shape.style in (styles or (*THIN, keys.JOB_ARC)):
                rows = shape.ends
                # The last three strokes of an arrow are its head, from the tip to the tip.
                tips = np.flatnonzero((rows[2:, 2:] == rows[:-2, :2]).all(1)) + 2
                ends += [(rows[a + 1, :2], rows[b, 2:]) for a, b in pairwise([-1, *tips])]
        return {(self.at(start), self.at(end)) for start, end in ends}

    def filled(self, style):
        rects = (
            s for s in self.figure.shapes if isinstance(s, Rect) and s.style.fill == style.fill
        )
        return {self.at(rect.box.centre, 0) for rect in rects} - {"source", "sink"}

    def band(self, style):
        """The path from the source to the sink, or the cycle with its first operation twice."""
        following = dict(self.lines(style))
        walk = ["source" if "source" in following else next(iter(following))]
        while walk[-1] in following:
            walk.append(following.pop(walk[-1]))
        assert not following
        return walk


class NaiveGraph:
    """For a model with fixed durations, searched by pairs. It has every arc, needed or not."""

    def __init__(self, state, domains=None):
        schedule = state.replay.schedule
        names = [task.name for task in schedule.tasks]
        self.duration = {task.name: task.duration.value(()) for task in schedule.tasks}
        self.jobs = {(names[before], names[after]) for _, before, after in schedule.precedences}
        self.orders, self.open = set(), set()
        for x, domain in zip(state.trace.header.variables, domains or state.domains, strict=True):
            if pair := re.fullmatch("(.+) before (.+)", x.name):
                if domain.size == 1:
                    self.orders.add(pair.groups() if domain.min else pair.groups()[::-1])
                else:
                    self.open.add(frozenset(pair.groups()))
        self.arcs = self.jobs | self.orders
        self.head, self.tail = dict.fromkeys(names, 0), dict.fromkeys(names, 0)
        for _ in range(len(names) + 1):
            old = dict(self.head), dict(self.tail)
            for a, b in self.arcs:
                self.head[b] = max(self.head[b], self.head[a] + self.duration[a])
                self.tail[a] = max(self.tail[a], self.duration[b] + self.tail[b])
            self.has_cycle = old != (self.head, self.tail)
            if not self.has_cycle:
                break
        self.numbers = {n: (self.head[n], self.duration[n], self.tail[n]) for n in names}
        self.length = max(map(sum, self.numbers.values()))

    @property
    def direct_orders(self):
        later = {a: {c for b, c in self.orders if b == a} for a in self.duration}

        def reached(tasks):
            new = set().union(*(later[task] for task in tasks))
            return new | reached(new) if new else new

        return {(a, b) for a, b in self.orders if b not in reached(later[a])}
