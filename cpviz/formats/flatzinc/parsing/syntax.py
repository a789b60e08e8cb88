"""Reads the items of a FlatZinc file, in one pass."""

import re
from collections.abc import Callable
from math import prod
from typing import Any, NamedTuple

from cpviz.formats.flatzinc.parsing.items import Named, Program, Statement, Unknown, path_in
from cpviz.formats.flatzinc.parsing.tokens import TokenStream
from cpviz.model.domain import Domain, Range
from cpviz.model.limits import MAX_LISTED_VALUES

_MADE_UP = re.compile(r"X_INTRODUCED_|(INT|BOOL)____")
_REFUSED = {
    "float": "a float variable, and cpviz works on integers and Booleans",
    "set": "a set variable. Open the MiniZinc model, and cpviz has its sets compiled to Booleans",
}


class _Type(NamedTuple):
    # "int", "bool", "float" or "set".
    kind: str
    domain: Domain | None = None


def parse(program: Program, text: str, on_progress: Callable[[float], None]) -> None:
    tokens = TokenStream(program, text, on_progress)
    while not tokens.take("solve"):
        line = tokens.line
        if tokens.take("constraint"):
            call = tokens.name(), tokens.values("(", ")")
            program.statements.append(Statement(*call, line, _annotations(tokens)))
        elif tokens.take("predicate"):
            while tokens.token not in (";", ""):
                tokens.advance()
        elif tokens.token:
            _declare(tokens)
        else:
            tokens.refuse_token("a solve item")
        tokens.expect(";")
    _solve(tokens)


def is_made_up(name: str) -> bool:
    return _MADE_UP.match(name) is not None


def _annotations(tokens: TokenStream) -> dict[str, list[Any]]:
    return dict(tokens.annotations())


def _declare(tokens: TokenStream) -> None:
    length = _array_length(tokens) if tokens.take("array") else None
    is_variable = tokens.take("var")
    kind = _type(tokens)
    line = tokens.line
    tokens.expect(":")
    if (name := tokens.name()) in tokens.symbols:
        tokens.refuse(f"{name} is declared twice")
    notes = _annotations(tokens)
    if is_variable and kind.kind in _REFUSED:
        subject = "there is" if is_made_up(name) else f"{name} is"
        raise tokens.program.error(line, f"{subject} {_REFUSED[kind.kind]}", path_in(notes))
    value: Any = tokens.value() if tokens.take("=") else None
    if value is None and not is_variable:
        tokens.refuse(f"the parameter {name} has no value")
    if (
        value is not None
        and length is not None
        and (type(value) is not list or len(value) != length)
    ):
        tokens.refuse(f"{name} is declared with {length:,} entries, and is not given as many")
    is_introduced = "var_is_introduced" in notes or is_made_up(name)
    if is_variable and length is None:
        value = _unknown(tokens, name, kind, line, is_introduced, value)
        value.path = path_in(notes)
    elif is_variable and value is None and length is not None:
        if len(tokens.program.unknowns) + length > MAX_LISTED_VALUES:
            tokens.refuse(f"{name} makes more than {MAX_LISTED_VALUES:,} variables")
        value = [_unknown(tokens, f"{name}[{i + 1}]", kind, line, True) for i in range(length)]
    elif is_variable:
        _check_entries(tokens, name, kind, value)
    tokens.symbols[name] = value
    is_output = "output_var" in notes or "output_array" in notes
    if (is_variable and not is_introduced) or (is_output and kind.kind in ("int", "bool")):
        items = [value] if length is None else value
        _check_entries(tokens, name, _Type(kind.kind), items)
        shape = [] if length is None else _shape(tokens, notes.get("output_array"), length)
        tokens.program.named.append(Named(name, shape, list(items), is_output, kind.kind == "bool"))


def _array_length(tokens: TokenStream) -> int:
    match tokens.values("[", "]"):
        case [Domain() as indices] if not indices or indices == Domain.between(1, indices.size):
            tokens.expect("of")
            return indices.size
    raise tokens.program.error(tokens.line, "the indices of an array must run from 1")


def _type(tokens: TokenStream) -> _Type:
    if tokens.take("set"):
        tokens.expect("of")
        if not (tokens.take("int") or tokens.take("float")):
            tokens.value()
        return _Type("set")
    if tokens.token in ("int", "bool", "float"):
        kind = tokens.advance()
        return _Type(kind, Domain.between(0, 1) if kind == "bool" else None)
    if tokens.token.isidentifier() and tokens.token not in tokens.symbols:
        tokens.refuse_token("a declaration, a constraint or a solve item")
    if not isinstance(values := tokens.value(), Domain | float):
        tokens.refuse("a type must be int, bool, a range or a set of numbers")
    return _Type("int", values) if isinstance(values, Domain) else _Type("float")


def _unknown(
    tokens: TokenStream, name: str, kind: _Type, line: int, is_introduced: bool, value: Any = None
) -> Unknown:
    program = tokens.program
    x = Unknown(name, kind.domain, kind.kind == "bool", line, is_introduced)
    program.unknowns.append(x)
    if x.domain is not None and not x.domain:
        # A model has no empty domains, so this one becomes a constraint that cannot hold.
        x.domain = Domain.between(0, 0)
        program.statements.append(Statement("set_in", [x, Domain()], line))
    elif type(value) is int and (x.domain is None or value in x.domain):
        x.domain = Domain.between(value, value)
    elif value is not None:
        predicate = "bool_eq" if x.is_bool else "int_eq"
        program.statements.append(Statement(predicate, [value, x], line, {"defines_var": [x]}))
    return x


def _check_entries(tokens: TokenStream, name: str, kind: _Type, entries: list[Any]) -> None:
    for entry in entries:
        if type(entry) not in (Unknown, int, bool):
            tokens.refuse(f"{name} may hold only variables, whole numbers and Booleans")
        if kind.kind == "int" and kind.domain is not None:
            own = entry.domain if type(entry) is Unknown else Domain.between(entry, entry)
            if own is None or own.minus(kind.domain):
                tokens.program.statements.append(
                    Statement("set_in", [entry, kind.domain], tokens.line)
                )


def _shape(tokens: TokenStream, output: list[Any] | None, length: int) -> list[Range]:
    match output:
        case None:
            return [(1, length)]
        case [list(sides)] if sides and all(isinstance(side, Domain) for side in sides):
            if prod(side.size for side in sides) == length:
                return [(side.min, side.max) if side else (1, 0) for side in sides]
    raise tokens.program.error(tokens.line, f"output_array needs ranges for {length:,} entries")


def _solve(tokens: TokenStream) -> None:
    program = tokens.program
    program.search = tokens.annotations()
    if tokens.token not in ("satisfy", "minimize", "maximize"):
        tokens.refuse_token("satisfy, minimize or maximize")
    program.goal = tokens.advance()
    if program.goal != "satisfy":
        program.objective = tokens.value()
        if type(program.objective) not in (Unknown, int):
            tokens.refuse("the objective must be an integer; floats are not supported")
    tokens.expect(";")
    if tokens.token:
        tokens.refuse("nothing may follow the solve item")
