"""The parameters of a model file's `build()`, which become `-D` options and a form."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args, get_origin

from cpviz.errors import InputError
from cpviz.model.serial import Json
from cpviz.words import listing

_KINDS = {bool: "bool", int: "int", float: "float", str: "str"}
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_WANTED = {"bool": "true or false", "int": "a whole number", "float": "a number"}


class Parameter(NamedTuple):
    """One parameter of a model. `kind` is "bool", "int", "float" or "str"."""

    name: str
    kind: str
    # None if the parameter must be given.
    default: Any
    choices: Sequence[Any] = ()

    def read(self, given: object) -> object:
        """The value that `given`, or its text, stands for."""
        text = str(given)
        try:
            if self.choices:
                return {str(choice): choice for choice in self.choices}[text]
            if self.kind == "bool":
                return _TRUTHS[text.lower()]
            value = {"int": int, "float": float, "str": str}[self.kind](text)
            if isinstance(value, float) and not math.isfinite(value):
                raise ValueError(text)
        except (KeyError, ValueError):
            wanted = listing(self.choices, "or", most=20) or _WANTED[self.kind]
            raise InputError(f"The parameter {self.name} takes {wanted}, not {text!r}.") from None
        return value


def parameters_of(build: Callable[..., object]) -> list[Parameter]:
    """Those of a simple type. Any other keeps its default."""
    found = []
    for name, declared in inspect.signature(build, eval_str=True).parameters.items():
        default = None if declared.default is declared.empty else declared.default
        annotation = type(default) if declared.annotation is declared.empty else declared.annotation
        if declared.kind in (declared.VAR_KEYWORD, declared.VAR_POSITIONAL):
            continue
        if get_origin(annotation) is Literal:
            found.append(Parameter(name, "str", default, get_args(annotation)))
        elif kind := next((text for t, text in _KINDS.items() if annotation is t), None):
            found.append(Parameter(name, kind, default))
        elif declared.default is declared.empty:
            raise InputError(
                f"The parameter {name} of build() needs a default, or one of the types "
                "int, float, bool, str and Literal."
            )
    return found


def arguments(parameters: Sequence[Parameter], given: Mapping[str, object], owner: str) -> Json:
    """The value of each parameter: the given one, or else its default. Errors name `owner`."""
    names = [parameter.name for parameter in parameters]
    for name in given:
        if name not in names:
            known = f"It has {listing(names, most=20)}." if names else "It has none."
            raise InputError(f"{owner} has no parameter {name!r}. {known}")
    values = {p.name: p.read(given[p.name]) if p.name in given else p.default for p in parameters}
    for name, value in values.items():
        if value is None:
            raise InputError(f"{owner} needs a value for its parameter {name}: -D {name}=...")
    return values
