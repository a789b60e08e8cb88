"""The declaration of one run option."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import NamedTuple

from cpviz.engine.options import Options
from cpviz.errors import InputError
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.model.model import Model
from cpviz.words import listing


class ModelNeed(NamedTuple):
    """Something that an option needs of the model."""

    # Given the model and the option's value: what is missing. Empty if nothing.
    unmet: Callable[[Model, object], str]


class OptionsNeed(NamedTuple):
    """Something that an option needs of the other options."""

    # Given the model, all options and the names of those that the user gave: what is wrong.
    unmet: Callable[[Model, Options, Collection[str]], str]


Need = ModelNeed | OptionsNeed


def flag_of(name: str) -> str:
    """How the command line spells an option."""
    return "--all" if name == "all_solutions" else "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Option:
    """Describes the field of `Options` that has its name: its words, its values and its needs."""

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
    # What it needs whatever its value, and what single values need. The first unmet is reported.
    needs: Sequence[Need] = ()
    needs_by_value: Mapping[str, Sequence[Need]] = field(default_factory=dict)

    @property
    def flag(self) -> str:
        return flag_of(self.name)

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
        converted = self._converted(value)
        if converted is None:
            raise InputError(f"{self.flag} cannot be {value!r}. It takes {self._wanted()}.")
        return converted

    def missing_in(self, model: Model, value: object) -> str:
        """What `model` is missing for this value. Empty if nothing."""
        for need in self._needs_of(value):
            if isinstance(need, ModelNeed) and (reason := need.unmet(model, value)):
                return reason
        return ""

    def clash(self, model: Model, options: Options, given: Collection[str]) -> str:
        """Why the other options would leave this one with no effect, or make it wrong."""
        for need in self._needs_of(getattr(options, self.name)):
            if isinstance(need, OptionsNeed) and (reason := need.unmet(model, options, given)):
                return reason
        return ""

    def _needs_of(self, value: object) -> list[Need]:
        return [*self.needs, *self.needs_by_value.get(str(value), ())]

    def _converted(self, value: object) -> object | None:
        """None if it is no value of this option."""
        if self.choices:
            return value if isinstance(value, str) and value in self.choices else None
        if self.parts:
            names = value.split(",") if isinstance(value, str) else value
            if not isinstance(names, list | tuple) or not names:
                return None
            names = [str(name).strip() for name in names]
            return ",".join(names) if all(name in self.parts for name in names) else None
        if self.kind in (bool, str):
            return value if isinstance(value, self.kind) else None
        if isinstance(value, bool) or not isinstance(value, Real):
            return None
        if self.kind is float:
            return float(value) if self.least < float(value) < math.inf else None
        if isinstance(value, Integral) and self.least <= int(value) <= self.most:
            return int(value)
        return None

    def _wanted(self) -> str:
        if self.choices:
            return listing(self.choices, "or", most=40)
        if self.parts:
            return f"some of {listing(self.parts, most=20)}, joined by commas"
        if self.kind is bool:
            return "True or False"
        if self.kind is str:
            return "text"
        if self.kind is float:
            return f"a number above {self.least}"
        if self.least < 0:
            return "a whole number"
        end = "up" if self.most == MAX_MAGNITUDE else f"to {self.most}"
        return f"a whole number from {self.least} {end}"
