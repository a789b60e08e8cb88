"""The run options, each declared once. The command line and the options form are made from them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any

from cpviz.engine.builder import DECOMPOSITIONS, Filtering
from cpviz.engine.consistency.filters import FILTERS
from cpviz.engine.heuristics.branchings import BRANCHINGS
from cpviz.engine.heuristics.conflicts import CONFLICT_SEARCHES
from cpviz.engine.heuristics.value_orders import VALUE_ORDERS
from cpviz.engine.heuristics.variable_orders import TIES, VARIABLE_ORDERS
from cpviz.engine.local.core.construction import STARTS
from cpviz.engine.local.core.neighbourhood import MOVES
from cpviz.engine.local.tabu import ASPIRATIONS
from cpviz.engine.methods import METHODS, PROPAGATIONS
from cpviz.engine.propagators.scheduling.cumulative import FILTERINGS
from cpviz.engine.search.limited.restarts import RESTARTS
from cpviz.engine.search.lp.branch_and_bound import NODE_ORDERS
from cpviz.engine.search.optimisation.large_neighbourhood import DEFAULT_ROUNDS, FRAGMENTS
from cpviz.engine.search.optimisation.modes import MODES
from cpviz.engine.state.kinds import STATES
from cpviz.errors import InputError
from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.words import listing

SAME_PAIR = {"apart": "each has its own arcs", "together": "as one relation, which can prune more"}
DETAILS = {
    "nodes": "the tree alone, for long runs",
    "events": "every event",
    "fine": "also each change to a Theta tree or a sparse set",
}


@dataclass(frozen=True)
class Option:
    name: str
    title: str
    help: str
    kind: type
    # For an option that names one of several things: each name, with what it means.
    choices: Mapping[str, str] = field(default_factory=dict)
    least: int = 0
    most: int = MAX_MAGNITUDE
    # For an option that takes several names, joined by commas.
    parts: Mapping[str, str] = field(default_factory=dict)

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
        elif self.parts:
            names = value.split(",") if isinstance(value, str) else value
            if (
                isinstance(names, list | tuple)
                and names
                and all(str(n).strip() in self.parts for n in names)
            ):
                return ",".join(name.strip() for name in names)
            wanted = f"some of {listing(self.parts, most=20)}, joined by commas"
        elif self.kind in (bool, str):
            if isinstance(value, self.kind):
                return value
            wanted = "True or False" if self.kind is bool else "text"
        elif self.kind is int:
            if is_number and isinstance(value, Integral) and self.least <= int(value) <= self.most:
                return int(value)
            end = "up" if self.most == MAX_MAGNITUDE else f"to {self.most}"
            wanted = "a whole number" + (f" from {self.least} {end}" if self.least >= 0 else "")
        else:
            if is_number and isinstance(value, Real) and self.least < float(value) < math.inf:
                return float(value)
            wanted = f"a number above {self.least}"
        raise InputError(f"{self.flag} cannot be {value!r}. It takes {wanted}.")


def _one_of(default: str, title: str, help: str, registry: Mapping[str, Any]) -> Any:
    choices = {name: getattr(entry, "summary", entry) for name, entry in registry.items()}
    details = {"title": title, "help": help, "kind": str, "choices": choices}
    return field(default=default, metadata=details)


def _some_of(title: str, help: str, parts: Mapping[str, str]) -> Any:
    return field(default=None, metadata={"title": title, "help": help, "kind": str, "parts": parts})


def _plain(kind: type, title: str, help: str, default: object = None, least: int = 0) -> Any:
    details = {"title": title, "help": help, "kind": kind, "least": least}
    return field(default=default, metadata=details)


def _percent(title: str, help: str, default: int, least: int = 1) -> Any:
    details = {"title": f"{title} (%)", "help": help, "kind": int, "least": least, "most": 100}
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
    ties: str = _one_of("first", "Ties", "Which of equally good variables is taken.", TIES)
    restarts: str = _one_of("none", "Restarts", "When to begin again at the root.", RESTARTS)
    restart_scale: int = _plain(
        int, "Restart scale", "The failures allowed before the first restart.", 10, least=1
    )
    restart_growth: float = _plain(
        float, "Restart growth", "The factor of geometric restarts.", 1.5, least=1
    )
    preprocess: str = _one_of(
        "none",
        "Preprocessing",
        "The consistency to reach before the search.",
        {"none": "none", **FILTERS},
    )
    same_pair: str = _one_of(
        "apart", "Same pair", "How constraints on one pair are taken.", SAME_PAIR
    )
    node_order: str = _one_of("best", "Node order", "Which open node divides next.", NODE_ORDERS)
    optimize: str = _one_of("bnb", "Optimisation", "How the optimum is reached.", MODES)
    initial_bound: int | None = _plain(
        int, "Initial bound", "Accept only solutions at least this good.", least=-MAX_MAGNITUDE
    )
    good_enough: int | None = _plain(
        int, "Good enough", "End at a solution at least this good.", least=-MAX_MAGNITUDE
    )
    cumulative: str = _one_of("time-table", "Cumulative", "How it is filtered.", FILTERINGS)
    disjunctive: str | None = _some_of(
        "Disjunctive rules",
        "The rules of every disjunctive, joined by commas, in place of its own.",
        DISJUNCTIVE_RULES,
    )
    decompose: str | None = _some_of(
        "Decompose",
        "The global constraints to replace by simpler ones, joined by commas.",
        DECOMPOSITIONS,
    )
    detail: str = _one_of("events", "Detail", "How much is recorded.", DETAILS)
    state: str = _one_of("trail", "State", "How state is taken back.", STATES)
    credit: int = _plain(int, "Credit", "The credit at the root.", 8, least=1)
    backtrack_limit: int = _plain(
        int, "Backtrack limit", "The backtracks allowed; with credit, for each unit of it.", 25
    )
    fragment: str = _one_of("random", "Fragment", "What a round sets free.", FRAGMENTS)
    relax: int = _percent("Relax", "The percentage that a round sets free.", 25)
    failure_limit: int = _plain(int, "Failure limit", "The failures of one round.", 100, least=1)
    rounds: int | None = _plain(
        int, "Rounds", f"With no time or node limit either, lns makes {DEFAULT_ROUNDS}.", least=1
    )
    discrepancy_limit: int | None = _plain(
        int, "Discrepancy limit", "End after the iteration with this limit."
    )
    moves: str = _one_of("auto", "Moves", "What a local search changes at a time.", MOVES)
    start: str = _one_of("random", "Start", "Where a local search begins.", STARTS)
    climbs: int | None = _plain(int, "Climbs", "End after this many starts.", least=1)
    sideways: int = _plain(int, "Sideways", "The moves in a row that may gain nothing.", 0)
    walk: int = _percent("Random walk", "The percentage of moves made by chance.", 5, least=0)
    tenure: int = _plain(int, "Tenure", "The moves for which a value stays tabu.", 7)
    aspiration: str = _one_of("best", "Aspiration", "When a tabu is lifted.", ASPIRATIONS)
    temperature: float | None = _plain(
        float, "Temperature", "At the start. If not given, half of a usual change in cost."
    )
    cooling: int = _plain(
        int, "Cooling", "The moves in which the temperature halves.", 1000, least=1
    )
    ants: int = _plain(int, "Ants", "The ants of one round.", 8, least=1)
    evaporation: int = _percent("Evaporation", "The pheromone that goes in a round.", 20)
    improve: bool = _plain(bool, "Improve", "Each ant ends with a local search.", False)
    all_solutions: bool = _plain(bool, "All solutions", "Go on after a solution.", False)
    solution_limit: int | None = _plain(
        int, "Solution limit", "End after this many solutions.", least=1
    )
    node_limit: int | None = _plain(
        int, "Node limit", "End after this many nodes, or moves.", least=1
    )
    time_limit: float | None = _plain(float, "Time limit", "End after this many seconds.")
    size_limit: float | None = _plain(float, "Size limit", "End when the trace has this many MB.")
    seed: int = _plain(int, "Seed", "Starts the random choices of a run.", 0)
    steer: str | None = _plain(
        str, "Steering", 'Moves by hand, as in "x = 1; y != 3; undo; search".'
    )

    @property
    def filtering(self) -> Filtering:
        rules, kinds = (
            tuple(text.split(",")) if text else () for text in (self.disjunctive, self.decompose)
        )
        return Filtering(
            self.cumulative, rules, self.branching == "pairs", self.detail == "fine", kinds
        )


OPTIONS = {part.name: Option(part.name, **part.metadata) for part in fields(Options)}
