"""Hints on how to draw a model. They never affect the search. Variables are held by index."""

from dataclasses import dataclass
from typing import ClassVar, get_args

Point = tuple[float, float]


@dataclass(frozen=True)
class Board:
    """Each variable is a row, and its value is the column where a queen stands."""

    kind: ClassVar[str] = "board"
    variables: tuple[int, ...]


@dataclass(frozen=True)
class Map:
    """Each variable is a region, and its value is the region's colour."""

    kind: ClassVar[str] = "map"
    variables: tuple[int, ...]
    outlines: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class Tasks:
    """Each variable is the start of a task. Tasks of one group share a colour."""

    kind: ClassVar[str] = "tasks"
    variables: tuple[int, ...]
    durations: tuple[int, ...]
    names: tuple[str, ...]
    groups: tuple[int, ...]


@dataclass(frozen=True)
class Grid:
    """Each variable is a cell."""

    kind: ClassVar[str] = "grid"
    rows: tuple[tuple[int, ...], ...]
    # A heavier line follows every so many cells. 0 is never.
    block: int = 0
    row_names: tuple[str, ...] = ()
    column_names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Tour:
    """Each variable is a place, and its value is the place that comes next."""

    kind: ClassVar[str] = "tour"
    variables: tuple[int, ...]
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Sites:
    """Each variable is a facility, and its value is the site where it stands."""

    kind: ClassVar[str] = "sites"
    variables: tuple[int, ...]
    points: tuple[Point, ...]
    # Two facilities, by their place in `variables`, and the traffic between them.
    flows: tuple[tuple[int, int, int], ...]


@dataclass(frozen=True)
class Bins:
    """Each variable is an item, and its value is the bin that holds it."""

    kind: ClassVar[str] = "bins"
    variables: tuple[int, ...]
    sizes: tuple[int, ...]
    groups: tuple[int, ...]
    # A bin comes in the smallest of these that holds its load.
    capacities: tuple[int, ...]


@dataclass(frozen=True)
class Knapsack:
    """Each variable is an item, which is taken if it is 1 and left if it is 0."""

    kind: ClassVar[str] = "knapsack"
    variables: tuple[int, ...]
    weights: tuple[int, ...]
    values: tuple[int, ...]
    capacity: int


@dataclass(frozen=True)
class Ruler:
    """Each variable is a mark on a line."""

    kind: ClassVar[str] = "ruler"
    variables: tuple[int, ...]


@dataclass(frozen=True)
class AtMostOne:
    """The inputs of an encoding. It is not drawn, but the report on consistency tests it."""

    kind: ClassVar[str] = "at_most_one"
    variables: tuple[int, ...]


# In a grid: no cell.
EMPTY = -1

Picture = AtMostOne | Bins | Board | Grid | Knapsack | Map | Ruler | Sites | Tasks | Tour
PICTURES: dict[str, type[Picture]] = {picture.kind: picture for picture in get_args(Picture)}
