"""The events of a trace, with named fields.

In the file, and where the solver writes it, an event is four plain integers: its code, and its
fields in the order in which they are declared here. From `codes.FIRST_WITH_PAYLOAD` up, the last
field is a list of numbers, and the fourth integer is its length.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, Self, dataclass_transform

from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.records.notes import Rule
from cpviz.trace.records.rows import TableRow
from cpviz.trace.records.work import Work

# By their codes.
KINDS: dict[int, type["Event"]] = {}


@dataclass_transform()
@dataclass
class Event:
    """The base of all events. A field of type `str` is stored as a number among the strings."""

    # Its place in the trace, from 0.
    position: int

    code: ClassVar[int]
    name: ClassVar[str]
    # What the file's three columns are called in exported data.
    fields: ClassVar[tuple[str, ...]]
    # Its own code, or for a base class the codes of all that derive from it.
    all_codes: ClassVar[list[int]] = []
    _types: ClassVar[list[Any]]

    def __init_subclass__(cls, code: int = 0, name: str = "", columns: Sequence[str] = ()) -> None:
        own = fields(dataclass(cls))[1:]
        cls.fields = tuple(columns or (field.name for field in own))
        cls._types, cls.all_codes = [field.type for field in own], []
        if code:
            cls.code, cls.name, KINDS[code] = code, name, cls
            for base in cls.__mro__:
                if issubclass(base, Event):
                    base.all_codes.append(code)

    def columns(self) -> dict[str, object]:
        """Its fields, by the names that they have in exported data."""
        values = (getattr(self, field.name) for field in fields(self)[1:])
        return dict(zip((name for name in self.fields if name != "unused"), values, strict=False))

    @classmethod
    def column(cls, field: str) -> int:
        """Which of the file's three columns holds this field."""
        return [each.name for each in fields(cls)].index(field) - 1

    @classmethod
    def decode(cls, raw: RawEvent, strings: Sequence[str]) -> Self:
        numbers = raw.a, raw.b, raw.payload if raw.kind >= codes.FIRST_WITH_PAYLOAD else raw.c
        values = [
            strings[number] if kind is str else bool(number) if kind is bool else number  # type: ignore[index]
            for kind, number in zip(cls._types, numbers, strict=False)
        ]
        return cls(raw.position, *values)


def decode(raw: RawEvent, strings: Sequence[str]) -> Event:
    return KINDS.get(raw.kind, UnknownEvent).decode(raw, strings)


class UnknownEvent(Event):
    """Of a kind that a newer cpviz has added."""

    raw: RawEvent

    @property
    def name(self) -> str:  # type: ignore[override]
        return f"kind {self.raw.kind}"

    def columns(self) -> dict[str, object]:
        return {"a": self.raw.a, "b": self.raw.b, "c": self.raw.c}

    @classmethod
    def decode(cls, raw: RawEvent, strings: Sequence[str]) -> Self:
        return cls(raw.position, raw)


# The search.


class Enter(Event, code=codes.ENTER, name="enter"):
    node: int
    parent: int
    depth: int


class Decide(Event, code=codes.DECIDE, name="decide"):
    variable: int
    value: int
    relation: int


class Branch(Event, code=codes.BRANCH, name="branch"):
    variable: int
    alternatives: int
    # Whether this node has branched before.
    again: bool


class Fail(Event, code=codes.FAIL, name="fail"):
    cause: int
    # The one whose domain is empty, if any.
    variable: int


class SolutionFound(Event, code=codes.SOLUTION, name="solution"):
    number: int
    objective: int
    # Whether an earlier iteration has found it already.
    repeated: bool


class Leave(Event, code=codes.LEAVE, name="leave"):
    node: int
    parent: int


class NewBound(Event, code=codes.BOUND, name="bound"):
    """What the objective has to reach from here on."""

    bound: int
    # Whether it is only a question, which the search may answer with no.
    trial: bool


class PassOver(Event):
    """Alternatives of a node that will not be tried."""

    node: int
    alternatives: int
    reason: str


class CutOff(PassOver, code=codes.CUTOFF, name="cutoff"):
    """Because of a limit. They may hold solutions."""


class Skip(PassOver, code=codes.SKIP, name="skip"):
    """Because they need no search."""


class Iteration(Event, code=codes.ITERATION, name="iteration"):
    number: int
    title: str
    # Its root, which comes next.
    node: int


class End(Event, code=codes.END, name="end"):
    complete: bool
    # Empty if the method has come to its own end.
    reason: str


class Proved(Event, code=codes.PROVED, name="proved"):
    """The objective can be no better than `limit`."""

    limit: int


class Keep(Event, code=codes.KEEP, name="keep"):
    """Dynamic backtracking makes an earlier assignment again."""

    variable: int
    value: int


class Resume(Event, code=codes.RESUME, name="resume"):
    """The search goes on from an open node that is not on its path."""

    node: int


class Backjump(
    Event, code=codes.BACKJUMP, name="backjump", columns=("node", "target", "dead_end_and_culprits")
):
    node: int
    # The node whose next alternative is tried.
    target: int
    # Empty if another solver has jumped.
    dead_end_and_culprits: tuple[int, ...]

    @property
    def dead_end(self) -> int:
        """The variable that has no value left."""
        return self.dead_end_and_culprits[0]

    @property
    def culprits(self) -> tuple[int, ...]:
        """The variables to blame, in the order of their assignment."""
        return self.dead_end_and_culprits[1:]


# Domain changes.


class ChangeEvent(Event):
    variable: int
    value: int
    cause: int

    # What it makes true of the variable and the value.
    relation: ClassVar[int]


class Narrowing(ChangeEvent):
    """A change that only takes values away."""


class Remove(Narrowing, code=codes.REMOVE, name="remove"):
    relation = codes.NOT_EQUAL


class Fix(Narrowing, code=codes.FIX, name="fix"):
    relation = codes.EQUAL


class RaiseMin(Narrowing, code=codes.RAISE_MIN, name="raise_min"):
    relation = codes.AT_LEAST


class LowerMax(Narrowing, code=codes.LOWER_MAX, name="lower_max"):
    relation = codes.AT_MOST


class Assign(ChangeEvent, code=codes.ASSIGN, name="assign", columns=("variable", "value")):
    """A local search gives a variable any value, whatever it had."""

    relation = codes.EQUAL


# By the code of a change.
CHANGE_RELATIONS = {kind.code: kind.relation for kind in (Remove, Fix, RaiseMin, LowerMax, Assign)}


# Local search.


class MoveMade(Event, code=codes.MOVE, name="move"):
    """Ends a move, with the cost that it has led to."""

    violation: int
    objective: int
    # One of those in `reasons.py`.
    reason: str


class Stuck(Event, code=codes.STUCK, name="stuck"):
    """No move is better."""

    # Whether some move is as good.
    plateau: bool
    # False if only a sample of the moves was weighed.
    certain: bool


class Snapshot(Event, code=codes.SNAPSHOT, name="snapshot", columns=("unused", "unused", "row")):
    """The value of every variable, so that seeking need not go back to the start."""

    values: tuple[int, ...]

    @classmethod
    def decode(cls, raw: RawEvent, strings: Sequence[str]) -> Self:
        return cls(raw.position, raw.payload)


# Saving and restoring state.


class Save(Event, code=codes.SAVE, name="save"):
    level: int
    entries: int


class TrailEntry(Event, code=codes.TRAIL, name="trail"):
    # One of `codes.CELLS`.
    cell: int
    # A variable for a domain, and otherwise a propagator or none.
    owner: int
    # For a domain: its size.
    old: int

    @property
    def is_domain(self) -> bool:
        return self.cell == codes.DOMAIN_CELL


class Restore(Event, code=codes.RESTORE, name="restore"):
    level: int
    entries: int


# Propagation.


class PropagatorEvent(Event):
    propagator: int


class Enqueue(PropagatorEvent, code=codes.SCHEDULE, name="schedule"):
    """It joins the queue."""


class PropagatorCall(PropagatorEvent, code=codes.CALL, name="call"):
    """It begins to run."""


class PropagatorReturn(PropagatorEvent, code=codes.RETURN, name="return"):
    # One of `codes.OUTCOMES`.
    outcome: int

    @property
    def has_failed(self) -> bool:
        return self.outcome == codes.FAILED


class Check(Event, code=codes.CHECK, name="check", columns=("cause", "holds", "tuple")):
    """One test of one constraint."""

    cause: int
    holds: bool
    # A variable, its value, the next variable, and so on.
    pairs: tuple[int, ...]

    @property
    def values(self) -> dict[int, int]:
        return dict(zip(self.pairs[::2], self.pairs[1::2], strict=True))


class Note(Event, code=codes.NOTE, name="note", columns=("rule", "cause", "arguments")):
    """A rule has fired. What it changes comes next."""

    rule_name: str
    cause: int
    numbers: tuple[int, ...]

    @cached_property
    def rule(self) -> Rule | None:
        return Rule.decode(self.rule_name, self.numbers)


# Working data.


class TableUpdate(Event, code=codes.DATA, name="data", columns=("table", "key", "row")):
    """Sets one row of a table. With no numbers, it deletes the row."""

    table: str
    key: int
    numbers: tuple[int, ...]

    @cached_property
    def row(self) -> TableRow | None:
        return TableRow.decode(self.table, self.numbers)


class WorkDone(Event, code=codes.STEP, name="step", columns=("rule", "unused", "arguments")):
    """A consistency algorithm has finished a unit of its work."""

    work_name: str
    numbers: tuple[int, ...]

    @cached_property
    def work(self) -> Work | None:
        return Work.decode(self.work_name, self.numbers)

    @classmethod
    def decode(cls, raw: RawEvent, strings: Sequence[str]) -> Self:
        return cls(raw.position, strings[raw.a], raw.payload)
