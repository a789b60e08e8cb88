"""A FlatZinc file as plain data. Each name has been replaced by what it stands for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from cpviz.errors import InputError
from cpviz.formats.flatzinc.parsing.paths import Paths
from cpviz.model.domain import Domain, Range


@dataclass(eq=False, slots=True)
class Unknown:
    """A variable of the FlatZinc file. It may become a variable of the model, or an expression."""

    name: str
    # None for a `var int`.
    domain: Domain | None
    is_bool: bool
    line: int
    is_introduced: bool = False
    # Where in the MiniZinc model it comes from, if the file says.
    path: str = ""


class Call(NamedTuple):
    """An annotation. A bare name has no arguments."""

    name: str
    arguments: list[Any]


class Attribution(NamedTuple):
    """Which line of the MiniZinc model a statement is owed to. `attribution.py` finds out."""

    # What stands for it when one line is compiled alone. None if nothing does.
    source: "Statement | None"
    # That line alone says something else: the compiler has drawn on other lines too.
    needs_other_lines: bool


@dataclass(eq=False, slots=True)
class Statement:
    """A `constraint` item, or something that a declaration requires."""

    predicate: str
    arguments: list[Any]
    line: int
    annotations: dict[str, list[Any]] = field(default_factory=dict)
    # None if the path has to be taken on trust.
    attribution: Attribution | None = None

    @property
    def path(self) -> str:
        return path_in(self.annotations)

    def unknowns(self) -> Iterator[Unknown]:
        for argument in self.arguments:
            items = argument if type(argument) is list else (argument,)
            for item in items:
                if type(item) is Unknown:
                    yield item


def path_in(annotations: dict[str, list[Any]]) -> str:
    return next((path for path in annotations.get("mzn_path", ()) if isinstance(path, str)), "")


class Named(NamedTuple):
    """A declared variable, or an array of variables and values."""

    name: str
    # The indices in each dimension. A single variable has none.
    shape: list[Range]
    items: list[Any]
    is_output: bool
    is_bool: bool


class Title(NamedTuple):
    """What the model calls a variable, and its values."""

    name: str
    labels: Mapping[int, str]
    # False if the name is only a number, which another compilation may give to another variable.
    is_the_models: bool = True


@dataclass
class Program:
    """All items of one FlatZinc file. `syntax.parse` fills it, and later steps add to it."""

    path: Path
    paths: Paths
    # False for a file that we had compiled, whose lines mean nothing to the user.
    is_kept: bool
    unknowns: list[Unknown] = field(default_factory=list)
    named: list[Named] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    goal: str = "satisfy"
    objective: Unknown | int | None = None
    search: list[Call] = field(default_factory=list)
    # The user's own variables. `naming.py` finds them.
    titles: dict[Unknown, Title] = field(default_factory=dict)

    def unknowns_by_name(self) -> dict[str, Unknown]:
        return {title.name: x for x, title in self.titles.items() if title.is_the_models}

    def error(self, line: int, complaint: str, path: str = "") -> InputError:
        """Names the line of the MiniZinc model if `path` tells it."""
        if origin := self.paths.origin(path):
            place = f"{origin.place.file}, line {origin.place.line}"
        else:
            place = f"{self.path}, line {line}" if self.is_kept else str(self.path)
        return InputError(f"{place}: {complaint.rstrip('.')}.")
