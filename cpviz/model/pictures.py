"""Hints on how to draw a model. They never affect the search. Variables are held by index."""

from dataclasses import dataclass
from typing import ClassVar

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


Picture = Board | Grid | Map | Tasks
PICTURES: dict[str, type[Picture]] = {"board": Board, "grid": Grid, "map": Map, "tasks": Tasks}
