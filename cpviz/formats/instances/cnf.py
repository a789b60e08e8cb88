"""DIMACS clauses."""

from functools import partial

from cpviz import words
from cpviz.formats.instances import dimacs
from cpviz.formats.instances.text.numerals import whole
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.tokens import NumberReader
from cpviz.model.expressions import Or, condition
from cpviz.model.model import Model


def has_signature(file: InstanceFile) -> bool:
    return dimacs.states("cnf", file)


def read(file: InstanceFile) -> Interpretation:
    problem, rows, warnings = dimacs.content(file)
    if not (problem or rows):
        file.refuse(1, "there is neither a line 'p cnf' nor a clause")
    count, announced = dimacs.MAX_VARIABLES, None
    if problem:
        count, announced = dimacs.sizes(file, problem, ("variables", "clauses"))
    has_zeros = any(whole(word) == 0 for row in rows for word in row.words)
    if not has_zeros and len(rows) > 1 and announced in (None, len(rows)):
        warnings.append(file.at(rows[0].line, "no clause ends in 0, so each line is taken for one"))
        rows = [TextRow(row.line, [*row.words, "0"]) for row in rows]

    tokens, clauses = (
        NumberReader(file, rows, line=problem.line if problem else 1),
        list[list[int]](),
    )

    def is_done() -> bool:
        return tokens.at_end if announced is None else len(clauses) == announced

    while not is_done():
        meaning, clause = f"a literal of clause {len(clauses) + 1}, or its closing 0,", []
        while literal := tokens.integer(meaning, -count, count):
            clause.append(literal)
            if tokens.at_end and announced in (None, len(clauses) + 1):
                remark = "the last clause has no closing 0, and is taken to end with the file"
                warnings.append(file.at(tokens.line, remark))
                break
        clauses.append(clause)
    tokens.finish(f"the {announced} clauses that are announced")
    if not problem:
        count = max((abs(literal) for clause in clauses for literal in clause), default=0)
    return Interpretation(partial(_model, file.name, count, clauses), warnings)


def _model(name: str, count: int, clauses: list[list[int]]) -> Model:
    model = Model(name)
    sizes = f"{words.count(count, 'variable')} and {words.count(len(clauses), 'clause')}"
    model.describe(
        f"A formula has {sizes}. Make each variable true or false, so that every clause has a true "
        "literal."
    )
    xs = [condition(model.bool_var(f"x{number}")) for number in range(1, count + 1)]
    for clause in clauses:
        model.add(Or(tuple(xs[n - 1] if n > 0 else ~xs[-n - 1] for n in clause)))
    model.hint(var_order="dom/wdeg")
    return model
