"""Turns one statement into a condition, or into the expression that it defines a variable by."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cpviz.errors import ModelError
from cpviz.formats.flatzinc.parsing.items import Statement, Unknown
from cpviz.formats.flatzinc.predicates.builtins import BUILTINS, FlatPredicate, Partial
from cpviz.formats.flatzinc.predicates.library import GLOBALS
from cpviz.formats.flatzinc.predicates.terms import FALSE, TRUE, all_of, plain, same, total
from cpviz.model.constraints.general import AllDifferent
from cpviz.model.domain import Domain
from cpviz.model.expressions import Condition, Expression, condition, expression

PREDICATES = BUILTINS | GLOBALS
_WANTED = {"i": "an integer", "b": "a Boolean", "n": "a fixed integer", "s": "a set of numbers"}

# What stands for each unknown.
Scope = Callable[[Unknown], Expression]


def predicate_of(statement: Statement) -> FlatPredicate:
    name, count = statement.predicate, len(statement.arguments)
    if predicate := PREDICATES.get((name, count)):
        return predicate
    if "float" in name:
        raise ModelError(f"{name} works on floats, and cpviz works on integers and Booleans.")
    if counts := [str(n) for known, n in PREDICATES if known == name]:
        raise ModelError(f"{name} takes {' or '.join(counts)} arguments, not {count}.")
    raise ModelError(
        f"cpviz does not know the predicate {name}. Open the MiniZinc model, or compile it "
        "with --solver cpviz or -G std."
    )


def defined_by(statement: Statement) -> Unknown | None:
    """The variable that the statement defines, if it can be solved for that one."""
    result, claimed = predicate_of(statement).result, statement.annotations.get("defines_var")
    if not claimed and result is not None:
        # MiniZinc does not say so of every function that it introduces a variable for.
        last = statement.arguments[result]
        claimed = [last] if type(last) is Unknown and last.is_introduced else None
    match claimed:
        case [Unknown() as x] if sum(y is x for y in statement.unknowns()) == 1:
            pass
        case _:
            return None
    match statement.predicate, statement.arguments:
        case "int_lin_eq", [list(weights), list(terms), _] if x in terms[: len(weights)]:
            return x if weights[terms.index(x)] in (1, -1) else None
        case "int_eq" | "bool_eq" | "bool_lin_eq", [*_, last]:
            return x if last is x else None
    return x if result is not None and statement.arguments[result] is x else None


def definition(statement: Statement, x: Unknown, scope: Scope) -> Partial:
    """What `x`, which is `defined_by(statement)`, is equal to."""
    predicate = predicate_of(statement)
    arguments = _arguments(statement, predicate, lambda y: FALSE if y is x else scope(y))
    if predicate.result is not None:
        return _applied(predicate, arguments)
    if statement.predicate == "bool_lin_eq":
        return Partial(plain(total(*arguments[:2])))
    if statement.predicate != "int_lin_eq":
        return Partial(arguments[0])
    weights, terms, limit = arguments
    sign = weights[statement.arguments[1].index(x)]
    return Partial(plain(total([*weights, -1], [*terms, limit]).times(-sign)))


def requirement(statement: Statement, scope: Scope) -> Condition:
    predicate = predicate_of(statement)
    arguments = _arguments(statement, predicate, scope)
    if predicate.result is not None:
        result = arguments[predicate.result]
        meaning, guard = _applied(predicate, arguments)
        return all_of([guard, same(result, meaning)])
    required = condition(predicate.build(*arguments))
    if isinstance(required, AllDifferent):
        asked = (name.removesuffix("_propagation") for name in statement.annotations)
        strength = next((name for name in asked if name in ("domain", "bounds")), "value")
        return replace(required, strength=strength)
    return required


def _applied(function: FlatPredicate, arguments: list[Any]) -> Partial:
    built = function.build(*(arguments[1:] if function.result == 0 else arguments[:-1]))
    return built if isinstance(built, Partial) else Partial(built)


def _arguments(statement: Statement, predicate: FlatPredicate, scope: Scope) -> list[Any]:
    def convert(letter: str, given: Any) -> Any:
        kind = type(given)
        if kind is Unknown and (letter == "i" or (letter == "b" and given.is_bool)):
            given, kind = scope(given), Expression
        if kind is Expression:
            return expression(int(given is TRUE)) if letter == "i" and _is_truth(given) else given
        if kind in (int, bool) and letter in "in":
            return expression(given) if letter == "i" else int(given)
        if kind is bool and letter == "b":
            return TRUE if given else FALSE
        if kind is Domain and letter == "s":
            return given
        if kind is list and letter.isupper():
            return [convert(letter.lower(), item) for item in given]
        wanted = "an array" if letter.isupper() else _WANTED[letter]
        raise ModelError(f"{statement.predicate} is given something else where it needs {wanted}.")

    converted = list(map(convert, predicate.signature, statement.arguments))
    if predicate.signature.startswith("NI") and len(converted[0]) != len(converted[1]):
        raise ModelError(f"{statement.predicate} needs as many coefficients as variables.")
    return converted


def _is_truth(term: Expression) -> bool:
    return term is TRUE or term is FALSE
