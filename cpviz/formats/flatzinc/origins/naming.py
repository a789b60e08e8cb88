"""Tells the user's variables from the compiler's, and finds what the model calls them."""

from math import prod
from typing import Any

from cpviz.formats.flatzinc.origins.glossary import FlatValue, Glossary
from cpviz.formats.flatzinc.parsing.items import Named, Program, Statement, Title, Unknown
from cpviz.formats.flatzinc.parsing.syntax import is_made_up
from cpviz.model.domain import Domain, Range


def own_unknowns(program: Program, glossary: Glossary) -> dict[Unknown, Title]:
    """Afterwards each entry of an output is an unknown of its own, so that each can be shown."""
    _add_what_was_compiled_away(program, glossary)
    titles: dict[Unknown, Title] = {}
    for named in sorted(program.named, key=lambda named: (not named.is_output, not named.shape)):
        name, shape = as_written(named, glossary)
        labels = glossary.labels.get(name, {})
        for place, entry in enumerate(glossary.entries(name, shape)):
            item = named.items[place]
            if named.is_output and (type(item) is not Unknown or item in titles):
                item = named.items[place] = _new_output(program, entry, item)
            if type(item) is Unknown and not is_made_up(entry):
                titles.setdefault(item, Title(entry, labels))
    outputs = {item for named in program.named if named.is_output for item in named.items}
    for x in program.unknowns:
        if x not in titles and (x in outputs or "|il|" in x.path[-20:]):
            name = origin.name if (origin := program.paths.origin(x.path)) else ""
            if " item " in name or x in outputs:
                titles[x] = Title(name or f"output {len(titles) + 1}", {}, bool(name))
    return titles


def as_written(named: Named, glossary: Glossary) -> tuple[str, list[Range]]:
    name, shape = glossary.arrays.get(named.name, (named.name, named.shape))
    return name, shape if _size(shape) == len(named.items) else named.shape


def _add_what_was_compiled_away(program: Program, glossary: Glossary) -> None:
    """A variable that the compiler has fixed, or merged with another, is still in a solution."""
    declared = {named.name: named for named in program.named}
    declared |= {as_written(named, glossary)[0]: named for named in program.named}

    def items(values: list[FlatValue]) -> list[Any]:
        """Empty unless all of them are known."""
        if any(isinstance(value, str) and value not in declared for value in values):
            return []
        return [declared[value].items[0] if isinstance(value, str) else value for value in values]

    for name, shape, values, is_bool in glossary.computed:
        if name not in declared and len(found := items(values)) == _size(shape):
            program.named.append(Named(name, shape, found, True, is_bool))
    # A set takes the place of the first of its Booleans that the compiler has left.
    replacements: dict[str, list[Named]] = {}
    for members in glossary.sets:
        found = items(list(members.values()))
        whole = [Named(name, [], [x], True, True) for name, x in zip(members, found, strict=False)]
        bits = [bit for bit in members.values() if isinstance(bit, str) and is_made_up(bit)]
        bits = [bit for bit in bits if bit not in replacements]
        if found and bits:
            replacements |= {bit: [] for bit in bits} | {bits[0]: whole}
        else:
            program.named += whole
    program.named = [new for old in program.named for new in replacements.get(old.name, [old])]


def _size(shape: list[Range]) -> int:
    return prod(high - low + 1 for low, high in shape)


def _new_output(program: Program, name: str, item: Any) -> Unknown:
    """A variable of its own for an output entry that is a constant, or is another entry too."""
    if type(item) is Unknown:
        output = Unknown(name, item.domain, item.is_bool, item.line)
        program.statements.append(
            Statement("int_eq", [item, output], item.line, {"defines_var": [output]})
        )
    else:
        output = Unknown(name, Domain.between(int(item), int(item)), type(item) is bool, 0)
    program.unknowns.append(output)
    return output
