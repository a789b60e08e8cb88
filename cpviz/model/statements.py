"""What a user has stated in a model, and where: a constraint, how soft it is, the objective."""

import linecache
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from cpviz.model.expressions import Condition, Expression
from cpviz.words import shorten


class Place(NamedTuple):
    """The line of the user's code that added something. Blank for a model read from data."""

    file: str = ""
    line: int = 0
    code: str = ""

    def names(self, own_file: str) -> list[str]:
        """`lib.mzn line 9`, and first, if it is in `own_file`, just `line 9`."""
        file = PurePath(self.file).name
        full = f"{file} line {self.line}"
        return [f"line {self.line}", full] if file == own_file else [full]


class Softness(NamedTuple):
    """What it means to break a constraint: a cost, or a preference that is left."""

    weight: int = 1
    percent: int = 0
    # For a table: the preference of each row.
    row_percents: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Constraint:
    """A condition that has been added to a model. Events name it by `index`, its place there."""

    index: int
    condition: Condition
    given_name: str
    place: Place
    softness: Softness | None = None

    @cached_property
    def name(self) -> str:
        return self.given_name or shorten(str(self.condition), 60)


@dataclass(frozen=True, eq=False)
class Objective:
    """The expression that a model minimises or maximises."""

    expression: Expression
    maximize: bool
    name: str


def caller() -> Place:
    """The line that has called the function that calls this."""
    frame = sys._getframe(2)
    if frame.f_globals.get("__name__", "").startswith("cpviz."):
        return Place()
    file, line = frame.f_code.co_filename, frame.f_lineno
    return Place(file, line, linecache.getline(file, line).strip())
