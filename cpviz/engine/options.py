"""The options of one run, as plain data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """A value for every run option. The trace header keeps them all.

    `settings/declarations.py` says what each option means, which values it takes and what it needs.
    Nothing is checked here: `resolve_options` makes the options that a user has asked for.
    """

    search: str = "dfs"
    propagation: str = "full"
    branching: str = "binary"
    var_order: str = "input"
    val_order: str = "min"
    conflict_search: str = "none"
    ties: str = "first"
    restarts: str = "none"
    restart_scale: int = 10
    restart_growth: float = 1.5
    preprocess: str = "none"
    same_pair: str = "apart"
    node_order: str = "best"
    optimize: str = "bnb"
    initial_bound: int | None = None
    good_enough: int | None = None
    cumulative: str = "time-table"
    disjunctive: str | None = None
    decompose: str | None = None
    detail: str = "events"
    state: str = "trail"
    credit: int = 8
    backtrack_limit: int = 25
    fragment: str = "random"
    relax: int = 25
    failure_limit: int = 100
    rounds: int | None = None
    discrepancy_limit: int | None = None
    single_pass: bool = False
    moves: str = "auto"
    start: str = "random"
    climbs: int | None = None
    sideways: int = 0
    walk: int = 5
    tenure: int = 7
    aspiration: str = "best"
    temperature: float | None = None
    cooling: int = 1000
    ants: int = 8
    evaporation: int = 20
    improve: bool = False
    all_solutions: bool = False
    solution_limit: int | None = None
    node_limit: int | None = None
    time_limit: float | None = None
    size_limit: float | None = None
    seed: int = 0
    steer: str | None = None

    @property
    def disjunctive_rules(self) -> list[str]:
        """The rules that replace each constraint's own. Empty if those stay."""
        return self.disjunctive.split(",") if self.disjunctive else []

    @property
    def decomposed_kinds(self) -> list[str]:
        """The kinds of constraint that are replaced by simpler ones."""
        return self.decompose.split(",") if self.decompose else []
