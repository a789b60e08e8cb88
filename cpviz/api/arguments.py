"""Checks on what the public functions are given, so that a slip gets a plain error."""

import json
import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from pathlib import Path

from cpviz.errors import InputError
from cpviz.model.expressions import Variable
from cpviz.model.lists import as_list, is_iterable, shown
from cpviz.model.model import Model


def checked_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise InputError(
            f"This takes a cp.Model, such as the result of build(), not {shown(model)}."
        )
    model.numbering.check()
    return model


def checked_path(path: object, role: str) -> Path:
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(
            f'{role} takes the name of a file, such as "run.cpviz", not {shown(path)}.'
        )
    return Path(name)


def checked_integer(number: object, role: str) -> int:
    if not isinstance(number, Integral):
        raise InputError(f"{role} is a whole number, not {shown(number)}.")
    return int(number)


def checked_seconds(seconds: object) -> float | None:
    if seconds is None:
        return None
    if not isinstance(seconds, Real) or not float(seconds) >= 0:
        raise InputError(f"A time limit is a number of seconds, not {shown(seconds)}.")
    return float(seconds)


def assignment_text(assignment: object) -> str:
    """As the JSON that a user could have typed. A key is a variable, or a name."""
    if isinstance(assignment, str):
        return assignment
    if not isinstance(assignment, Mapping):
        raise InputError(
            'An assignment is a dictionary such as {"x": 1}, or result.solution, '
            f"not {shown(assignment)}."
        )
    plain = {_name(key): _plain(value, _name(key)) for key, value in assignment.items()}
    # The reader takes a bare ' for a quote, as Python prints one.
    return json.dumps(plain).replace("'", r"\u0027")


def _name(key: object) -> str:
    if isinstance(key, Variable):
        return key.name
    if not isinstance(key, str):
        raise InputError(f'Give a variable, or its name such as "x", not {shown(key)}.')
    return key


def _plain(value: object, name: str, depth: int = 0) -> object:
    """A value, or the nested lists of an array, in the types that JSON has."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Iterable) and is_iterable(value) and depth < 8:
        return [_plain(item, name, depth + 1) for item in as_list(value, f"The array {name}")]
    raise InputError(f"A value of {name} is a whole number or a label, not {shown(value)}.")
