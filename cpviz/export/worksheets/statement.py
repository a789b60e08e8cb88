"""Says in words all that a student needs of a problem and of the method."""

from collections.abc import Iterator

from cpviz.engine.methods import METHODS
from cpviz.engine.propagator import MEANINGS, Strength
from cpviz.engine.settings import OPTIONS
from cpviz.errors import InputError
from cpviz.export.worksheets.sheet import Block, Heading, SheetTable
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.expressions import Expression
from cpviz.model.model import Model
from cpviz.trace.header import Header

MAX_VARIABLES, MAX_CONSTRAINTS = 12, 30
_LONGEST_CONSTRAINT = 800


def require_small(model: Model) -> None:
    variables, constraints = len(model.variables), len(model.constraints)
    if not 0 < variables <= MAX_VARIABLES or constraints > MAX_CONSTRAINTS:
        raise InputError(
            f"A worksheet holds 1 to {MAX_VARIABLES} variables and up to {MAX_CONSTRAINTS} "
            f"constraints, and this model has {variables:,} and {constraints:,}. Make it smaller, "
            "with -D if it has parameters."
        )


def problem(header: Header) -> list[Block]:
    model = header.model
    domains = "; ".join(f"{x.name}: {x.domain.text(x.labels)}" for x in model.search_order)
    blocks: list[Block] = [Heading("The problem"), f"The variables, in order, are {domains}."]
    blocks += _constraints(header) if model.constraints else ["There are no constraints."]
    if goal := model.objective:
        verb = "Maximise" if goal.maximize else "Minimise"
        blocks.append(
            f"{verb} {in_full(goal.expression)}. After each solution, a further constraint asks "
            "for a better one, and is checked or propagated like the others."
        )
    return blocks


def method(header: Header) -> list[Block]:
    names = ["propagation", "branching", "var_order", "val_order"]
    resources = Schedule(header.model).resources
    if header.propagation == "full" and not all(r.is_machine for r in resources):
        names.append("cumulative")
    lines = [f"{OPTIONS[n].title}: {OPTIONS[n].choices[header.options[n]]}." for n in names]
    if header.options["var_order"] != "input":
        lines.append("Ties go to the earlier variable.")
    title, entry = f"{header.method.title}.", METHODS[header.method.name]
    # A method that neither presets nor limits any option is fully described by those lines.
    if entry.defaults or entry.accepts:
        title += f" {entry.summary}"
    turns = {
        "full": "Variables that are fixed are passed over.",
        "forward": "Every variable gets its turn, even with one value left.",
        "none": "A value is checked against the earliest past variable first.",
    }[header.propagation]
    return [Heading("The method"), " ".join([title, *lines, turns])]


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


def _constraints(header: Header) -> list[Block]:
    constraints = header.model.constraints
    rows = [[c.given_name or f"{c.index + 1}", in_full(c.condition)] for c in constraints]
    if header.propagation != "full":
        return [SheetTable(["Name", "Constraint"], rows, [0.22, 0.78])]
    used: dict[Strength, None] = {}
    any_in_parts = False
    for row, constraint in zip(rows, constraints, strict=True):
        propagators = [p for p in header.propagators if p.cause == constraint.index]
        strengths = dict.fromkeys(Strength(p.strength) for p in propagators)
        used |= strengths
        filtering = ", ".join(strengths)
        if len(propagators) > 1:
            filtering += ", part by part"
            any_in_parts = True
        row.append(filtering)
    meanings = [f"{strength.capitalize()}: {MEANINGS[strength]}." for strength in used]
    if any_in_parts:
        meanings.append("Part by part: each comparison or function in it is filtered by itself.")
    return [
        SheetTable(["Name", "Constraint", "Filtering"], rows, [0.2, 0.57, 0.23]),
        " ".join(meanings),
    ]
