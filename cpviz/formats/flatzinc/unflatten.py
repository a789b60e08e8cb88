"""Undoes the flattening: an introduced variable gives way to the expression that it stands for.

One that is needed in several places stays, hidden like a helper, so that no propagation is lost.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from cpviz.errors import ModelError
from cpviz.formats.flatzinc.parsing.items import Program, Statement, Title, Unknown
from cpviz.formats.flatzinc.predicates.builtins import Partial
from cpviz.formats.flatzinc.predicates.meaning import defined_by, definition, requirement
from cpviz.formats.flatzinc.predicates.terms import TRUE, all_of, member, same
from cpviz.formats.flatzinc.ranges import extents
from cpviz.model import limits
from cpviz.model.domain import Domain
from cpviz.model.expressions import (
    And,
    BoolVariable,
    Comparison,
    Condition,
    Expression,
    Not,
    Or,
    Sum,
    Variable,
    declared,
)
from cpviz.model.hints.flattening import Assumption
from cpviz.words import shorten

_MOST_LEVELS = 10
# An expression that stands in for a variable leaves room for a sum of many like it.
_LARGEST_FOLDED = 10**12


class Piece(NamedTuple):
    """The condition that is left of one statement. Several may be joined into one constraint."""

    statement: Statement
    condition: Condition
    # It holds whatever the user's variables are.
    is_definition: bool = False
    # The statement is a term, and its domain is all that is left of the comparison around it.
    is_inner: bool = False
    # The domain of a shared term, if the compiler has put some constraint into it.
    limit: Domain | None = None


class Unflattened:
    """The variables of the model that a `Program` becomes, and the expression for each unknown.

    Making one decides every unknown. The user's own, and those that a search annotation names, are
    `kept` as variables. An introduced one is replaced by its definition if that loses no
    propagation. `terms` then has what stands for each, and `pieces` gives the statements in those
    terms.
    """

    def __init__(self, program: Program, searched: Collection[Unknown]) -> None:
        self._program, self._searched = program, searched
        self.variables: list[Variable] = []
        self.assumptions: list[Assumption] = []
        self.terms: dict[Unknown, Expression] = {}
        self.kept: set[Unknown] = set()
        # How many substitutions deep each term is.
        self._levels: Counter[Unknown] = Counter()
        self._names: Counter[str] = Counter()
        self._defining: dict[Statement, Piece | None] = {}
        self._extents = extents(program)
        self.definitions: dict[Unknown, Statement] = {}
        self._uses: Counter[object] = Counter([program.objective])
        for statement in sorted(
            program.statements, key=lambda s: "defines_var" not in s.annotations
        ):
            with self._locating(statement):
                x = defined_by(statement)
            if x and self.definitions.setdefault(x, statement) is not statement:
                x = None
            if not _restates_a_domain(statement):
                self._uses.update(y for y in statement.unknowns() if y is not x)
        for x, title in program.titles.items():
            self._keep(x, title)
        for x in self._in_order():
            self._substitute_or_keep(x)

    def pieces(self) -> Iterator[Piece | None]:
        """For each statement: what is left of it."""
        for statement in self._program.statements:
            with self._locating(statement):
                if statement in self._defining:
                    piece = self._defining[statement]
                else:
                    piece = Piece(statement, requirement(statement, self.terms.__getitem__))
                if piece and _restates_a_domain(statement) and _is_implied(piece.condition):
                    piece = None
                if piece:
                    limits.check_limits(piece.condition)
            yield piece

    def _in_order(self) -> Iterator[Unknown]:
        """Each after all that its definition uses. In a cycle, one loses its definition."""
        entered: set[Unknown] = set()
        for first in self._program.unknowns:
            stack = [first]
            while stack:
                if (x := stack[-1]) in self.terms:
                    stack.pop()
                    continue
                statement = self.definitions.get(x)
                inputs = statement.unknowns() if statement else ()
                missing = [y for y in inputs if y is not x and y not in self.terms]
                if missing and x not in entered:
                    entered.add(x)
                    stack += missing
                    continue
                if missing:
                    del self.definitions[x]
                yield x

    def _substitute_or_keep(self, x: Unknown) -> None:
        if (statement := self.definitions.get(x)) is None:
            self._keep(x, Title(self._name_of(x), {}))
            return
        with self._locating(statement):
            meaning, guard = defined = definition(statement, x, self.terms.__getitem__)
        level = 1 + max((self._levels[y] for y in statement.unknowns()), default=0)
        is_pure_definition = _is_pure_definition(x, defined)
        fits = is_pure_definition and level <= _MOST_LEVELS and x not in self._searched
        if fits and (self._uses[x] <= 1 or (level <= 3 and _is_cheap(meaning))):
            self.terms[x], self._levels[x] = meaning, level
            self._defining[statement] = None
            return
        if not self._uses[x] and x.domain and level <= _MOST_LEVELS and x not in self._searched:
            # It is only there for its domain, into which the compiler has put a comparison.
            self.terms[x] = meaning
            required = all_of([guard, member(meaning, x.domain)])
            self._defining[statement] = Piece(statement, required, is_inner=True)
            return
        name = "objective" if x is self._program.objective else shorten(meaning.as_operand(), 50)
        kept = self._keep(x, Title(name, {}))
        is_pure_definition = is_pure_definition and not (
            x.domain is None and self._extents[x].is_assumed
        )
        required, has_a_limit = (
            all_of([guard, same(kept, meaning)]),
            guard is TRUE and not is_pure_definition,
        )
        limit = x.domain if has_a_limit and not x.is_bool else None
        self._defining[statement] = Piece(statement, required, is_pure_definition, limit=limit)

    def _keep(self, x: Unknown, title: Title) -> Variable:
        index, domain = len(self.variables), x.domain
        if domain is None:
            domain, below, above = self._extents[x]
            if below or above:
                self.assumptions.append(Assumption(index, below, above))
        self._names[title.name] += 1
        number = self._names[title.name]
        name = f"{title.name} #{number}" if number > 1 else title.name
        kind = BoolVariable if x.is_bool else Variable
        variable = kind(index, name, domain, title.labels)
        self.variables.append(variable)
        self.terms[x] = variable
        self.kept.add(x)
        return variable

    def _name_of(self, x: Unknown) -> str:
        if origin := self._program.paths.origin(x.path):
            return origin.name or f"helper ({origin.where})"
        return "objective" if x is self._program.objective else "helper"

    @contextmanager
    def _locating(self, statement: Statement) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            raise self._program.error(statement.line, str(error), statement.path) from None


def _restates_a_domain(statement: Statement) -> bool:
    return "domain_change_constraint" in statement.annotations


def _is_implied(condition: Condition) -> bool:
    if not isinstance(condition, Comparison):
        return condition is TRUE
    whole, relation = condition.against_zero()
    return relation == "≤" and whole.bounds(declared)[1] <= 0


def _is_pure_definition(x: Unknown, defined: Partial) -> bool:
    """Whether the definition only names a value, and puts no constraint on what it uses."""
    low, high = defined.meaning.bounds(declared)
    if defined.guard is not TRUE or max(-low, high) > _LARGEST_FOLDED:
        return False
    is_of_its_kind = not x.is_bool or isinstance(defined.meaning, Condition)
    return is_of_its_kind and (x.domain is None or not Domain.between(low, high).minus(x.domain))


def _is_cheap(meaning: Expression) -> bool:
    """A view of one variable, or a test on one, filters as well wherever it is repeated."""
    simple = (Variable, Sum, Comparison, Not, And, Or)
    return len(meaning.variables) <= 1 and all(
        isinstance(p, simple) for p in limits.parts_of(meaning)
    )
