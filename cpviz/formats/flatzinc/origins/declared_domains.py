"""Gives the user's variables the domains that they were declared with.

MiniZinc puts some constraints straight into a domain: a bound on a defined variable, a Boolean
that must hold, the overlap of two variables that it merges. As constraints they can be named.
"""

from collections.abc import Iterator
from typing import Any

from cpviz.formats.flatzinc.parsing.items import Program, Statement, Unknown
from cpviz.model.domain import Domain


def may_hide_constraints(program: Program) -> bool:
    """Whether a variable of the user's is defined, merged or fixed. -g narrows no other."""
    defined = {x for s in program.statements for x in s.annotations.get("defines_var", ())}
    return any(x in defined or (x.domain and x.domain.size == 1) for x in program.titles)


def restore_domains(program: Program, declarations: Program) -> None:
    """`declarations` is the same model with no constraint items. The solutions stay the same."""
    declared = declarations.unknowns_by_name()
    widened: dict[Unknown, Domain] = {}
    for name, x in program.unknowns_by_name().items():
        wide = declared[name].domain if name in declared else None
        if x.domain and wide and wide != x.domain and not x.domain.minus(wide):
            widened[x] = wide
    stated = {
        (statement.predicate, *statement.arguments)
        for statement in program.statements
        if statement.predicate in ("int_le", "int_eq", "bool_eq")
    }
    aliases = _aliases(program)
    for x, wide in widened.items():
        for predicate, *arguments in _narrowing(x, wide):
            if x not in aliases and (predicate, *arguments) not in stated:
                program.statements.append(Statement(predicate, arguments, x.line))
    for x, wide in widened.items():
        x.domain = wide


def _aliases(program: Program) -> set[Unknown]:
    """Those that are kept within their domain by being equal to another variable."""
    found = set()
    for statement in program.statements:
        match statement.predicate, statement.arguments, statement.annotations.get("defines_var"):
            case "int_eq" | "bool_eq", [Unknown() as other, x], [Unknown() as defined]:
                if x is defined and other.domain == x.domain and other not in found:
                    found.add(x)
    return found


def _narrowing(x: Unknown, wide: Domain) -> Iterator[tuple[Any, ...]]:
    """The predicates, each with its arguments, that cut `wide` down to the domain of `x`."""
    assert x.domain
    low, high = x.domain.min, x.domain.max
    if low == high:
        yield ("bool_eq", x, bool(low)) if x.is_bool else ("int_eq", x, low)
        return
    if low > wide.min:
        yield "int_le", low, x
    if high < wide.max:
        yield "int_le", x, high
    if holes := wide.at_least(low).at_most(high).minus(x.domain):
        yield "set_in", x, wide.minus(holes)
