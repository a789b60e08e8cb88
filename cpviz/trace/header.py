"""What a trace says about its run before the first event."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from cpviz.errors import InputError
from cpviz.model.expressions import Variable
from cpviz.model.model import Model
from cpviz.model.serial import (
    Json,
    model_from_json,
    model_to_json,
    variable_from_json,
    variable_to_json,
)
from cpviz.trace.codes import NONE

# What takes the main view: a tree, one of relaxations, a network, the cost of a local search,
# or the model's own picture, for a tree that is only a root.
TREE, LINEAR, NETWORK, CURVE, PICTURE = "tree", "linear", "network", "curve", "picture"


class PropagatorInfo(NamedTuple):
    cause: int
    text: str
    priority: int
    strength: str = ""
    # Its kind, its terms and its data, for the Inside panel.
    inside: Json | None = None


class CodeLine(NamedTuple):
    text: str
    # The kinds of step at which it is lit.
    steps: list[str]


@dataclass(frozen=True)
class Header:
    model: Model
    # The options in force, with every default filled in.
    options: Json
    method_title: str
    # The variables that the solver added. Their indices follow those of the model's own.
    helpers: list[Variable] = field(default_factory=list)
    objective_helper: int = NONE
    propagators: list[PropagatorInfo] = field(default_factory=list)
    # The values that the model file's parameters had.
    parameters: Json = field(default_factory=dict)
    pseudo_code: list[CodeLine] = field(default_factory=list)
    # Another solver made the run. Its model then has at most the variables that it told of.
    is_foreign: bool = False
    stage: str = TREE

    @property
    def has_tree(self) -> bool:
        return self.stage in (TREE, LINEAR, PICTURE)

    @property
    def has_details(self) -> bool:
        """Whether the trace holds more than the tree."""
        return not self.is_foreign and self.options.get("detail") != "nodes"

    @property
    def can_say_why(self) -> bool:
        """Whether its removals and failures come from propagation, and are all recorded."""
        return self.has_details and self.stage in (TREE, NETWORK, PICTURE)

    def require_details(self) -> None:
        if not self.has_details:
            advice = (
                "Open its model." if self.is_foreign else "Run it again without --detail nodes."
            )
            raise InputError(f"This needs every event, and the trace holds only the tree. {advice}")

    def require_propagation(self) -> None:
        self.require_details()
        if not self.can_say_why:
            raise InputError(
                "This method does not propagate, so its captions are all it has to tell."
            )

    @property
    def own_model(self) -> Model:
        """For what needs the constraints."""
        if self.is_foreign:
            raise InputError(
                "Another solver made this run, and it does not send its constraints. "
                "Open the model itself, and cpviz will solve it."
            )
        return self.model

    @cached_property
    def variables(self) -> list[Variable]:
        return [*self.model.variables, *self.helpers]

    def to_json(self) -> Json:
        return {
            "model": model_to_json(self.model),
            "options": self.options,
            "method_title": self.method_title,
            "helpers": [variable_to_json(helper) for helper in self.helpers],
            "objective_helper": self.objective_helper,
            "propagators": self.propagators,
            "parameters": self.parameters,
            "pseudo_code": self.pseudo_code,
            "foreign": self.is_foreign,
            "stage": self.stage,
        }

    @staticmethod
    def from_json(data: Json) -> Header:
        model = model_from_json(data["model"])
        helpers = enumerate(data["helpers"], len(model.variables))
        return Header(
            model,
            dict(data["options"]),
            str(data["method_title"]),
            [variable_from_json(index, helper) for index, helper in helpers],
            int(data["objective_helper"]),
            [_propagator(model, *item) for item in data["propagators"]],
            dict(data["parameters"]),
            [CodeLine(*line) for line in data["pseudo_code"]],
            bool(data["foreign"]),
            str(data["stage"]),
        )


def _propagator(model: Model, cause: int, text: str, priority: int, *rest: Any) -> PropagatorInfo:
    if cause >= len(model.constraints):
        raise ValueError("a propagator has no constraint")
    return PropagatorInfo(int(cause), str(text), int(priority), *rest)
