"""Reads an assignment that a user has typed or pasted."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from cpviz.errors import InputError
from cpviz.model.analysis.titles import Titles
from cpviz.model.expressions import Variable
from cpviz.model.model import Model
from cpviz.model.text.reading import Reader
from cpviz.words import count

# What solvers print around a solution, and comments.
_DECORATION = re.compile(r"^\s*(-{5,}|={5,}|[%#].*)\s*$", re.MULTILINE)
# The name of an element of an array, such as `x[2][3]`.
_ELEMENT = re.compile(r"(?P<array>.+?)(\[[^\[\]]*\])+")


def read_assignment(text: str, model: Model) -> dict[int, int]:
    """The values by their variables' indices.

    The text is like `x = 1, y = red`, `q = [1, 3, 0, 2];` or JSON. In an array, `_` leaves a
    variable open.
    """
    arrays: dict[str, list[Variable]] = {}
    for x in model.variables:
        if match := _ELEMENT.fullmatch(x.name):
            arrays.setdefault(match["array"], []).append(x)
    titles = [*map(Titles(model).variable, model.variables)]
    reader = Reader(_DECORATION.sub("", text).replace("'", '"'), model.variables, titles)
    values: dict[int, int] = {}
    is_json = reader.take("{")
    read_value = partial(_json_value, reader) if is_json else reader.value
    while not (reader.is_done or reader.take("}")):
        given: Iterable[tuple[Variable, int]]
        if (single := reader.name(reader.variables)) is not None:
            reader.expect("==", "=", ":")
            given = [(single, read_value(single))]
        elif elements := reader.name(arrays):
            reader.expect("==", "=", ":")
            given = _array(reader, elements, read_value)
        else:
            raise reader.error("a variable")
        for x, value in given:
            if values.setdefault(x.index, value) != value:
                raise InputError(f"{x.name} is given two values.")
        reader.take(",", ";")
    if not text.strip():
        raise InputError("The assignment is empty.")
    if not (values and reader.is_done):
        raise reader.error("an assignment such as x = 1")
    return values


def _json_value(reader: Reader, x: Variable) -> int:
    """In JSON a label has quotes, and a bare number is the one that `solution` gives for it."""
    start = reader.place
    if (number := reader.number()) is not None and number in x.labels:
        return number
    reader.place = start
    return reader.value(x)


def _array(
    reader: Reader, variables: list[Variable], read_value: Callable[[Variable], int]
) -> Iterator[tuple[Variable, int]]:
    """Rows may be nested, or set apart by bars."""

    def skip(*signs: str) -> None:
        while reader.take(*signs):
            pass

    reader.expect("[")
    for number, x in enumerate(variables):
        skip("[", "|", ",")
        start = reader.place
        skip("]", "|", ",", "[")
        if reader.is_done or reader.take(";"):
            reader.place = start
            raise reader.error(f"{count(len(variables), 'value')}, not {number},")
        if not reader.take("_", "null"):
            yield x, read_value(x)
    skip(",", "|")
    if not reader.take("]"):
        raise reader.error(f"“]” after {count(len(variables), 'value')}")
    skip("]")
