"""The methods with which a model says how it is to be drawn."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from math import isfinite
from typing import TypeVar

from cpviz.errors import ModelError
from cpviz.model.arguments import same_length
from cpviz.model.constraints.scheduling import amounts
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import (
    Bins,
    Board,
    Grid,
    Map,
    Picture,
    Point,
    Ruler,
    Sites,
    Tasks,
    Tour,
)
from cpviz.model.lists import as_list, integer, keys_if_mapping

P = TypeVar("P", bound=Picture)


class VisualizationHints:
    variables: list[Variable]
    pictures: list[Picture]

    def picture(self, kind: type[P]) -> P | None:
        """The first of this kind."""
        return next((picture for picture in self.pictures if isinstance(picture, kind)), None)

    @property
    def task_names(self) -> dict[int, str]:
        """By the index of its start variable, what `show_tasks` calls each task."""
        hints = [picture for picture in self.pictures if isinstance(picture, Tasks)]
        return {v: name for h in hints for v, name in zip(h.variables, h.names, strict=True)}

    def show_grid(
        self,
        rows: Iterable[Iterable[Variable]],
        block: int = 0,
        row_names: Iterable[object] = (),
        column_names: Iterable[object] = (),
    ) -> None:
        """Draw a grid with a variable in each cell, and a heavier line after every `block`."""
        cells = tuple(
            self.indices_of(row, "A row of show_grid") for row in as_list(rows, "show_grid")
        )
        names = (_names(side, "show_grid") for side in (row_names, column_names))
        if any(cells):
            self.pictures.append(Grid(cells, integer(block, "A block"), *names))

    def show_board(self, queens: Iterable[Variable]) -> None:
        """Draw a chessboard: each variable is a row, and its value the column of a queen."""
        if rows := self.indices_of(queens, "show_board"):
            self.pictures.append(Board(rows))

    def show_map(self, outlines: Mapping[Variable, Sequence[Point]]) -> None:
        """Draw a map: each variable colours the region with these (x, y) corners; y points up."""
        shapes = (
            tuple(_points(o, "show_map") for o in outlines.values())
            if isinstance(outlines, Mapping)
            else ()
        )
        if not shapes or min(map(len, shapes)) < 3:
            raise ModelError("show_map takes {variable: [(x, y), ...]}, with 3 corners or more.")
        self.pictures.append(Map(self.indices_of(outlines, "show_map"), shapes))

    def show_tour(self, successors: Iterable[Variable], points: Iterable[Point]) -> None:
        """Draw a round trip: place i lies at `points[i]`, and `successors[i]` comes after it."""
        places, where = self.indices_of(successors, "show_tour"), _points(points, "show_tour")
        same_length("show_tour", successors=places, points=where)
        if places:
            self.pictures.append(Tour(places, where))

    def show_sites(
        self,
        facilities: Iterable[Variable],
        points: Iterable[Point],
        flows: Iterable[Iterable[int]],
    ) -> None:
        """Draw each facility at the point that its value names, with the flows between them."""
        placed, where = self.indices_of(facilities, "show_sites"), _points(points, "show_sites")
        matrix = [amounts(row, "flow", len(placed)) for row in as_list(flows, "show_sites")]
        same_length("show_sites", facilities=placed, rows=matrix)
        pairs = (
            (a, b, matrix[a][b] + matrix[b][a]) for a, b in combinations(range(len(placed)), 2)
        )
        if where:
            self.pictures.append(Sites(placed, where, tuple(pair for pair in pairs if pair[2])))

    def show_bins(
        self,
        bins: Iterable[Variable],
        sizes: Iterable[int],
        capacities: Iterable[int] = (),
        groups: Iterable[int] | None = None,
    ) -> None:
        """Draw each item in its bin, coloured by group. A bin has the least capacity that fits."""
        items = self.indices_of(bins, "show_bins")
        colours = amounts(range(len(items)) if groups is None else groups, "group", len(items))
        sizes_of_bins = as_list(capacities, "capacities=", in_order=False)
        limits = tuple(sorted(integer(capacity, "A capacity") for capacity in sizes_of_bins))
        if items:
            self.pictures.append(Bins(items, amounts(sizes, "size", len(items)), colours, limits))

    def show_ruler(self, marks: Iterable[Variable]) -> None:
        """Draw each variable as a mark on a line, with the distances between fixed ones."""
        if indices := self.indices_of(marks, "show_ruler", in_order=False):
            self.pictures.append(Ruler(indices))

    def show_tasks(
        self,
        starts: Iterable[Variable],
        durations: Iterable[int],
        names: Iterable[str] | None = None,
        groups: Iterable[int] | None = None,
    ) -> None:
        """Name the tasks of the Gantt chart, and colour them by group (a job, say).

        Tasks in a `cumulative` or `disjunctive` constraint are drawn without this.
        """
        indices = self.indices_of(starts, "show_tasks")
        if names is None:
            names = [self.variables[index].name for index in indices]
        labels = _names(names, "show_tasks")
        if len(labels) != len(indices):
            raise ModelError(f"Give {len(indices)} names, one for each task, not {len(labels)}.")
        lengths = amounts(durations, "duration", len(indices))
        colours = amounts(range(len(indices)) if groups is None else groups, "group", len(indices))
        self.pictures.append(Tasks(indices, lengths, labels, colours))

    def indices_of(
        self, variables: Iterable[Variable], method: str, in_order: bool = True
    ) -> tuple[int, ...]:
        raise NotImplementedError


def _names(names: Iterable[object], method: str) -> tuple[str, ...]:
    """Text such as "ABC" names one thing with each letter."""
    listed = names if isinstance(names, str) else as_list(keys_if_mapping(names), method)
    return tuple(map(str, listed))


def _points(points: Iterable[Point], method: str) -> tuple[Point, ...]:
    listed = as_list(points, method)
    with suppress(TypeError, ValueError, OverflowError):
        found = tuple((float(x), float(y)) for x, y in listed)
        if all(isfinite(x + y) for x, y in found):
            return found
    raise ModelError(f"{method} takes its points as [(x, y), ...].")
