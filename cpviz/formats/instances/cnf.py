"""DIMACS clauses."""

from functools import partial
from pathlib import Path

from cpviz.formats.instances import dimacs
from cpviz.formats.instances.tokens import Row, Tokens
from cpviz.model.expressions import Or, condition
from cpviz.model.model import Model


def likeness(path: Path, text: str) -> int:
    return 9 * dimacs.states("cnf", text)


def read(path: Path, text: str) -> Model:
    lines = dimacs.lines(text)
    count, clauses = dimacs.sizes(path, next(lines, Row(1, [])), ("variables", "clauses"))
    model, tokens = Model(path.stem), Tokens(path, lines)
    xs = [condition(model.bool_var(f"x{number}")) for number in range(1, count + 1)]
    for number in range(1, clauses + 1):
        literal = partial(
            tokens.integer, f"a literal of clause {number}, or its closing 0,", -count, count
        )
        model.add(Or(tuple(xs[n - 1] if n > 0 else ~xs[-n - 1] for n in iter(literal, 0))))
    tokens.finish(f"the {clauses} clauses that are announced")
    model.hint(var_order="dom/wdeg")
    return model
