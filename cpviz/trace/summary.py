"""How a run stands: the same record whether it comes from the solver or from a trace."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, fields
from typing import NamedTuple

from cpviz.model.model import Model
from cpviz.model.serial import Json


@dataclass(slots=True)
class Stats:
    """The counts of a run, from `Result.stats` or `Trace.stats`.

    Attributes:
        nodes: Nodes of the search tree that were visited. In a local search, moves.
        failures: Nodes that failed.
        solutions: Solutions found. When optimising, each improvement is one.
        checks: Tests of one constraint on one tuple of values.
        propagations: Calls of propagators, revisions of a consistency algorithm, or LPs solved.
        restarts: How often the search began again.
        depth: The greatest depth of a node. The root has depth 0.
        events: How many events the run has, whether or not they were recorded.
        seconds: How long it took.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> stats = cp.solve(m, all_solutions=True).stats
        >>> stats.nodes, stats.failures, stats.solutions
        (5, 0, 3)
    """

    nodes: int = 0
    failures: int = 0
    solutions: int = 0
    checks: int = 0
    propagations: int = 0
    restarts: int = 0
    depth: int = 0
    events: int = 0
    seconds: float = 0.0


@dataclass
class Summary:
    status: str = "unknown"
    complete: bool = False
    objective: int | None = None
    solution: dict[str, int] | None = None
    stats: Stats = field(default_factory=Stats)
    # What the result takes for granted, or what went wrong on the way to it.
    caveat: str = ""

    def to_json(self) -> Json:
        return {
            "status": self.status,
            "complete": self.complete,
            "objective": self.objective,
            "solution": self.solution,
            "stats": asdict(self.stats),
        } | ({"caveat": self.caveat} if self.caveat else {})

    def labelled(self, model: Model) -> dict[str, int | str] | None:
        """The solution, with a label for each value that has one."""
        if self.solution is None:
            return None
        labels = {x.name: x.labels for x in model.variables}
        return {name: labels.get(name, {}).get(v, v) for name, v in self.solution.items()}

    def report(self, model: Model) -> Json:
        """What commands print. A trace leaves `labelled` out, since its model has the labels."""
        data: Json = {}
        for key, content in self.to_json().items():
            data[key] = content
            if key == "solution":
                data["labelled"] = self.labelled(model)
        return data

    @staticmethod
    def from_json(data: Json) -> Summary:
        stats = Stats(**{part.name: data["stats"][part.name] for part in fields(Stats)})
        found = data["status"], data["complete"], data["objective"], data["solution"]
        return Summary(*found, stats, str(data.get("caveat", "")))


class Sample(NamedTuple):
    """How long one of many runs took, in failures."""

    series: str
    failures: int
    has_finished: bool
    method_title: str = ""
