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
from cpviz.trace.method_info import Family, MethodInfo, Trait, traits_of_an_old_trace
from cpviz.trace.pseudo_code import CodeLine, with_incumbent

# The kind of `inside` that tells an optional task's start, window and presence. It has no picture.
OPTIONAL_TASK = "optional task"


class PropagatorInfo(NamedTuple):
    cause: int
    text: str
    priority: int
    strength: str = ""
    # Its kind, its terms and its data, for the Inside panel.
    inside: Json | None = None


@dataclass(frozen=True)
class Header:
    """The model, the method and its options, and the solver's own variables and propagators.

    Events refer to variables, constraints and propagators by their places in these lists. The
    properties say what kind of facts the events hold, so that readers need not know the method.
    """

    model: Model
    # The options in force, with every default filled in.
    options: Json
    method: MethodInfo
    # The variables that the solver added. Their indices follow those of the model's own.
    helpers: list[Variable] = field(default_factory=list)
    objective_helper: int = NONE
    propagators: list[PropagatorInfo] = field(default_factory=list)
    # The values that the model file's parameters had.
    parameters: Json = field(default_factory=dict)
    pseudo_code: list[CodeLine] = field(default_factory=list)

    @property
    def has_constraints(self) -> bool:
        """Another solver does not send them. Its model has only the variables that it told of."""
        return self.method.family is not Family.OTHER_SOLVER

    @property
    def has_tree(self) -> bool:
        """Whether its nodes are those of a search tree."""
        return self.method.family not in (Family.CONSISTENCY, Family.LOCAL_SEARCH)

    @property
    def has_moves(self) -> bool:
        """Whether its nodes are moves from one full assignment to the next, never taken back."""
        return self.method.family is Family.LOCAL_SEARCH

    @property
    def propagation(self) -> str:
        """What is inferred at a node: "none", "forward" or "full". Empty for another solver."""
        return str(self.options.get("propagation", ""))

    @property
    def is_preprocessed(self) -> bool:
        """Whether a consistency algorithm runs at the root, before the method itself."""
        return bool(self.options.get("preprocess", "none") != "none")

    def has_trait(self, trait: Trait) -> bool:
        return trait in self.method.traits

    @property
    def has_details(self) -> bool:
        """Whether the trace holds more than the tree."""
        return self.has_constraints and self.options.get("detail") != "nodes"

    @property
    def can_say_why(self) -> bool:
        """Whether its removals and failures come from propagation, and are all recorded."""
        unexplained = (Family.LINEAR_RELAXATION, Family.LOCAL_SEARCH)
        return self.has_details and self.method.family not in unexplained

    def require_details(self) -> None:
        if not self.has_details:
            advice = (
                "Run it again without --detail nodes."
                if self.has_constraints
                else "Open its model."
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
        if not self.has_constraints:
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
            "method_title": self.method.title,
            "helpers": [variable_to_json(helper) for helper in self.helpers],
            "objective_helper": self.objective_helper,
            "propagators": self.propagators,
            "parameters": self.parameters,
            "pseudo_code": self.pseudo_code,
            "foreign": not self.has_constraints,
            "stage": self.method.family if self.has_constraints else Family.TREE_SEARCH,
            "traits": sorted(self.method.traits),
        }

    @staticmethod
    def from_json(data: Json) -> Header:
        model = model_from_json(data["model"])
        helpers = enumerate(data["helpers"], len(model.variables))
        method, code = _method(data), [CodeLine(*line) for line in data["pseudo_code"]]
        if model.objective and method.family is Family.TREE_SEARCH:
            # A trace of the first release says neither of these by itself.
            in_one_tree = data["options"].get("optimize") == "bnb"
            method = method.optimising_in_one_tree() if in_one_tree else method
            code = with_incumbent(code, in_one_tree)
        return Header(
            model,
            dict(data["options"]),
            method,
            [variable_from_json(index, helper) for index, helper in helpers],
            int(data["objective_helper"]),
            [_propagator(model, *item) for item in data["propagators"]],
            dict(data["parameters"]),
            code,
        )


def _method(data: Json) -> MethodInfo:
    """A family or a trait that a newer cpviz has added is passed over."""
    family = next((each for each in Family if each == data["stage"]), Family.TREE_SEARCH)
    traits = traits_of_an_old_trace(data["options"])
    if "traits" in data:
        traits = frozenset(trait for trait in Trait if trait in data["traits"])
    name, title = str(data["options"].get("search", "")), str(data["method_title"])
    return MethodInfo(name, title, Family.OTHER_SOLVER if data["foreign"] else family, traits)


def _propagator(model: Model, cause: int, text: str, priority: int, *rest: Any) -> PropagatorInfo:
    if cause >= len(model.constraints):
        raise ValueError("a propagator has no constraint")
    return PropagatorInfo(int(cause), str(text), int(priority), *rest)
