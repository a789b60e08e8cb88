"""TSPLIB files of the types TSP and ATSP."""

import math
import re
from collections.abc import Callable, Iterable
from functools import partial

from cpviz.errors import InputError
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import Line, TextRow, word_rows
from cpviz.formats.instances.text.tokens import NumberReader
from cpviz.formats.instances.tours.tour import MAX_CITIES, tour_model
from cpviz.model.hints.pictures import Point
from cpviz.words import listing

_KEYWORD = re.compile(r'[\s"]*([A-Za-z][A-Za-z_]+)\s*:?(.*)')
_SIGNATURE = re.compile(
    r'^[ \t"]*(EDGE_WEIGHT_TYPE|(EDGE_WEIGHT|EDGE_DATA|NODE_COORD)_SECTION)', re.M | re.I
)
# Each is either read, or says nothing about the distances.
_ONE_WORD_KEYWORDS = (
    *("TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
)
_KEYWORDS = ("NAME", "COMMENT", *_ONE_WORD_KEYWORDS)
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


def has_signature(file: InstanceFile) -> bool:
    return _SIGNATURE.search(file.text) is not None


def read(file: InstanceFile) -> Interpretation:
    parts = _Parts(file)
    if "TYPE" in parts.rows:
        parts.choice("TYPE", ("TSP", "ATSP"))
    if "DIMENSION" not in parts.rows and (listed := parts.rows.get("NODE_COORD_SECTION")):
        parts.rows["DIMENSION"] = [TextRow(listed[-1].line, [str(len(listed))])]
        parts.lines["DIMENSION"] = listed[-1].line
    count = parts.tokens("DIMENSION").integer("the number of cities", 1, MAX_CITIES)
    metric = parts.choice("EDGE_WEIGHT_TYPE", (*_METRICS, "EXPLICIT"))
    if metric == "EXPLICIT":
        distances = _listed(parts, count)
        shown = [
            name for name in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION") if name in parts.rows
        ]
        points = _points(parts, shown[-1], count) if shown else []
    else:
        points = _points(parts, "NODE_COORD_SECTION", count)
        distances = [[_METRICS[metric](a, b) for b in points] for a in points]
        if metric == "GEO":
            points = [(east, north) for north, east in points]
        if line := parts.lines.get("EDGE_WEIGHT_SECTION"):
            remark = f"these distances are not used, since the EDGE_WEIGHT_TYPE is {metric}"
            parts.warnings.append(file.at(line, remark))
    return Interpretation(partial(tour_model, file.name, distances, points), parts.warnings)


class _Parts:
    """Each keyword, with its line and the rows that follow it up to the next."""

    def __init__(self, file: InstanceFile) -> None:
        self._file = file
        self.lines: dict[str, int] = {}
        texts: dict[str, list[Line]] = {}
        skipped: list[Line] = []
        current = skipped
        for line, content in file.lines:
            match = _KEYWORD.match(content)
            if not match:
                current.append((line, content))
            elif (name := match[1].upper()) == "EOF":
                skipped += [(n, text) for n, text in file.lines[line:] if text.strip() != "EOF"]
                break
            elif name in (*_KEYWORDS, *_SECTIONS):
                if name in texts and name != "COMMENT":
                    file.refuse(line, f"{name} comes a second time")
                self.lines[name] = line
                current = texts[name] = [(line, match[2].strip(' \t",;:'))]
            elif name.endswith("_SECTION"):
                file.refuse(line, f"cpviz does not read a {name}")
            else:
                current = skipped
                current.append((line, content))
        self.rows = {name: word_rows(lines) for name, lines in texts.items()}
        stray = [row for name in _ONE_WORD_KEYWORDS for row in self.rows.get(name, [])[1:]]
        skipped = [(line, text.strip(" \t,;")) for line, text in skipped]
        self.warnings = file.skipped(sorted(word_rows(skipped) + stray))

    def tokens(self, name: str) -> NumberReader:
        if name not in self.rows:
            raise InputError(f"{self._file.path} has no {name}.")
        return NumberReader(self._file, self.rows[name], name, self.lines[name])

    def choice(self, name: str, known: Iterable[str]) -> str:
        tokens, rows = self.tokens(name), self.rows[name]
        if (word := rows[0].words[0].upper() if rows else "") not in known:
            tokens.refuse(f"cpviz reads the {name} {listing(known, 'or', 12)}, not {word!r}")
        return word


def _listed(parts: _Parts, count: int) -> list[list[int]]:
    layout, tokens = (
        parts.choice("EDGE_WEIGHT_FORMAT", _LAYOUTS),
        parts.tokens("EDGE_WEIGHT_SECTION"),
    )
    distances = [[0] * count for _ in range(count)]
    for i in range(count):
        for j in _LAYOUTS[layout](i, count):
            distances[i][j] = tokens.integer(f"a distance of row {i + 1}")
            if layout != "FULL_MATRIX":
                distances[j][i] = distances[i][j]
    tokens.finish(f"the distances of {count} cities")
    return distances


def _points(parts: _Parts, section: str, count: int) -> list[Point]:
    tokens, points = parts.tokens(section), dict[int, Point]()
    while len(points) < count:
        if (city := tokens.integer("the number of a city", most=count)) in points:
            tokens.refuse(f"city {city} comes a second time")
        points[city] = tokens.real(f"the x of city {city}"), tokens.real(f"the y of city {city}")
    tokens.finish(f"the {count} cities that DIMENSION announces")
    return [points[city] for city in sorted(points)]
