"""Gathers the flat constraints that one of the user's has become, and names them after it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cpviz.formats.flatzinc.parsing.items import Program, Statement
from cpviz.formats.flatzinc.parsing.paths import Origin
from cpviz.formats.flatzinc.predicates.terms import FALSE, TRUE, all_of
from cpviz.formats.flatzinc.unflatten import Piece
from cpviz.model.expressions import Condition
from cpviz.model.statements import Constraint, Place
from cpviz.words import shorten

WITH_OTHER_LINES = " with other lines"


class FlatGroup(NamedTuple):
    """The pieces that become one constraint, and what in the model they are owed to."""

    origin: Origin | None
    # The name that the author gave it, if any.
    title: str
    pieces: list[Piece]
    # The compiler has drawn on other lines than that of `origin`. With no origin, no line says it.
    needs_other_lines: bool = False

    @property
    def is_definition(self) -> bool:
        return self.pieces[0].is_definition


def groups(program: Program, pieces: Iterable[Piece]) -> list[FlatGroup]:
    """In the order of the model's text, which is not that of the FlatZinc.

    Attributions change only what a group is called. The search is the same without them.
    """
    found: dict[object, FlatGroup] = {}
    for piece in pieces:
        if piece.condition is not TRUE:
            origin = program.paths.origin(piece.statement.path, piece.is_inner)
            key = (origin.key, piece.is_definition) if origin else piece.statement
            found.setdefault(key, FlatGroup(origin, _title(piece.statement), [])).pieces.append(
                piece
            )
    listed = sorted(found.values(), key=lambda g: g.origin.place.line if g.origin else 10**9)
    return [_attributed(program, group) for group in listed]


def constraints(
    program: Program, listed: list[FlatGroup], lines: Sequence[str]
) -> list[Constraint]:
    """One for each group. `lines` are those of the FlatZinc file, if the user has it."""
    titles = Counter(group.title for group in listed)
    made, names = [], Counter[str]()
    for index, group in enumerate(listed):
        condition = all_of(piece.condition for piece in group.pieces)
        name = _name(group, titles[group.title] == 1, condition)
        names[name] += 1
        if name and names[name] > 1:
            name += f" #{names[name]}"
        line = group.pieces[0].statement.line
        flat = Place(str(program.path), line, shorten(lines[line - 1], 200)) if lines else Place()
        made.append(
            Constraint(index, condition, name, group.origin.place if group.origin else flat)
        )
    return made


def _attributed(program: Program, group: FlatGroup) -> FlatGroup:
    if group.is_definition:
        return group
    owners: dict[object, tuple[Origin | None, str]] = {}
    needs_other_lines = False
    for piece in group.pieces:
        if (attribution := piece.statement.attribution) is None:
            return group
        needs_other_lines |= attribution.needs_other_lines
        if source := attribution.source:
            origin = program.paths.origin(source.path, piece.is_inner)
            owners[origin.key if origin else None] = origin, _title(source)
    if len(owners) == 1 and not needs_other_lines:
        return FlatGroup(*next(iter(owners.values())), group.pieces)
    if group.origin and group.origin.key in owners:
        return group._replace(needs_other_lines=True)
    return FlatGroup(None, "", group.pieces, needs_other_lines=True)


def _title(statement: Statement) -> str:
    notes = statement.annotations
    given = [*notes.get("mzn_expression_name", ()), *notes.get("mzn_constraint_name", ())]
    return next((name for name in given if isinstance(name, str)), "")


def _name(group: FlatGroup, has_its_title_alone: bool, condition: Condition) -> str:
    origin, title, first = group.origin, group.title, group.pieces[0]
    others = WITH_OTHER_LINES if group.needs_other_lines else ""
    if title and (has_its_title_alone or not origin):
        return title + others
    if not origin:
        if condition is FALSE:
            return "a contradiction found in compiling"
        return f"{shorten(str(condition), 48)}, as MiniZinc concludes" if others else ""
    if title and not first.is_definition:
        return f"{title}, {origin.where}{others}"
    text = f"the value of {origin.text}" if first.is_definition else origin.text
    if first.limit and len(group.pieces) == 1:
        text += f", which the model limits to {first.limit.text({}, 4)}"
    return f"{origin.where}{others}: {text}" if origin.text else origin.where + others
