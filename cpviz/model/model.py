"""A model. Most of its methods are in `building/`, in one base class for each topic."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from cpviz.errors import ModelError
from cpviz.model import limits
from cpviz.model.building.at_most_one import ENCODINGS
from cpviz.model.building.search_hints import SearchHints
from cpviz.model.building.statements import ModelStatements
from cpviz.model.building.visualization import VisualizationHints
from cpviz.model.expressions import (
    BoolVariable,
    Variable,
)
from cpviz.model.hints.flattening import Flattening
from cpviz.model.hints.pictures import AtMostOne
from cpviz.model.lists import shown
from cpviz.model.statements import Constraint, caller
from cpviz.words import listing


class Model(ModelStatements, SearchHints, VisualizationHints):
    """A problem: its variables, its constraints, and perhaps an objective.

    Make variables with `int_var` and its relatives, build conditions from them with Python's
    operators and the functions of `cpviz`, and require each with `add`. `minimize` or `maximize`
    sets an objective. `hint`, `hint_costs`, `branch_with` and `relax_with` guide the search, and
    the `show_` methods say how the window draws the model. `describe` states it in words.

    A model only describes the problem. It holds no domains that change and no state of a search, so
    `cp.solve` leaves it as it is, and it can be added to and solved again. A mistake is refused by
    the call that makes it, except for labels whose order no list gives: that is found when solving.
    A variable belongs to the model that made it.

    Args:
        name: What the window and the summary of a run call it.

    Raises:
        ModelError: If the name is blank, or is no text.

    Example:
        >>> m = cp.Model("order")
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> m
        <Model 'order': 2 variables, 1 constraints>
        >>> cp.solve(m).solution
        {'x': 0, 'y': 1}
    """

    def __init__(self, name: str = "model") -> None:
        super().__init__(name)
        # The problem in its author's words. Empty if there are none.
        self.description = ""
        self.flattening = Flattening()
        # The kind of file that it was read from. Empty for a model written in Python.
        self.source_format = ""
        # What its author should know about the source, each with its place where it has one.
        self.warnings: list[str] = []

    @property
    def search_order(self) -> list[Variable]:
        """The variables that the hint names, then the rest."""
        phased = (self.variables[i] for phase in self.flattening.phases for i in phase.variables)
        return list(dict.fromkeys([*self.search_first, *phased, *self.variables]))

    @property
    def own_variables(self) -> list[Variable]:
        """All but those that a compiler has introduced."""
        return self.variables[: len(self.variables) - self.flattening.introduced]

    def describe(self, text: str) -> None:
        """State the problem in a sentence or two, which the window shows above the search.

        A model file that does not call this is described by the docstring of its `build`, or else
        by its own.

        Args:
            text: Plain text. Line breaks count as spaces. It replaces any earlier description.

        Raises:
            ModelError: If it is no text.

        Example:
            >>> m, n = cp.Model(), 6
            >>> m.describe(f"Place {n} queens so that none attacks another.")
        """
        if not isinstance(text, str):
            raise ModelError(f"describe() takes text, not {shown(text)}.")
        self.description = " ".join(text.split())

    def caveat(self, has_solution: bool) -> str:
        """What a finished search of this model has taken for granted. Empty if nothing."""
        goal = self.objective if has_solution else None
        ranges = []
        for assumed in self.flattening.assumptions:
            x = self.variables[assumed.variable]
            if goal and goal.expression is x:
                # Once there is a solution, nothing is lost beyond the objective's worse end.
                matters = assumed.above if goal.maximize else assumed.below
            else:
                matters = True
            if matters:
                ranges.append(f"{x} in {x.domain.min:,}..{x.domain.max:,}")
        words = "This holds only within the range that cpviz assumes for unbounded integers"
        return f"{words}: {listing(ranges, most=3)}." if ranges else ""

    def preemptive_task(self, name: str, duration: int, times: Iterable[int]) -> list[Variable]:
        """Make a task that may be interrupted, as pieces of length 1 that come in order.

        Args:
            name: The starts of the pieces are called `name[0]`, `name[1]` and so on.
            duration: How many pieces there are.
            times: The times at which a piece may run.

        Returns:
            The start of each piece, to be given to `cumulative` or `disjunctive`.

        Raises:
            ModelError: As for `int_vars`.

        Example:
            >>> m = cp.Model()
            >>> pieces = m.preemptive_task("paint", 2, [0, 3, 4])
            >>> cp.solve(m).solution
            {'paint[0]': 0, 'paint[1]': 3}
        """
        pieces = self.int_vars(name, duration, times)
        for piece, following in pairwise(pieces):
            self.constraints.append(
                Constraint(len(self.constraints), piece < following, "", caller())
            )
        return pieces

    def at_most_one(
        self, xs: Iterable[Variable], encoding: str = "pairwise", name: str = "amo"
    ) -> None:
        """Add clauses that let at most one of some Booleans hold, and a grid that shows them.

        Args:
            xs: Different variables, made by `bool_var`.
            encoding: "pairwise", "sequential", "product" or "recursive". All but the first add
                Booleans of their own, and need fewer clauses for many inputs.
            name: What the names of those Booleans begin with.

        Raises:
            ModelError: If the encoding is unknown, or `xs` are not different Booleans.

        Example:
            >>> m = cp.Model()
            >>> xs = m.bool_vars("x", 3)
            >>> m.at_most_one(xs)
            >>> m.add(xs[1])
            >>> cp.propagate(m)
            {'x[0]': [0], 'x[1]': [1], 'x[2]': [0]}
        """
        inputs = self._checked_variables(xs, "at_most_one", in_order=False)
        first = len(self.constraints)
        if not isinstance(encoding, str) or encoding not in ENCODINGS:
            raise ModelError(
                f"There is no encoding {encoding!r}. Write {listing(ENCODINGS, 'or')}."
            )
        if len(set(inputs)) < len(inputs) or not all(isinstance(x, BoolVariable) for x in inputs):
            raise ModelError("at_most_one() takes different variables made by bool_var().")
        if encoding == "pairwise":
            clauses = len(inputs) * (len(inputs) - 1) // 2
            limits.check_size(first + clauses, limits.MAX_CONSTRAINTS, "constraints")
        grid, place = ENCODINGS[encoding](self, inputs, name), caller()
        self.constraints[first:] = [replace(c, place=place) for c in self.constraints[first:]]
        if inputs:
            self.pictures += [grid, AtMostOne(self.indices_of(inputs, "at_most_one"))]

    def __repr__(self) -> str:
        sizes = f"{len(self.variables)} variables, {len(self.constraints)} constraints"
        return f"<Model {self.name!r}: {sizes}>"
