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
    sizes = len(model.variables), len(model.constraints)
    if not 0 < sizes[0] <= MAX_VARIABLES or sizes[1] > MAX_CONSTRAINTS:
        raise InputError(
            f"A worksheet holds 1 to {MAX_VARIABLES} variables and up to {MAX_CONSTRAINTS} "
            f"constraints, and this model has {sizes[0]:,} and {sizes[1]:,}. Make it smaller, "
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
    if header.options["propagation"] == "full" and not all(r.is_machine for r in resources):
        names.append("cumulative")
    lines = [f"{OPTIONS[n].title}: {OPTIONS[n].choices[header.options[n]]}." for n in names]
    ties = ["Ties go to the earlier variable."] * (header.options["var_order"] != "input")
    summary = METHODS[header.options["search"]].summary
    title = f"{header.method.title}." + f" {summary}" * (header.options["search"] != "dfs")
    turns = {
        "full": "Variables that are fixed are passed over.",
        "forward": "Every variable gets its turn, even with one value left.",
        "none": "A value is checked against the earliest past variable first.",
    }[header.options["propagation"]]
    return [Heading("The method"), " ".join([title, *lines, *ties, turns])]


def in_full(expression: Expression) -> str:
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
    if header.options["propagation"] != "full":
        return [SheetTable(["Name", "Constraint"], rows, [0.22, 0.78])]
    strengths = [
        dict.fromkeys(p.strength for p in header.propagators if p.cause == c.index)
        for c in constraints
    ]
    for row, constraint, own in zip(rows, constraints, strengths, strict=True):
        in_parts = sum(p.cause == constraint.index for p in header.propagators) > 1
        row.append(", ".join(own) + ", part by part" * in_parts)
    used = dict.fromkeys(Strength(name) for own in strengths for name in own)
    meanings = [f"{strength.capitalize()}: {MEANINGS[strength]}." for strength in used]
    if any("part by part" in row[2] for row in rows):
        meanings.append("Part by part: each comparison or function in it is filtered by itself.")
    return [
        SheetTable(["Name", "Constraint", "Filtering"], rows, [0.2, 0.57, 0.23]),
        " ".join(meanings),
    ]
