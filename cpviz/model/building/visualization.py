"""The methods with which a model says how it is to be drawn."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from math import isfinite
from typing import TypeVar

from cpviz.errors import ModelError
from cpviz.model.arguments import same_length
from cpviz.model.building.variables import ModelVariables
from cpviz.model.constraints.scheduling import amounts
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import (
    Bins,
    Board,
    Grid,
    Knapsack,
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


class VisualizationHints(ModelVariables):
    """The part of `Model` that keeps its pictures. They never affect the search."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.pictures: list[Picture] = []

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
        """Draw a grid with a variable in each cell, as for a sudoku or a roster.

        Args:
            rows: A list of variables for each row, from the top.
            block: A heavier line follows every so many cells. With 0, none does.
            row_names: A heading for each row.
            column_names: A heading for each column.

        Raises:
            ModelError: If a variable is not this model's.

        Example:
            >>> m = cp.Model()
            >>> rows = [m.int_vars(f"row {i}", 4, range(1, 5)) for i in range(4)]
            >>> m.show_grid(rows, block=2, column_names="ABCD")
        """
        cells = tuple(
            self.indices_of(row, "A row of show_grid") for row in as_list(rows, "show_grid")
        )
        names = (_names(side, "show_grid") for side in (row_names, column_names))
        if any(cells):
            self.pictures.append(Grid(cells, integer(block, "A block"), *names))

    def show_board(self, queens: Iterable[Variable]) -> None:
        """Draw a chessboard with a queen in each row.

        Args:
            queens: A variable for each row, whose value is the column of its queen.

        Raises:
            ModelError: If a variable is not this model's.

        Example:
            >>> m = cp.Model()
            >>> m.show_board(m.int_vars("q", 8, range(8)))
        """
        if rows := self.indices_of(queens, "show_board"):
            self.pictures.append(Board(rows))

    def show_map(self, outlines: Mapping[Variable, Sequence[Point]]) -> None:
        """Draw a map on which the value of each variable is the colour of its region.

        Args:
            outlines: For each variable, the `(x, y)` corners of its region. y points up.

        Raises:
            ModelError: If a variable is not this model's, or a region has fewer than 3 corners.

        Example:
            >>> m = cp.Model()
            >>> west, east = m.int_vars("region", 2, ["red", "green"])
            >>> m.show_map({west: [(0, 0), (1, 0), (1, 1)], east: [(1, 0), (2, 0), (1, 1)]})
        """
        shapes = (
            tuple(_points(o, "show_map") for o in outlines.values())
            if isinstance(outlines, Mapping)
            else ()
        )
        if not shapes or min(map(len, shapes)) < 3:
            raise ModelError("show_map takes {variable: [(x, y), ...]}, with 3 corners or more.")
        self.pictures.append(Map(self.indices_of(outlines, "show_map"), shapes))

    def show_tour(self, successors: Iterable[Variable], points: Iterable[Point]) -> None:
        """Draw a round trip on a map.

        Args:
            successors: For each place, the variable that says which comes next, as in `circuit`.
            points: For each place, its `(x, y)`.

        Raises:
            ModelError: If a variable is not this model's, or the lists differ in length.

        Example:
            >>> m = cp.Model()
            >>> m.show_tour(m.int_vars("next", 3, range(3)), [(0, 0), (4, 0), (2, 3)])
        """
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
        """Draw each facility at its site, with the traffic between the facilities.

        Args:
            facilities: For each facility, a variable whose value is a place in `points`.
            points: For each site, its `(x, y)`.
            flows: `flows[a][b]` is the traffic from facility a to facility b.

        Raises:
            ModelError: If a variable is not this model's, or `flows` does not have a row and a
                column for each facility.

        Example:
            >>> m = cp.Model()
            >>> m.show_sites(m.int_vars("site", 2, range(2)), [(0, 0), (3, 1)], [[0, 5], [2, 0]])
        """
        placed, where = self.indices_of(facilities, "show_sites"), _points(points, "show_sites")
        matrix = [amounts(row, "flow", len(placed)) for row in as_list(flows, "show_sites")]
        same_length("show_sites", facilities=placed, rows=matrix)
        traffic = tuple(
            (a, b, matrix[a][b] + matrix[b][a])
            for a, b in combinations(range(len(placed)), 2)
            if matrix[a][b] or matrix[b][a]
        )
        if where:
            self.pictures.append(Sites(placed, where, traffic))

    def show_bins(
        self,
        bins: Iterable[Variable],
        sizes: Iterable[int],
        capacities: Iterable[int] = (),
        groups: Iterable[int] | None = None,
    ) -> None:
        """Draw items stacked in their bins.

        Args:
            bins: For each item, the variable for its bin, as in `bin_packing`.
            sizes: For each item, its size.
            capacities: The sizes that bins come in. Each is drawn in the least that holds its load.
            groups: For each item, a number. Items with the same one share a colour.

        Raises:
            ModelError: If a variable is not this model's, or the lists differ in length.

        Example:
            >>> m = cp.Model()
            >>> m.show_bins(m.int_vars("bin", 3, range(2)), [2, 3, 5], capacities=[5, 8])
        """
        items = self.indices_of(bins, "show_bins")
        colours = amounts(range(len(items)) if groups is None else groups, "group", len(items))
        sizes_of_bins = as_list(capacities, "capacities=", in_order=False)
        limits = tuple(sorted(integer(capacity, "A capacity") for capacity in sizes_of_bins))
        if items:
            self.pictures.append(Bins(items, amounts(sizes, "size", len(items)), colours, limits))

    def show_knapsack(
        self,
        items: Iterable[Variable],
        weights: Iterable[int],
        values: Iterable[int],
        capacity: int,
    ) -> None:
        """Draw a bag with its load, the items that are taken, left or open, and the incumbent.

        Args:
            items: For each item, a Boolean or a variable over 0 and 1, which is 1 if it is taken.
            weights: For each item, its weight.
            values: For each item, its value.
            capacity: The weight that the bag holds.

        Raises:
            ModelError: If a variable is not this model's or has other values, the lists differ in
                length, or a weight or the capacity is negative.

        Example:
            >>> m = cp.Model()
            >>> m.show_knapsack(m.bool_vars("take", 3), [4, 3, 2], [5, 4, 2], capacity=6)
        """
        indices = self.indices_of(items, "show_knapsack")
        for x in (self.variables[index] for index in indices):
            if x.domain.min < 0 or x.domain.max > 1:
                raise ModelError(f"show_knapsack takes variables over 0 and 1, and {x} is not one.")
        loads = tuple(integer(weight, "A weight") for weight in as_list(weights, "weights="))
        worths = tuple(integer(value, "A value") for value in as_list(values, "values="))
        same_length("show_knapsack", items=indices, weights=loads)
        same_length("show_knapsack", items=indices, values=worths)
        most = integer(capacity, "A capacity")
        if min((most, *loads)) < 0:
            raise ModelError("show_knapsack cannot draw a negative weight or capacity.")
        if indices:
            self.pictures.append(Knapsack(indices, loads, worths, most))

    def show_ruler(self, marks: Iterable[Variable]) -> None:
        """Draw marks on a line, with the distances between those that are fixed.

        Args:
            marks: For each mark, the variable for its position.

        Raises:
            ModelError: If a variable is not this model's.

        Example:
            >>> m = cp.Model()
            >>> m.show_ruler(m.int_vars("mark", 4, range(7)))
        """
        if indices := self.indices_of(marks, "show_ruler", in_order=False):
            self.pictures.append(Ruler(indices))

    def show_tasks(
        self,
        starts: Iterable[Variable],
        durations: Iterable[int],
        names: Iterable[str] | None = None,
        groups: Iterable[int] | None = None,
    ) -> None:
        """Name and colour the tasks of the Gantt chart.

        Tasks in a `cumulative` or `disjunctive` constraint are drawn without this.

        Args:
            starts: For each task, the variable for its start.
            durations: For each task, an integer.
            names: For each task, its name. With none, it has that of its variable.
            groups: For each task, a number, such as its job's. Equal numbers share a colour.

        Raises:
            ModelError: If a variable is not this model's, or the lists differ in length.

        Example:
            >>> m = cp.Model()
            >>> m.show_tasks(m.int_vars("start", 2, range(9)), [3, 2], names=["dig", "pour"])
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
