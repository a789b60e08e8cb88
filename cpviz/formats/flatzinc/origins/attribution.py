"""Finds which line of a MiniZinc model each flat constraint is really owed to.

A constraint's path says where the compiler first met its expression. But the compiler shares
expressions between lines, merges variables and narrows domains, so the line that *requires* the
constraint may be another, or several. What a line requires by itself is what it compiles to when
all other constraints are left out, so the whole model is compared with each such part.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import fields, replace
from typing import Any

from cpviz.errors import ModelError
from cpviz.formats.flatzinc.parsing.items import Attribution, Program, Statement, Unknown
from cpviz.formats.flatzinc.predicates.meaning import defined_by, definition, requirement
from cpviz.formats.flatzinc.predicates.terms import FALSE, TRUE
from cpviz.model.domain import Domain
from cpviz.model.expressions import (
    And,
    BoolVariable,
    Comparison,
    Condition,
    Expression,
    Or,
    Variable,
    expression,
)
from cpviz.model.limits import MAX_MAGNITUDE

# A condition on one variable with no more values than this is known by the values that it allows.
_MOST_TRIED_VALUES = 200


def attribute(whole: Program, declarations: Program, parts: Mapping[str, Program]) -> None:
    """Give each statement of `whole` its attribution.

    `declarations` is the model with no constraint items. `parts` has the model with one line's
    constraints each, by the path of that line.
    """
    numbers: dict[Hashable, int] = {}
    by_meaning: dict[Hashable, list[Statement]] = {}
    for statement, meaning in _Meanings(declarations, numbers).of_statements():
        by_meaning.setdefault(meaning, []).append(statement)
    declared, declared_paths = set(by_meaning), {s.path for s in declarations.statements}
    by_path: dict[str, Statement] = {}
    for line_path, part in parts.items():
        for statement, meaning in _Meanings(part, numbers).of_statements():
            if meaning in declared:
                continue
            if not statement.path or statement.path in declared_paths:
                # The line has merged two variables, or narrowed what a declaration defines.
                statement = replace(statement, annotations={"mzn_path": [line_path]})
            by_meaning.setdefault(meaning, []).append(statement)
            by_path[statement.path] = statement
    for statement, meaning in _Meanings(whole, numbers).of_statements():
        if same := by_meaning.get(meaning):
            source = next((s for s in same if s.path == statement.path), same[0])
            statement.attribution = Attribution(source, needs_other_lines=False)
        else:
            statement.attribution = Attribution(by_path.get(statement.path), needs_other_lines=True)


class _Meanings:
    """What the statements of a program say, in a form that is equal from one program to another.

    The user's variables are known by their names, and the compiler's by what they are defined as.
    """

    def __init__(self, program: Program, numbers: dict[Hashable, int]) -> None:
        """`numbers` gives each variable of all the programs its index, and grows."""
        self._program, self._numbers = program, numbers
        self._terms: dict[Unknown, Expression] = {}
        self._defined: dict[Statement, Unknown] = {}
        names = {x: name for name, x in program.unknowns_by_name().items()}
        for x in program.unknowns:
            if x in names:
                self._name(x, names[x])
            elif x.domain and x.domain.size == 1:
                self._terms[x] = _constant(x, x.domain.min)
        for statement in program.statements:
            match statement.predicate, statement.arguments:
                case "bool_eq", [bool(truth), Unknown() as x] if x not in self._terms:
                    self._terms[x] = _constant(x, truth)
        self._name_the_rest()

    def of_statements(self) -> Iterator[tuple[Statement, Hashable]]:
        for statement in self._program.statements:
            if x := self._defined.get(statement):
                yield statement, (_form(self._terms[x]), x.domain)
                continue
            try:
                yield statement, _allowed(requirement(statement, self._terms.__getitem__))
            except ModelError:
                # Building the model reports it, with its line.
                yield statement, statement

    def _name(self, x: Unknown, identity: Hashable) -> None:
        index = self._numbers.setdefault(identity, len(self._numbers))
        domain = x.domain or Domain.between(-MAX_MAGNITUDE, MAX_MAGNITUDE)
        self._terms[x] = (BoolVariable if x.is_bool else Variable)(index, x.name, domain)

    def _name_the_rest(self) -> None:
        waiting: dict[Unknown, Statement] = {}
        for statement in self._program.statements:
            if (x := defined_by(statement)) and x not in self._terms:
                waiting.setdefault(x, statement)
        for x in self._program.unknowns:
            if x not in self._terms and x not in waiting:
                self._name(x, x.path)
        while waiting:
            count = len(waiting)
            for x, statement in list(waiting.items()):
                if all(y is x or y in self._terms for y in statement.unknowns()):
                    self._name(x, _form(tuple(definition(statement, x, self._terms.__getitem__))))
                    self._defined[waiting.pop(x)] = x
            if len(waiting) == count:
                # The definitions go round in a circle, so one of them does not count as such.
                x, _ = waiting.popitem()
                self._name(x, x.path)


def _constant(x: Unknown, value: int) -> Expression:
    if x.is_bool:
        return TRUE if value else FALSE
    return expression(value)


def _allowed(condition: Condition) -> Hashable:
    """`x ≠ 3` and `x ≤ 2` are one requirement, if x is in 1..3."""
    if len(condition.variables) == 1:
        (x,) = condition.variables
        if x.domain.size <= _MOST_TRIED_VALUES:
            return x.index, Domain.of(v for v in x.domain if condition.value({x.index: v}))
    return _form(condition)


def _form(part: Any) -> Hashable:
    """Equal for expressions that differ only in the order of their terms or sides."""
    if isinstance(part, Variable):
        return "variable", part.index
    if isinstance(part, Comparison):
        whole, relation = part.against_zero()
        sides = [whole] if relation == "≤" else [whole, whole.times(-1)]
        return relation, frozenset(
            (frozenset(zip(side.weights, map(_form, side.terms), strict=True)), side.constant)
            for side in sides
        )
    if isinstance(part, And | Or):
        return part.kind, frozenset(map(_form, part.parts))
    if isinstance(part, Expression):
        return part.kind, *(_form(getattr(part, field.name)) for field in fields(part))
    return tuple(map(_form, part)) if isinstance(part, tuple) else repr(part)
