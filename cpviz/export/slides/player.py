"""A range of steps as one HTML file.

The page knows nothing of search. Every step is drawn here, by the window's own figures, and the
page only swaps SVG elements. Each different element is stored once, and a step as what it shares
with the step before.
"""

import html
import json
import math
from dataclasses import replace
from pathlib import Path
from string import Template
from typing import NamedTuple

import numpy as np

from cpviz.export.request import ExportRequest, Progress, Steps, with_progress
from cpviz.export.slides.player_elements import ElementTable, as_runs, css
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import THEMES
from cpviz.figures.layout.panes import Layout, boxes_of
from cpviz.figures.layout.planner import USUAL_VIEWS, Planner
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import VIEWS, draw_view
from cpviz.files import bundled
from cpviz.model.analysis.description import problem_statement
from cpviz.model.serial import Json
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes

MAX_STEPS = 2000
_MOST_ROWS = 16
# The room for the figures on a laptop. The page scales them with its own size.
_STAGE = Size(1180, 480)
# A figure that is wider than a phone can show is drawn smaller, by up to this factor.
_PHONE_WIDTH, _MOST_SHRINKING = 390, 1.25


def write_player(request: ExportRequest, path: Path) -> Progress:
    header, steps = request.replay.trace.header, request.steps(MAX_STEPS)
    frames = _PlayerData(steps, places_of(request))
    yield from with_progress(range(len(steps)), frames.add)

    folder = bundled("resources") / "player"
    page, style, script = (
        (folder / f"player.{ending}").read_text(encoding="utf-8")
        for ending in ("html", "css", "js")
    )
    data = json.dumps(frames.to_json(), separators=(",", ":"), ensure_ascii=False)
    parts = {
        "title": html.escape(request.heading),
        "problem": html.escape(problem_statement(header.model) if header.has_constraints else ""),
        "style": "\n".join([_palette(request.theme), style, *frames.elements.css_rules()]),
        # These two are all that could end the script element in which the data stands.
        "data": data.replace("</", "<\\/").replace("<!", "\\u003c!"),
        "script": script,
    }
    path.write_text(Template(page).substitute(parts), encoding="utf-8", errors="replace")


class _Place(NamedTuple):
    """Where a view stands, as shares of the stage, and the size that it is drawn at."""

    box: Box
    size: Size


def places_of(request: ExportRequest) -> dict[str, _Place]:
    planner, stage = Planner(request.replay, request.lead), _STAGE
    layout: Layout | None
    if request.views:
        layout = planner.of_all(request.checked_views(), stage)
    elif request.layout:
        layout = planner.fitted(request.layout, stage)
    else:
        layout = planner.first(stage, USUAL_VIEWS)
    if layout is None:
        layout, stage = planner.side_by_side(request.views)
    places = {}
    for pane, box in boxes_of(layout, Box(0, 0, 1, 1)).items():
        width, height = box.width * stage.width, box.height * stage.height
        least = planner.room(pane.front).least
        limits = width / _PHONE_WIDTH, _MOST_SHRINKING, width / least.width, height / least.height
        factor = max(1, min(limits))
        if VIEWS[pane.front].place == "picture":
            # In a tall box a picture leaves blank bands, which a phone would have to scroll past.
            wanted = planner.room(pane.front).wanted
            height = min(height, max(least.height * factor, width * wanted.height / wanted.width))
        places[pane.front] = _Place(
            box, Size(math.ceil(width / factor), math.ceil(height / factor))
        )
    return places


class _PlayerData:
    """Draws one step after another, and gathers what `resources/player/player.js` reads."""

    def __init__(self, steps: Steps, places: dict[str, _Place]) -> None:
        self.elements = ElementTable()
        self._steps, self._places = steps, places
        self._frames: list[Json] = []
        # By view: the elements of the latest step, and the room that all steps so far need.
        self._before: dict[str, list[int]] = {name: [] for name in places}
        self._sizes = dict.fromkeys(places, (0.0, 0.0))
        self._tree: TreeDrawing | None = None

    def add(self, number: int) -> None:
        state = self._steps.state(number)
        frame: Json = {"event": state.position, "caption": caption(state), "panels": []}
        frame["counter"] = self._steps.counter(state.position)
        for name in self._places:
            figure = self._draw(name, state)
            _, tallest = self._sizes[name]
            self._sizes[name] = figure.width, max(tallest, figure.height)
            now = self.elements.numbers_of(figure)
            frame["panels"].append(as_runs(now, self._before[name]))
            self._before[name] = now
        if self._tree and self._tree.current != codes.NONE:
            frame["here"] = self._place(self._tree, self._tree.current)
        if state.position in state.trace.bookmarks:
            frame["note"] = state.trace.bookmarks[state.position]
        self._frames.append(frame)

    def to_json(self) -> Json:
        return {
            "elements": self.elements.texts,
            "panels": [
                {"name": name, "title": VIEWS[name].title, "width": width, "height": height}
                | {"box": self._places[name].box}
                for name, (width, height) in self._sizes.items()
            ],
            "frames": self._frames,
            "nodes": self._nodes(self._tree) if self._tree else [],
            "legend": self._legend(self._tree) if self._tree else [],
        }

    def _draw(self, name: str, state: ReplayState) -> Figure:
        """A student steps on their own, so what is to come shows faintly, as in the window."""
        width, height = self._places[name].size
        view_options = replace(
            self._steps.view_options,
            width=width,
            height=height,
            future=True,
            spoilers=True,
            camera=None,
            may_use_a_lens=False,
        )
        if name == "tree":
            # Once its size is known, it need not be worked out again.
            self._tree = TreeDrawing(state, self._tree.view_options if self._tree else view_options)
            if self._tree.opening and not self._frames:
                self._tree = TreeDrawing(state, self._tree.sized_for_scrolling())
            return self._tree.draw(with_legend=False)
        figure = draw_view(name, state, view_options)
        if (
            name == "domains"
            and figure.rows
            and figure.rows.shown < figure.rows.total <= _MOST_ROWS
        ):
            # The page can scroll it, so it has every row.
            return draw_view(name, state, replace(view_options, height=0))
        return figure

    def _nodes(self, tree: TreeDrawing) -> list[list[int]]:
        """The place of each node, and the step to which a click on it goes."""
        shown, positions = tree.layout.in_rows, self._steps.positions
        steps = np.searchsorted(positions, tree.nodes.last_event[shown]).clip(
            max=len(positions) - 1
        )
        return [
            [*self._place(tree, n), s] for n, s in zip(shown.tolist(), steps.tolist(), strict=True)
        ]

    def _legend(self, tree: TreeDrawing) -> list[tuple[str, str]]:
        """As HTML, so that it stays in sight while the tree scrolls."""
        keys = []
        for key in tree.legend_keys():
            sample = Figure(20, 20)
            key.sample(sample, 10, 10)
            keys.append(
                (
                    key.name,
                    "".join(self.elements.texts[n] for n in self.elements.numbers_of(sample)),
                )
            )
        return keys

    @staticmethod
    def _place(tree: TreeDrawing, node: int) -> list[int]:
        return [round(float(tree.visible.x(node))), round(float(tree.visible.y(node)))]


def _palette(theme: str) -> str:
    """The light theme gives way to a reader who prefers the dark one."""

    def rule(name: str) -> str:
        return f":root{{{css({f'--{role}': colour for role, colour in THEMES[name].items()})}}}"

    if theme != "light":
        return rule(theme)
    return rule("light") + f"@media (prefers-color-scheme: dark){{{rule('dark')}}}"
