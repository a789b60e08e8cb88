"""TSPLIB files of the types TSP and ATSP."""

import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NoReturn

from cpviz.errors import InputError
from cpviz.formats.instances.tokens import Row, Tokens
from cpviz.formats.instances.tour import MAX_CITIES, tour_model
from cpviz.model.model import Model
from cpviz.model.pictures import Point
from cpviz.words import listing

_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z_]+)\s*:?(.*)")
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")


def _radians(degrees_and_minutes: float) -> float:
    degrees = math.trunc(degrees_and_minutes)
    # The format's own value of pi, on which its published optima rest.
    return 3.141592 * (degrees + 5 * (degrees_and_minutes - degrees) / 3) / 180


def _on_the_globe(a: Point, b: Point) -> int:
    (north_a, east_a), (north_b, east_b) = (map(_radians, point) for point in (a, b))
    across, apart, summed = map(math.cos, (east_a - east_b, north_a - north_b, north_a + north_b))
    return int(
        6378.388 * math.acos(max(-1, min(1, ((1 + across) * apart - (1 - across) * summed) / 2)))
        + 1
    )


_METRICS: dict[str, Callable[[Point, Point], int]] = {
    "EUC_2D": lambda a, b: int(math.dist(a, b) + 0.5),
    "CEIL_2D": lambda a, b: math.ceil(math.dist(a, b)),
    "MAN_2D": lambda a, b: int(abs(a[0] - b[0]) + abs(a[1] - b[1]) + 0.5),
    "MAX_2D": lambda a, b: int(max(abs(a[0] - b[0]), abs(a[1] - b[1])) + 0.5),
    "ATT": lambda a, b: math.ceil(math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)),
    "GEO": _on_the_globe,
}
# Which columns of row i are listed, of n. A triangle by columns is the other one by rows.
_LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    **dict.fromkeys(["UPPER_ROW", "LOWER_COL"], lambda i, n: range(i + 1, n)),
    **dict.fromkeys(["LOWER_ROW", "UPPER_COL"], lambda i, n: range(i)),
    **dict.fromkeys(["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], lambda i, n: range(i, n)),
    **dict.fromkeys(["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], lambda i, n: range(i + 1)),
}


def likeness(path: Path, text: str) -> int:
    return 9 * bool(re.search(r"^\s*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:", text, re.M | re.I))


def read(path: Path, text: str) -> Model:
    file = _File(path, text)
    file.choice("TYPE", ("TSP", "ATSP"))
    count = file.tokens("DIMENSION").integer("the number of cities", 1, MAX_CITIES)
    metric = file.choice("EDGE_WEIGHT_TYPE", (*_METRICS, "EXPLICIT"))
    if metric == "EXPLICIT":
        distances = _listed(file, count)
        shown = [name for name in _SECTIONS[::2] if name in file.parts]
        return tour_model(path.stem, distances, _points(file, shown[-1], count) if shown else ())
    points = _points(file, "NODE_COORD_SECTION", count)
    distances = [[_METRICS[metric](a, b) for b in points] for a in points]
    return tour_model(
        path.stem, distances, [p[::-1] for p in points] if metric == "GEO" else points
    )


class _File:
    """Each keyword, with what follows it up to the next."""

    def __init__(self, path: Path, text: str) -> None:
        self._path, self.parts = path, dict[str, list[Row]]()
        current: list[Row] = []
        for line, content in enumerate(text.split("\n"), 1):
            if not (match := _KEYWORD.match(content)):
                current.append(Row(line, content.split()))
                continue
            if (name := match[1].upper()) == "EOF":
                break
            if name.endswith("_SECTION") and name not in _SECTIONS:
                self._refuse(line, f"cpviz does not read a {name}")
            if name in self.parts and name != "COMMENT":
                self._refuse(line, f"{name} comes a second time")
            current = self.parts[name] = [Row(line, match[2].split())]

    def tokens(self, name: str) -> Tokens:
        if name not in self.parts:
            raise InputError(f"{self._path} has no {name}.")
        tokens = Tokens(self._path, self.parts[name], name)
        tokens.line = self.parts[name][0].line
        return tokens

    def choice(self, name: str, known: Iterable[str]) -> str:
        line, words = self.tokens(name).line, self.parts[name][0].words
        if (word := "".join(words[:1]).upper()) not in known:
            self._refuse(line, f"cpviz reads the {name} {listing(known, 'or', 12)}, not {word!r}")
        return word

    def _refuse(self, line: int, complaint: str) -> NoReturn:
        raise InputError(f"{self._path}, line {line}: {complaint}.")


def _listed(file: _File, count: int) -> list[list[int]]:
    layout, tokens = file.choice("EDGE_WEIGHT_FORMAT", _LAYOUTS), file.tokens("EDGE_WEIGHT_SECTION")
    distances = [[0] * count for _ in range(count)]
    for i in range(count):
        for j in _LAYOUTS[layout](i, count):
            distances[i][j] = tokens.integer(f"a distance of row {i + 1}")
            if layout != "FULL_MATRIX":
                distances[j][i] = distances[i][j]
    tokens.finish(f"the distances of {count} cities")
    return distances


def _points(file: _File, section: str, count: int) -> list[Point]:
    tokens, points = file.tokens(section), dict[int, Point]()
    while len(points) < count:
        if (city := tokens.integer("the number of a city", most=count)) in points:
            tokens.refuse(f"city {city} comes a second time")
        points[city] = tokens.real(f"the x of city {city}"), tokens.real(f"the y of city {city}")
    tokens.finish(f"the {count} cities that DIMENSION announces")
    return [points[city] for city in sorted(points)]
