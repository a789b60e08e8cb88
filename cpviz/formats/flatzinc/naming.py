"""Tells the user's variables from the compiler's, and finds what the model calls them."""

from collections.abc import Mapping
from math import prod
from typing import Any, NamedTuple

from cpviz.formats.flatzinc.glossary import Glossary
from cpviz.formats.flatzinc.items import Named, Program, Statement, Unknown
from cpviz.formats.flatzinc.syntax import is_made_up
from cpviz.model.domain import Domain


class Title(NamedTuple):
    name: str
    labels: Mapping[int, str]


def own_unknowns(program: Program, glossary: Glossary) -> dict[Unknown, Title]:
    """Afterwards each entry of an output is an unknown of its own, so that each can be shown."""
    titles: dict[Unknown, Title] = {}
    for named in sorted(program.named, key=lambda named: (not named.is_output, not named.shape)):
        name, shape = as_written(named, glossary)
        labels = glossary.labels.get(name, {})
        for place, entry in enumerate(glossary.entries(glossary.members.get(name, name), shape)):
            item = named.items[place]
            if named.is_output and (type(item) is not Unknown or item in titles):
                item = named.items[place] = _twin(program, entry, item)
            if type(item) is Unknown and not is_made_up(entry):
                titles.setdefault(item, Title(entry, labels))
    outputs = {item for named in program.named if named.is_output for item in named.items}
    for x in program.unknowns:
        if x not in titles and (x in outputs or "|il|" in x.path[-20:]):
            name = origin.name if (origin := program.paths.origin(x.path)) else ""
            if " item " in name or x in outputs:
                titles[x] = Title(name or f"output {len(titles) + 1}", {})
    return titles


def as_written(named: Named, glossary: Glossary) -> tuple[str, list[tuple[int, int]]]:
    name, shape = glossary.arrays.get(named.name, (named.name, named.shape))
    fits = prod(high - low + 1 for low, high in shape) == len(named.items)
    return name, shape if fits else named.shape


def _twin(program: Program, name: str, item: Any) -> Unknown:
    if type(item) is Unknown:
        twin = Unknown(name, item.domain, item.is_bool, item.line)
        program.statements.append(
            Statement("int_eq", [item, twin], item.line, {"defines_var": [twin]})
        )
    else:
        twin = Unknown(name, Domain.between(int(item), int(item)), type(item) is bool, 0)
    program.unknowns.append(twin)
    return twin
