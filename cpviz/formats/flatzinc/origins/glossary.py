"""What FlatZinc has lost and MiniZinc's output model (.ozn) still knows.

That is enums, sets and shapes, and the variables that the compiler has fixed or merged away.
The file has no specification, so whatever is not understood is passed over.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from cpviz.model.domain import Range

_DECLARATION = re.compile(
    r"^(?:array \[([^\]]*)\] of )?((?:set of )?\w+): (\w+)(?: = (.*?))?(?: ?:: ?mzn_path\(.*)?;$",
    re.MULTILINE,
)
_PRINTED = re.compile(r'"(\w+) = (?:\\n)?"')
_NUMBER = re.compile(r"-?\d+")
_RANGE = re.compile(r"(-?\d+)\.\.(-?\d+)")
_SET_LITERAL = re.compile(r"(?:[-\d.,{} ]|union)+")
_ARRAY_ENTRY = re.compile(r"(?:\{[^}]*\}|[^,])+")
_ENUM_NAMES = "_enum_to_string_0_"

# A value, or the name of the FlatZinc variable that has it.
FlatValue = int | str


class Printed(NamedTuple):
    """An integer or Boolean variable, or an array of them, that a solution of the model shows."""

    name: str
    shape: list[Range]
    values: list[FlatValue]
    is_bool: bool


@dataclass
class Glossary:
    """The model's own names, shapes and labels, for what FlatZinc has only as flat arrays."""

    # By the name of a FlatZinc array: its name and shape in the model.
    arrays: dict[str, tuple[str, list[Range]]] = field(default_factory=dict)
    # Those that the output model works out from other variables, or knows outright.
    computed: list[Printed] = field(default_factory=list)
    # For each set variable: its Booleans, by names such as `2 in s`.
    sets: list[dict[str, FlatValue]] = field(default_factory=list)
    # By the model's name: the labels of its values, and those of each of its indices.
    labels: dict[str, dict[int, str]] = field(default_factory=dict)
    index_labels: dict[str, list[dict[int, str]]] = field(default_factory=dict)
    # By the name of an enum: the labels of its values.
    enums: dict[str, dict[int, str]] = field(default_factory=dict)

    def sides(self, name: str, shape: list[Range]) -> list[list[str]]:
        """The indices in each dimension, as the model writes them."""
        labels = [*self.index_labels.get(name, ()), *[dict[int, str]()] * len(shape)]
        return [
            [side.get(index, str(index)) for index in range(low, high + 1)]
            for (low, high), side in zip(shape, labels, strict=False)
        ]

    def entries(self, name: str, shape: list[Range]) -> list[str]:
        if not shape:
            return [name]
        if any(low > high for low, high in shape):
            return []
        return [f"{name}[{','.join(indices)}]" for indices in product(*self.sides(name, shape))]


class _Declaration(NamedTuple):
    # Empty unless it is an array.
    indices: str = ""
    type: str = ""
    # Empty if the solver supplies it.
    value: str = ""


class _OutputModel:
    def __init__(self, text: str) -> None:
        self.declarations = {
            name: _Declaration(indices, kind, value)
            for indices, kind, name, value in _DECLARATION.findall(text)
        }
        self.printed = set(_PRINTED.findall(text))

    def __getitem__(self, name: str) -> _Declaration:
        return self.declarations.get(name, _Declaration())

    def resolved(self, text: str) -> str:
        """Follows `y = x` and `x = 2` to the end. What the solver supplies stays a name."""
        seen = set()
        while self[text].value and text not in seen:
            seen.add(text)
            text = self[text].value
        return text

    def shape(self, name: str) -> list[Range]:
        sides = (_RANGE.fullmatch(self.resolved(side)) for side in self[name].indices.split(","))
        return [(int(side[1]), int(side[2])) for side in sides if side]

    def flat_array(self, name: str) -> str:
        """The array that `name` only gives its shape to. Empty if there is none."""
        reshaped = re.fullmatch(r"array\dd\([^\[]*,(\w+)\)", self[name].value)
        return reshaped[1] if reshaped else ""

    def entries(self, name: str) -> list[str]:
        """Those of an array that is written out, or the one of a single variable."""
        if not self[name].indices:
            return [self.resolved(name)]
        inner = re.search(r"\[(.*)\]", self.resolved(self.flat_array(name) or name))
        return list(map(self.resolved, _ARRAY_ENTRY.findall(inner[1]))) if inner else []

    def members(self, entry: str) -> Iterator[tuple[int, FlatValue]]:
        """For a set: each element that it may hold, and whether it does."""
        if bits := re.fullmatch(r"reverse_map_ab2si\((\w+)\)", entry):
            written = re.search(r"\[(.*)\]", self[bits[1]].value)
            for first, _ in self.shape(bits[1]):
                for element, bit in enumerate(written[1].split(",") if written else [], first):
                    # A bare `false` is a hole in the set's domain.
                    if bit != "false":
                        yield element, _flat_value(self.resolved(bit))
        elif _SET_LITERAL.fullmatch(entry):
            for low, high in re.findall(r"(-?\d+)(?:\.\.(-?\d+))?", entry):
                yield from ((element, True) for element in range(int(low), int(high or low) + 1))

    def enum(self, name: object) -> dict[int, str]:
        # An enum that is put together from several parts has a list for each.
        is_whole = f"_enum_to_string_1_{name}" not in self.declarations
        labels = re.findall(r'"((?:[^"\\]|\\.)*)"', self[f"{_ENUM_NAMES}{name}"].value)
        has_all = str(name) not in self.declarations or self[str(name)].value == f"1..{len(labels)}"
        return dict(enumerate(labels, 1)) if is_whole and has_all else {}


def has_enums(ozn: str) -> bool:
    return _ENUM_NAMES in ozn


def read_glossary(ozn: str, types: dict[str, Any]) -> Glossary:
    """`types` is what `minizinc --model-types-only` says of each name."""
    output, glossary = _OutputModel(ozn), Glossary()
    for name in output.declarations:
        if name.startswith(_ENUM_NAMES):
            glossary.enums[name.removeprefix(_ENUM_NAMES)] = output.enum(name[len(_ENUM_NAMES) :])
    for name, kind in types.items():
        glossary.labels[name] = output.enum(kind.get("enum_type"))
        glossary.index_labels[name] = [output.enum(side) for side in kind.get("dims", ())]
    # The output model declares them last to first.
    for name in reversed(output.declarations):
        if name in output.printed:
            _add_variable(glossary, output, name)
    return glossary


def _add_variable(glossary: Glossary, output: _OutputModel, name: str) -> None:
    declaration, shape, entries = output[name], output.shape(name), output.entries(name)
    if flat_name := output.flat_array(name):
        glossary.arrays[flat_name] = name, shape
    if declaration.type == "set of int":
        labels = glossary.labels.get(name, {})
        for title, entry in zip(glossary.entries(name, shape), entries, strict=False):
            members = output.members(entry)
            glossary.sets.append({f"{labels.get(e, e)} in {title}": bit for e, bit in members})
    elif declaration.type in ("int", "bool") and declaration.value and entries:
        values = list(map(_flat_value, entries))
        glossary.computed.append(Printed(name, shape, values, declaration.type == "bool"))


def _flat_value(text: str) -> FlatValue:
    if text in ("true", "false"):
        return text == "true"
    return int(text) if _NUMBER.fullmatch(text) else text
