"""The run options, each declared once. The command line and the options form are made from them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any

from cpviz.engine.methods import METHODS, PROPAGATIONS
from cpviz.engine.search.choice import BRANCHINGS
from cpviz.engine.search.conflicts import CONFLICT_SEARCHES
from cpviz.engine.search.orders import VALUE_ORDERS, VARIABLE_ORDERS
from cpviz.errors import InputError
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.model.model import Model
from cpviz.words import listing


@dataclass(frozen=True)
class Option:
    name: str
    title: str
    help: str
    kind: type
    # For an option that names one of several things: each name, with what it means.
    choices: Mapping[str, str] = field(default_factory=dict)
    least: int = 0

    @property
    def flag(self) -> str:
        return "--all" if self.name == "all_solutions" else "--" + self.name.replace("_", "-")

    def spelt(self, value: object) -> str:
        return self.flag if self.kind is bool else f"{self.flag} {value}"

    def read(self, text: str) -> object:
        """The number that a user has typed."""
        try:
            number = self.kind(text)
        except ValueError:
            number = text
        return self.checked(number)

    def checked(self, value: object) -> object:
        """`value` as this option's own type, or an error that says what would do."""
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if self.choices:
            if isinstance(value, str) and value in self.choices:
                return value
            wanted = listing(self.choices, "or", most=40)
        elif self.kind is bool:
            if isinstance(value, bool):
                return value
            wanted = "True or False"
        elif self.kind is int:
            if (
                is_number
                and isinstance(value, Integral)
                and self.least <= int(value) <= MAX_MAGNITUDE
            ):
                return int(value)
            wanted = "a whole number" + (f" from {self.least} up" if self.least >= 0 else "")
        else:
            if is_number and isinstance(value, Real) and 0 < float(value) < math.inf:
                return float(value)
            wanted = "a number above 0"
        raise InputError(f"{self.flag} cannot be {value!r}. It takes {wanted}.")


def _one_of(default: str, title: str, help: str, registry: Mapping[str, Any]) -> Any:
    choices = {name: getattr(entry, "summary", entry) for name, entry in registry.items()}
    details = {"title": title, "help": help, "kind": str, "choices": choices}
    return field(default=default, metadata=details)


def _plain(kind: type, title: str, help: str, default: object = None, least: int = 0) -> Any:
    details = {"title": title, "help": help, "kind": kind, "least": least}
    return field(default=default, metadata=details)


@dataclass(frozen=True)
class Options:
    search: str = _one_of("dfs", "Method", "The search method.", METHODS)
    propagation: str = _one_of("full", "Propagation", "What is inferred at a node.", PROPAGATIONS)
    branching: str = _one_of("binary", "Branching", "How a node divides.", BRANCHINGS)
    var_order: str = _one_of(
        "input", "Variable order", "Which variable to branch on.", VARIABLE_ORDERS
    )
    val_order: str = _one_of("min", "Value order", "Which value to try first.", VALUE_ORDERS)
    conflict_search: str = _one_of(
        "none", "Conflict search", "Branch first where decisions failed.", CONFLICT_SEARCHES
    )
    discrepancy_limit: int | None = _plain(
        int, "Discrepancy limit", "End after the iteration with this limit."
    )
    all_solutions: bool = _plain(bool, "All solutions", "Go on after a solution.", False)
    solution_limit: int | None = _plain(
        int, "Solution limit", "End after this many solutions.", least=1
    )
    node_limit: int | None = _plain(int, "Node limit", "End after this many nodes.", least=1)
    time_limit: float | None = _plain(float, "Time limit", "End after this many seconds.")
    seed: int = _plain(int, "Seed", "Starts the random choices of a run.", 0)

    def solutions_wanted(self, model: Model) -> int | None:
        if self.solution_limit or self.all_solutions or model.objective:
            return self.solution_limit
        return 1


OPTIONS = {part.name: Option(part.name, **part.metadata) for part in fields(Options)}
