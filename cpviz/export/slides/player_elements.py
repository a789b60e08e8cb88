"""Keeps the player's page small: each SVG element is stored once, and steps refer to it."""

from collections.abc import Hashable, Iterator

import numpy as np

from cpviz.export.pictures import svg
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Marks, Path, Segments, Shape, Style, Text
from cpviz.figures.core.theme import Role, Theme

# The page sets these variables, so one set of elements serves both the light and the dark theme.
_CSS_VARIABLES: Theme = {role: f"var(--{role})" for role in Role}
# In a text element, those around x, y and class. Any further ones are part of the text.
_QUOTES_OF_A_TEXT_TAG = 6


class ElementTable:
    """Gives each different SVG element a number. Colours and fonts become CSS classes."""

    def __init__(self) -> None:
        # The markup of each element, by its number.
        self.texts: list[str] = []
        self._numbers: dict[Hashable, int] = {}
        # A number for each style that many marks or lines share, which is quicker to look up.
        self._styles: dict[Hashable, int] = {}
        # The name of each CSS class, by its rule.
        self._classes: dict[str, str] = {}

    def numbers_of(self, figure: Figure) -> list[int]:
        return [number for shape in figure.shapes for number in self._pieces(shape)]

    def css_rules(self) -> list[str]:
        own = (f".{name}{{{rule}}}" for rule, name in self._classes.items())
        return [f"figure svg{{{css(svg.COMMON)}}}", *own]

    def _pieces(self, shape: Shape) -> Iterator[int]:
        """A tree's nodes and edges are taken one by one, since most stay from step to step."""
        numbers, styles = self._numbers, self._styles
        if isinstance(shape, Marks):
            look = tuple(shape.outline), shape.radius, shape.style
            style = styles.setdefault(look, len(styles))
            for x, y in zip(shape.x.tolist(), shape.y.tolist(), strict=True):
                mark = style, x, y
                if mark not in numbers:
                    self._add(mark, shape._replace(x=np.array([x]), y=np.array([y])))
                yield numbers[mark]
        elif isinstance(shape, Segments):
            style = styles.setdefault(shape.style, len(styles))
            for x1, y1, x2, y2 in shape.ends.tolist():
                line = style, x1, y1, x2, y2
                if line not in numbers:
                    self._add(line, Path([(x1, y1), (x2, y2)], shape.style))
                yield numbers[line]
        else:
            key = shape._replace(points=tuple(shape.points)) if isinstance(shape, Path) else shape
            if key not in numbers:
                self._add(key, shape)
            yield numbers[key]

    def _add(self, key: Hashable, shape: Shape) -> None:
        self._numbers[key] = len(self.texts)
        markup = svg.element(shape, self._class_attribute)
        # Single quotes need no escaping in JSON.
        if isinstance(shape, Text):
            self.texts.append(markup.replace('"', "'", _QUOTES_OF_A_TEXT_TAG))
        else:
            self.texts.append(markup.replace('"', "'"))

    def _class_attribute(self, style: Style | Text) -> str:
        rule = css(svg.properties(style, _CSS_VARIABLES))
        name = self._classes.setdefault(rule, f"s{len(self._classes)}")
        return f'class="{name}"'


def as_runs(now: list[int], before: list[int]) -> list[int | list[int]]:
    """A step's elements, in terms of those of the step before.

    A number is an element, and a pair is the start and length of a stretch of `before`.
    """
    places = {element: place for place, element in enumerate(before)}
    runs: list[int | list[int]] = []
    # The stretch that the latest element belongs to. Its length is 0 if that element was new.
    start = length = 0
    for element in now:
        if length and start + length < len(before) and before[start + length] == element:
            length += 1
            continue
        if length:
            runs.append([start, length])
        if element in places:
            start, length = places[element], 1
        else:
            runs.append(element)
            length = 0
    if length:
        runs.append([start, length])
    return runs


def css(properties: svg.Properties) -> str:
    return ";".join(f"{name}:{value}" for name, value in properties.items())
