"""What FlatZinc has lost and MiniZinc's output model (.ozn) still knows: enums, sets and shapes.

That file has no specification, so whatever is not understood is passed over.
"""

import re
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from cpviz.model.domain import Range

_DECLARATION = re.compile(r"^(?:array \[([^\]]*)\] of )?(?:set of )?\w+: (\w+)(?: = (.*))?;$", re.M)
_RANGE = re.compile(r"(-?\d+)\.\.(-?\d+)")
_ENUM_NAMES = "_enum_to_string_0_"


@dataclass
class Glossary:
    # By the name of a FlatZinc array: its name and shape in the model.
    arrays: dict[str, tuple[str, list[Range]]] = field(default_factory=dict)
    # By the name of a FlatZinc Boolean: `2 in s`.
    members: dict[str, str] = field(default_factory=dict)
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


def has_enums(ozn: str) -> bool:
    return _ENUM_NAMES in ozn


def read_glossary(ozn: str, types: dict[str, Any]) -> Glossary:
    """`types` is what `minizinc --model-types-only` says of each name."""
    found = {name: (indices, value) for indices, name, value in _DECLARATION.findall(ozn)}
    glossary = Glossary()

    def shape_of(indices: str) -> list[Range]:
        sides = (found.get(side, ("", side))[1] for side in indices.split(","))
        return [(int(m[1]), int(m[2])) for side in sides if (m := _RANGE.fullmatch(side))]

    def items_of(value: str) -> list[str]:
        inner = re.search(r"\[(.*)\]", value)
        return inner[1].split(",") if inner else []

    def enum(name: object) -> dict[int, str]:
        # An enum that is put together from several parts has a list for each.
        is_whole = f"_enum_to_string_1_{name}" not in found
        names = re.findall(r'"((?:[^"\\]|\\.)*)"', found.get(f"{_ENUM_NAMES}{name}", "__")[1])
        has_all = found.get(str(name), ("", f"1..{len(names)}"))[1] == f"1..{len(names)}"
        return dict(enumerate(names, 1)) if is_whole and has_all else {}

    for name in (n.removeprefix(_ENUM_NAMES) for n in found if n.startswith(_ENUM_NAMES)):
        glossary.enums[name] = enum(name)
    for name, kind in types.items():
        glossary.labels[name] = enum(kind.get("enum_type"))
        glossary.index_labels[name] = [enum(side) for side in kind.get("dims", ())]
    for name, (indices, value) in found.items():
        if name.startswith(("X_INTRODUCED_", "_")):
            continue
        shape = shape_of(indices)
        if reshaped := re.fullmatch(r"array\dd\([^\[]*,(\w+)\)", value):
            glossary.arrays[reshaped[1]] = name, shape
            value = found.get(reshaped[1], ("", ""))[1]
        sets = [found.get(item, ("", ""))[1] for item in items_of(value)] if indices else [value]
        for entry, meaning in zip(
            glossary.entries(name, shape) if any(sets) else (), sets, strict=False
        ):
            if bits := re.fullmatch(r"reverse_map_ab2si\((\w+)\)", meaning):
                elements, array = found.get(bits[1], ("", ""))
                for first, _ in shape_of(elements):
                    for element, bit in enumerate(items_of(array), first):
                        label = glossary.labels.get(name, {}).get(element, element)
                        glossary.members[bit] = f"{label} in {entry}"
    return glossary
