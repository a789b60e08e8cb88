"""An assignment that a user has typed or pasted, and the constraints that it breaks."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.model.constraints.general import lacks_code
from cpviz.model.expressions import And, Comparison, Condition, Variable
from cpviz.model.model import Model
from cpviz.model.statements import Constraint
from cpviz.model.text.reading import Reader
from cpviz.words import count, listing, shorten

Values = dict[int, int]

# What solvers print around a solution, and comments.
_DECORATION = re.compile(r"^\s*(-{5,}|={5,}|[%#].*)\s*$", re.MULTILINE)
_ELEMENT = re.compile(r"(.+?)(\[[^\[\]]*\])+")


def read_assignment(text: str, model: Model) -> Values:
    """`x = 1, y = red`, `q = [1, 3, 0, 2];` or JSON. In an array, `_` leaves a variable open."""
    arrays: dict[str, list[Variable]] = {}
    for x in model.variables:
        if match := _ELEMENT.fullmatch(x.name):
            arrays.setdefault(match[1], []).append(x)
    reader = Reader(_DECORATION.sub("", text).replace("'", '"'), model.variables)
    values: Values = {}
    read_value = partial(_json_value if reader.take("{") else Reader.value, reader)
    while not (reader.is_done or reader.take("}")):
        single = reader.name(reader.variables)
        if not (variables := reader.name(arrays) if single is None else [single]):
            raise reader.error("a variable")
        reader.expect("==", "=", ":")
        given = (
            _array(reader, variables, read_value)
            if single is None
            else [(single, read_value(single))]
        )
        for x, value in given:
            if values.setdefault(x.index, value) != value:
                raise InputError(f"{x.name} is given two values.")
        reader.take(",", ";")
    if not (values and reader.is_done):
        raise (
            reader.error("an assignment such as x = 1")
            if text.strip()
            else InputError("The assignment is empty.")
        )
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

    def skip(*marks: str) -> None:
        while reader.take(*marks):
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


def with_introduced(values: Values, model: Model) -> Values:
    """Adds what follows for a compiler's variables. Each is defined by earlier ones."""
    parts = (part for c in model.constraints for part in And.flatten(c.condition))
    own, known = len(model.own_variables), dict(values)
    meanings = [
        (part.left.index, part.right)
        for part in parts
        if isinstance(part, Comparison) and part.relation == "="
        if isinstance(part.left, Variable) and part.left.index >= own
    ]
    for index, meaning in sorted(meanings, key=lambda pair: pair[0]):
        if meaning.variables and all(x.index in known for x in meaning.variables):
            known.setdefault(index, int(meaning.value(known)))
    return known


class Violation(NamedTuple):
    # None for a value outside its variable's domain.
    constraint: Constraint | None
    text: str


def violations(model: Model, values: Mapping[int, int]) -> list[Violation]:
    given = [(model.variables[index], value) for index, value in values.items()]
    found = [
        Violation(
            None,
            f"{x.name} cannot be {x.label(value)}: its domain is {x.domain.text(x.labels, 8)}.",
        )
        for x, value in given
        if value not in x.domain
    ]
    # Outside its domain, a value could be a divisor of 0, or more than a predicate is ready for.
    sound = {x.index: value for x, value in given if value in x.domain}
    for constraint in model.constraints:
        broken = (
            _with_values(part, sound)
            for part in _testable(constraint, sound)
            if not part.value(sound)
        )
        if texts := list(islice(broken, 4)):
            texts[3:] = ["and more"] * (len(texts) > 3)
            found.append(Violation(constraint, f"“{constraint.name}” needs {'; '.join(texts)}."))
    return found


def constraints_without_code(model: Model) -> list[Constraint]:
    """Those whose code a reopened trace does not hold."""
    return [c for c in model.constraints if lacks_code(c.condition)]


def _testable(constraint: Constraint, values: Mapping[int, int]) -> Iterator[Condition]:
    for whole in And.flatten(constraint.condition):
        for part in whole.pieces():
            if all(x.index in values for x in part.variables) and not lacks_code(part):
                yield part


def _with_values(part: Condition, values: Mapping[int, int]) -> str:
    given = listing((f"{x.name} = {x.label(values[x.index])}" for x in part.variables), most=12)
    text = f"{shorten(str(part), 160)}, but {given}" if given else str(part)
    if isinstance(part, Comparison) and any(
        side.variables and not isinstance(side, Variable) for side in (part.left, part.right)
    ):
        text += f", which gives {int(part.left.value(values))} and {int(part.right.value(values))}"
    return text
