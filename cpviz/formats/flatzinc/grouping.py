"""Gathers the flat constraints that one of the user's has become, and names them after it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cpviz.formats.flatzinc.items import Program
from cpviz.formats.flatzinc.paths import Origin
from cpviz.formats.flatzinc.terms import FALSE, TRUE, all_of
from cpviz.formats.flatzinc.unflatten import Piece
from cpviz.model.statements import Constraint, Place
from cpviz.words import shorten


class _Group(NamedTuple):
    origin: Origin | None
    # The name that the author gave it, if any.
    title: str
    pieces: list[Piece]


def constraints(
    program: Program, pieces: Iterable[Piece], lines: Sequence[str]
) -> tuple[list[Constraint], tuple[int, ...]]:
    """Also says which of them are mere definitions. `lines` are those of the FlatZinc file."""
    groups: dict[object, _Group] = {}
    for piece in (piece for piece in pieces if piece.condition is not TRUE):
        origin, title = program.paths.origin(piece.statement.path, piece.is_inner), _title(piece)
        key = (origin.key, piece.is_definition) if origin else piece.statement
        groups.setdefault(key, _Group(origin, title, [])).pieces.append(piece)
    # In the order of the model's text, which is not that of the FlatZinc.
    listed = sorted(groups.values(), key=lambda g: g.origin.place.line if g.origin else 10**9)
    titles = Counter(group.title for group in listed)
    made, names = [], Counter[str]()
    for index, group in enumerate(listed):
        condition = all_of(piece.condition for piece in group.pieces)
        name = _name(group, titles[group.title] == 1, condition is FALSE)
        names[name] += 1
        name += f" #{names[name]}" * bool(name and names[name] > 1)
        line = group.pieces[0].statement.line
        flat = Place(str(program.path), line, shorten(lines[line - 1], 200)) if lines else Place()
        made.append(
            Constraint(index, condition, name, group.origin.place if group.origin else flat)
        )
    return made, tuple(i for i, group in enumerate(listed) if group.pieces[0].is_definition)


def _title(piece: Piece) -> str:
    notes = piece.statement.annotations
    given = [*notes.get("mzn_expression_name", ()), *notes.get("mzn_constraint_name", ())]
    return next((name for name in given if isinstance(name, str)), "")


def _name(group: _Group, is_alone: bool, is_false: bool) -> str:
    origin, title, (first, *_) = group
    if title and (is_alone or not origin):
        return title
    if not origin:
        return "a contradiction found in compiling" if is_false else ""
    if title and not first.is_definition:
        return f"{title}, {origin.where}"
    text = f"the value of {origin.text}" if first.is_definition else origin.text
    if first.limit and len(group.pieces) == 1:
        text += f", which the model limits to {first.limit.text({}, 4)}"
    return f"{origin.where}: {text}" if origin.text else origin.where
