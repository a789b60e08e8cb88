"""A range of steps as one HTML file.

The page knows nothing of search. Every step is drawn here, by the window's own figures, and the
page only swaps SVG elements. Each different element is stored once, and a step as what it shares
with the step before.
"""

import html
import json
from collections.abc import Hashable, Iterator
from dataclasses import replace
from pathlib import Path as FilePath
from string import Template

import numpy as np

from cpviz.export.pictures import svg
from cpviz.export.request import ExportRequest, Progress, Steps, each
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Marks, Path, Segments, Shape, Style, Text
from cpviz.figures.core.theme import THEMES, Role, Theme
from cpviz.figures.slide import usual_views
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import VIEWS, draw_view, main_view
from cpviz.files import bundled
from cpviz.model.serial import Json
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes

MAX_STEPS = 2000
_VARIABLES: Theme = {role: f"var(--{role})" for role in Role}
_SIZES = {
    "domains": (370, 0),
    "algorithm": (520, 0),
    "gantt": (720, 0),
    "board": (420, 300),
    "map": (420, 300),
    "grid": (420, 340),
    "network": (720, 480),
    "cost": (720, 420),
}
_USUAL_SIZE = 440, 0


def write_player(request: ExportRequest, path: FilePath) -> Progress:
    replay = request.replay
    steps = replace(request, views=request.views or usual_views(replay, with_code=True)).steps(
        MAX_STEPS
    )
    reel = _Reel(steps)
    yield from each(range(len(steps)), reel.add)

    folder = bundled("resources") / "player"
    page, style, script = (
        (folder / f"player.{ending}").read_text(encoding="utf-8")
        for ending in ("html", "css", "js")
    )
    data = json.dumps(reel.to_json(), separators=(",", ":"), ensure_ascii=False)
    parts = {
        "title": html.escape(replay.names.run),
        "style": "\n".join([_palette(request.theme), style, *reel.elements.rules()]),
        # These two are all that could end the script element in which the data stands.
        "data": data.replace("</", "<\\/").replace("<!", "\\u003c!"),
        "script": script,
    }
    path.write_text(Template(page).substitute(parts), encoding="utf-8", errors="replace")


class _Elements:
    """Numbers the different SVG elements. Their looks are CSS classes."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self._numbers: dict[Hashable, int] = {}
        self._classes: dict[str, str] = {}

    def of(self, figure: Figure) -> list[int]:
        return [number for shape in figure.shapes for number in self._pieces(shape)]

    def rules(self) -> list[str]:
        own = (f".{name}{{{rule}}}" for rule, name in self._classes.items())
        return [f"figure svg{{{_css(svg.COMMON)}}}", *own]

    def _pieces(self, shape: Shape) -> Iterator[int]:
        """A tree's nodes and edges are taken one by one, since most stay from step to step."""
        numbers = self._numbers
        if isinstance(shape, Marks):
            kind = tuple(shape.outline), shape.radius, shape.style
            view_options = numbers.setdefault(kind, -1 - len(numbers))
            for x, y in zip(shape.x.tolist(), shape.y.tolist(), strict=True):
                if (key := (view_options, x, y)) not in numbers:
                    self._add(key, shape._replace(x=np.array([x]), y=np.array([y])))
                yield numbers[key]
        elif isinstance(shape, Segments):
            view_options = numbers.setdefault(shape.style, -1 - len(numbers))
            for a, b, c, d in shape.ends.tolist():
                if (line := (view_options, a, b, c, d)) not in numbers:
                    self._add(line, Path([(a, b), (c, d)], shape.style))
                yield numbers[line]
        else:
            whole = shape._replace(points=tuple(shape.points)) if isinstance(shape, Path) else shape
            if whole not in numbers:
                self._add(whole, shape)
            yield numbers[whole]

    def _add(self, key: Hashable, shape: Shape) -> None:
        self._numbers[key] = len(self.texts)
        self.texts.append(svg.element(shape, self._class).replace('"', "'", _quotes(shape)))

    def _class(self, style: Style | Text) -> str:
        rule = _css(svg.properties(style, _VARIABLES))
        return f'class="{self._classes.setdefault(rule, f"s{len(self._classes)}")}"'


class _Reel:
    def __init__(self, steps: Steps) -> None:
        self.elements = _Elements()
        self._steps = steps
        self._frames: list[Json] = []
        self._before: dict[str, list[int]] = {name: [] for name in steps.views}
        self._sizes = dict.fromkeys(steps.views, (0.0, 0.0))
        self._tree: TreeDrawing | None = None

    def add(self, number: int) -> None:
        state = self._steps.state(number)
        frame: Json = {"event": state.position, "caption": caption(state), "panels": []}
        for name in self._steps.views:
            figure = self._draw(name, state)
            self._sizes[name] = figure.width, max(self._sizes[name][1], figure.height)
            now = self.elements.of(figure)
            frame["panels"].append(_as_runs(now, self._before[name]))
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
        if name in ("trail", "events", "constraints"):
            height = 300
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
            key.sample(sample := Figure(20, 20), 10, 10)
            keys.append(
                (key.name, "".join(self.elements.texts[n] for n in self.elements.of(sample)))
            )
        return keys

    @staticmethod
    def _place(tree: TreeDrawing, node: int) -> list[int]:
        return [round(float(tree.visible.x(node))), round(float(tree.visible.y(node)))]


def _as_runs(now: list[int], before: list[int]) -> list[int | list[int]]:
    """A number is an element, and a pair the start and length of a stretch of `before`."""
    places = {element: place for place, element in enumerate(before)}
    runs: list[int | list[int]] = []
    run: list[int] = []
    following = -1
    for element in now:
        if 0 <= following < len(before) and before[following] == element:
            run[1] += 1
            following += 1
        elif element in places:
            runs.append(run := [places[element], 1])
            following = run[0] + 1
        else:
            runs.append(element)
            following = -1
    return runs


def _quotes(shape: Shape) -> int:
    """How many quotes belong to the markup. Single ones need no escaping in JSON."""
    return 6 if isinstance(shape, Text) else -1


def _css(properties: svg.Properties) -> str:
    return ";".join(f"{name}:{value}" for name, value in properties.items())


def _palette(theme: str) -> str:
    """The light theme gives way to a reader who prefers the dark one."""

    def rule(name: str) -> str:
        return f":root{{{_css({f'--{role}': colour for role, colour in THEMES[name].items()})}}}"

    return rule(theme) + f"@media (prefers-color-scheme: dark){{{rule('dark')}}}" * (
        theme == "light"
    )
