"""States a problem in full: in words and a picture where they can, and else with formulas."""

import re
from collections.abc import Iterator
from itertools import groupby, zip_longest
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.export.worksheets.drawings.picture import problem_picture
from cpviz.export.worksheets.sheet import WIDTH, Block, Heading, Illustrated, SheetTable
from cpviz.export.worksheets.statement import filtering
from cpviz.export.worksheets.statement.classics import classic_of, plain_knapsack
from cpviz.figures.core.figure import Figure
from cpviz.model.expressions import BoolVariable, Expression
from cpviz.model.model import Model
from cpviz.replay.names import Names
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.header import Header
from cpviz.words import listing

MAX_VARIABLES, MAX_CONSTRAINTS = 12, 30
_LONGEST_CONSTRAINT = 800
# Short constraints with no name go in a sentence, or if there are many, two to a row.
_SHORT_CONSTRAINT, _MOST_IN_A_SENTENCE = 30, 6
# A wider picture goes under the words, and not beside them.
_WIDEST_BESIDE = WIDTH - 210
_AIM = "Give each variable a value, so that every constraint holds."


class Problem(NamedTuple):
    """A problem as a sheet states it."""

    blocks: list[Block]
    # What a title calls it. Empty if it has no such name.
    subject: str
    # What filtering its constraints means. Empty if they are only checked.
    filtering: str

    def title(self, topic: str) -> str:
        return f"{topic}: {self.subject}" if self.subject else topic


def require_small(model: Model) -> None:
    variables, constraints = len(model.variables), len(model.constraints)
    if not 0 < variables <= MAX_VARIABLES or constraints > MAX_CONSTRAINTS:
        raise InputError(
            f"A worksheet holds 1 to {MAX_VARIABLES} variables and up to {MAX_CONSTRAINTS} "
            f"constraints, and this model has {variables:,} and {constraints:,}. Make it smaller, "
            "with -D if it has parameters."
        )


def declared_values(names: Names, variable: int) -> str:
    """In full, and in the words that the captions of a key use."""
    return names.header.variables[variable].domain.text(names.labels(variable))


def values_left(state: ReplayState, variable: int) -> str:
    domain = state.domains[variable]
    return domain.text(state.names.labels(variable)) if domain else "empty"


def state_problem(replay: Replay) -> Problem:
    header, model, heading = replay.trace.header, replay.model, Heading("The problem")
    picture, variables = problem_picture(replay.at(0)), _variables(replay.names)
    if picture and (classic := classic_of(model)):
        words = [classic.statement, *_objective(model), variables]
        how = classic.filtering if filtering.is_filtered(header) else ""
        return Problem([heading, *_illustrated(words, picture)], classic.subject, how)
    if any(isinstance(x, BoolVariable) for x in model.variables):
        variables += " As a number, false is 0 and true is 1."
    constraints, how = _constraints(header)
    words = [_own_words(model) or _AIM, variables, *_objective(model, in_words=False)]
    if isinstance(constraints, str):
        return Problem([heading, *_illustrated([*words, constraints], picture)], "", how)
    return Problem([heading, *_illustrated(words, picture), constraints], "", how)


def _illustrated(paragraphs: list[str], picture: Figure | None) -> list[Block]:
    paragraphs = [paragraph for paragraph in paragraphs if paragraph]
    if picture is None:
        return [*paragraphs]
    if picture.width > _WIDEST_BESIDE:
        return [*paragraphs, picture]
    return [Illustrated(paragraphs, picture)]


def _own_words(model: Model) -> str:
    """The description, up to its last sentence that speaks of a variable or a constraint.

    What follows is about the lesson or the window, and may give an answer away. Nothing rests on
    these words, since the domains and formulas follow them.
    """
    if model.constraints and all(str(c.condition) in model.description for c in model.constraints):
        # It would only say the formulas twice.
        return ""
    sentences = re.split(r"(?<=[.?!]) ", model.description)
    names = {re.escape(x.name.partition("[")[0]) for x in model.variables}
    mention = re.compile(rf"“|\b(variables?|{'|'.join(names)})(?!\w)")
    last = max((n for n, sentence in enumerate(sentences) if mention.search(sentence)), default=0)
    return " ".join(sentences[: last + 1])


def _variables(names: Names) -> str:
    order = names.header.model.search_order
    groups = [
        (listing((x.name for x in group), most=len(order)), values)
        for values, group in groupby(order, lambda x: _as_a_set(names, x.index))
    ]
    if len(order) == 1:
        return "The variable is {}, in {}.".format(*groups[0])
    if len(groups) == 1:
        return "The variables, in order, are {}, each in {}.".format(*groups[0])
    return f"The variables, in order, are {'; '.join(f'{xs} in {d}' for xs, d in groups)}."


def _as_a_set(names: Names, variable: int) -> str:
    values = declared_values(names, variable)
    return f"{{{values}}}" if names.header.variables[variable].domain.size == 1 else values


def _objective(model: Model, in_words: bool = True) -> list[str]:
    if not (goal := model.objective):
        return []
    if in_words and plain_knapsack(model):
        return ["Maximise the total value of the items taken."]
    return [f"{'Maximise' if goal.maximize else 'Minimise'} {in_full(goal.expression)}."]


def _constraints(header: Header) -> tuple[str | SheetTable, str]:
    """Their formulas, and what filtering them means."""
    constraints = header.model.constraints
    if not constraints:
        return "There are no constraints.", ""
    formulas = [in_full(c.condition) for c in constraints]
    head = ["Constraint", "What it requires"]
    rows = [[c.given_name or f"{c.index + 1}", formulas[c.index]] for c in constraints]
    how = ""
    if filtering.is_filtered(header):
        filterings = [filtering.filterings_of(header, c.index) for c in constraints]
        summaries = list(map(filtering.summary, filterings))
        meanings = " ".join(filtering.meanings_of(filterings))
        if len(set(summaries)) > 1:
            rows = [[*row, summary] for row, summary in zip(rows, summaries, strict=True)]
            table = SheetTable([*head, "Filtering"], rows, [0.2, 0.52, 0.28])
            return table, f"The table says how each is filtered. {meanings}"
        how = f"Each is filtered in this way: “{summaries[0]}”. {meanings}"
        if list(map(len, filterings[0].values())) in ([], [1]):
            # The one meaning begins with its name.
            how = f"Each is filtered in the same way. {meanings}"
    if any(c.given_name for c in constraints) or max(map(len, formulas)) > _SHORT_CONSTRAINT:
        return SheetTable(head, rows, [0.22, 0.78]), how
    if len(formulas) == 1:
        return f"The one constraint is {formulas[0]}.", how
    if len(formulas) > _MOST_IN_A_SENTENCE:
        half = (len(rows) + 1) // 2
        pairs = zip_longest(rows[:half], rows[half:], fillvalue=["–", "–"])
        side_by_side = [[*left, *right] for left, right in pairs]
        return SheetTable(["No.", "Constraint"] * 2, side_by_side, [0.07, 0.43] * 2), how
    numbered = (f"({number}) {formula}" for number, formula in enumerate(formulas, 1))
    return f"The constraints are {'; '.join(numbered)}.", how


def in_full(expression: Expression) -> str:
    """The expression with the data that its usual text leaves out, such as a table's rows."""
    facts = (f"{'it' if p is expression else p} {p.particulars()}" for p in _with_data(expression))
    text = "; ".join([str(expression), *dict.fromkeys(facts)])
    if len(text) > _LONGEST_CONSTRAINT:
        raise InputError(f"{text[:50]}… is too long to print on a worksheet.")
    return text


def _with_data(expression: Expression) -> Iterator[Expression]:
    if expression.particulars():
        yield expression
    for child in expression.children():
        yield from _with_data(child)
