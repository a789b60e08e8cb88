"""A range of steps as one HTML file.

The page knows nothing of search. Every step is drawn here, by the window's own figures, and the
page only swaps SVG elements. Each different element is stored once, and a step as what it shares
with the step before.
"""

import html
import json
from dataclasses import replace
from pathlib import Path
from string import Template

import numpy as np

from cpviz.export.request import ExportRequest, Progress, Steps, with_progress
from cpviz.export.slides.player_elements import ElementTable, as_runs, css
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import THEMES
from cpviz.figures.slide import usual_views
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import VIEWS, draw_view, main_view
from cpviz.files import bundled
from cpviz.model.serial import Json
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes

MAX_STEPS = 2000
# The width and height that each view is drawn at. With a height of 0, it takes what it needs.
_SIZES = {
    "domains": (370, 0),
    "algorithm": (520, 0),
    "gantt": (720, 0),
    "board": (420, 300),
    "map": (420, 300),
    "grid": (420, 340),
    "network": (720, 480),
    "cost": (720, 420),
    "trail": (440, 300),
    "events": (440, 300),
    "constraints": (440, 300),
}
_USUAL_SIZE = 440, 0


def write_player(request: ExportRequest, path: Path) -> Progress:
    replay = request.replay
    views = request.views or usual_views(replay, with_code=True)
    steps = replace(request, views=views).steps(MAX_STEPS)
    frames = _PlayerData(steps)
    yield from with_progress(range(len(steps)), frames.add)

    folder = bundled("resources") / "player"
    page, style, script = (
        (folder / f"player.{ending}").read_text(encoding="utf-8")
        for ending in ("html", "css", "js")
    )
    data = json.dumps(frames.to_json(), separators=(",", ":"), ensure_ascii=False)
    parts = {
        "title": html.escape(replay.names.run),
        "style": "\n".join([_palette(request.theme), style, *frames.elements.css_rules()]),
        # These two are all that could end the script element in which the data stands.
        "data": data.replace("</", "<\\/").replace("<!", "\\u003c!"),
        "script": script,
    }
    path.write_text(Template(page).substitute(parts), encoding="utf-8", errors="replace")


class _PlayerData:
    """Draws one step after another, and gathers what `resources/player/player.js` reads."""

    def __init__(self, steps: Steps) -> None:
        self.elements = ElementTable()
        self._steps = steps
        self._frames: list[Json] = []
        # By view: the elements of the latest step, and the room that all steps so far need.
        self._before: dict[str, list[int]] = {name: [] for name in steps.views}
        self._sizes = dict.fromkeys(steps.views, (0.0, 0.0))
        self._tree: TreeDrawing | None = None

    def add(self, number: int) -> None:
        state = self._steps.state(number)
        frame: Json = {"event": state.position, "caption": caption(state), "panels": []}
        for name in self._steps.views:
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
                | {"isMain": name == main_view(self._steps.state(0).replay)}
                for name, (width, height) in self._sizes.items()
            ],
            "frames": self._frames,
            "nodes": self._nodes(self._tree) if self._tree else [],
            "legend": self._legend(self._tree) if self._tree else [],
        }

    def _draw(self, name: str, state: ReplayState) -> Figure:
        view_options = replace(self._steps.view_options, future=True)
        if name == "tree":
            # Once its size is known, it need not be worked out again.
            self._tree = TreeDrawing(state, self._tree.view_options if self._tree else view_options)
            return self._tree.draw(with_legend=False)
        width, height = _SIZES.get(name, _USUAL_SIZE)
        return draw_view(name, state, replace(view_options, width=width, height=height))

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
