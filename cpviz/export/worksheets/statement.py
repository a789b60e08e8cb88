"""Says in words all that a student needs of a problem and of the method, or refuses to."""

from collections.abc import Iterator

from cpviz.engine.inference.generate_and_test import TestAtTheEnd
from cpviz.engine.methods import METHODS
from cpviz.engine.propagator import MEANINGS, Strength
from cpviz.errors import InputError
from cpviz.export.worksheets import rules
from cpviz.export.worksheets.sheet import Block, Heading, SheetTable
from cpviz.model.constraints.general import code_in
from cpviz.model.constraints.scheduling import Cumulative
from cpviz.model.expressions import Expression
from cpviz.model.model import Model
from cpviz.replay.names import Names
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.header import Header
from cpviz.trace.method_info import Trait
from cpviz.words import listing

MAX_VARIABLES, MAX_CONSTRAINTS = 12, 30
_LONGEST_CONSTRAINT = 800
_TIME_TABLE = "time-table"
_PART_BY_PART = (
    "Part by part: each comparison or function in it is filtered by itself, and the value of a "
    "function is a variable of its own."
)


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


def problem(names: Names) -> list[Block]:
    header, model = names.header, names.header.model
    domains = "; ".join(f"{x.name}: {declared_values(names, x.index)}" for x in model.search_order)
    variables = f"The variables, in order, are {domains}."
    if any(names.is_truth(x.index) for x in model.variables):
        variables += " As a number, false is 0 and true is 1."
    blocks: list[Block] = [Heading("The problem"), variables]
    blocks += _constraints(header) if model.constraints else ["There are no constraints."]
    if goal := model.objective:
        verb = "Maximise" if goal.maximize else "Minimise"
        blocks.append(
            f"{verb} {in_full(goal.expression)}. After each solution, every later node must "
            f"allow a better one. {_bounding(header)}"
        )
    return blocks


def method(header: Header) -> list[Block]:
    options = header.options
    choosing = f"Choose the open variable {rules.VARIABLE_ORDERS[options['var_order']]}"
    if options["var_order"] != "input":
        choosing += ", and of several the earliest"
    turns = "A variable is open until a branch x = v assigns it, even with one value left."
    if header.propagation == "full":
        turns = "A variable is open while it has several values."
    branching = rules.BRANCHINGS[options["branching"]], rules.VALUE_ORDERS[options["val_order"]]
    return [
        Heading("The method"),
        f"{header.method.title}. {_search(header)}",
        " ".join([turns, f"{choosing}.", *branching]),
        propagation(header),
    ]


def propagation(header: Header) -> str:
    tests_at_the_end = METHODS[header.method.name].inference is TestAtTheEnd
    return rules.TEST_AT_THE_END if tests_at_the_end else rules.PROPAGATIONS[header.propagation]


def _search(header: Header) -> str:
    rule = rules.METHODS[header.method.name]
    if _has_a_step(header, "skip") and _has_a_step(header, "discrepancies"):
        each = rules.CHOICES_LEFT[header.options["branching"]]
        rule += (
            " It skips the heuristic's choice where no more choices remain than discrepancies to "
            f"spend. For this, each open variable counts {each}."
        )
    if _has_a_step(header, "cutoff"):
        rule += (
            " The search ends when no branch has been cut off that a later iteration could take."
        )
    if not header.has_trait(Trait.JUMPS_BACK):
        return rule
    if header.propagation == "full" or header.model.objective:
        what = "an objective" if header.model.objective else "full propagation"
        raise InputError(
            f"A worksheet cannot state whom {header.method.title.lower()} blames under {what}."
        )
    if header.propagation == "forward":
        rule += f" {rules.CONFLICTS_OF_FORWARD_CHECKING}"
    return rule


def _has_a_step(header: Header, step: str) -> bool:
    """Whether the method declares a line of pseudo-code for steps of this kind."""
    return any(step in line.steps for line in header.pseudo_code)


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


def _is_filtered(header: Header) -> bool:
    """Whether propagators do the work, and not checks or a consistency algorithm."""
    return header.propagation == "full" and header.has_tree


def _bounding(header: Header) -> str:
    if not _is_filtered(header):
        return (
            "A node fails if the objective would be no better even with each of its terms at the "
            "best that the values left allow."
        )
    filterings = _filterings(header, codes.BY_BOUND)
    rule = "The objective is a variable of its own, which loses the values that are no better."
    if not filterings:
        return rule
    return " ".join([rule, f"Its filtering is {_summary(filterings)}.", *_meanings([filterings])])


def _constraints(header: Header) -> list[Block]:
    constraints = header.model.constraints
    rows = [[c.given_name or f"{c.index + 1}", in_full(c.condition)] for c in constraints]
    if not _is_filtered(header):
        return [SheetTable(["Name", "Constraint"], rows, [0.22, 0.78])]
    filterings = [_filterings(header, constraint.index) for constraint in constraints]
    for row, own in zip(rows, filterings, strict=True):
        row.append(_summary(own))
    return [
        SheetTable(["Name", "Constraint", "Filtering"], rows, [0.2, 0.52, 0.28]),
        " ".join(_meanings(filterings)),
    ]


def _filterings(header: Header, cause: int) -> dict[str, list[str]]:
    """The parts of a constraint or of the objective, by how they are filtered."""
    model, found = header.model, dict[str, list[str]]()
    condition = model.constraints[cause].condition if cause >= 0 else None
    for part in (part for part in header.propagators if part.cause == cause):
        filtering = part.strength
        # The user's own code may remove more than it claims, unless it claims all that it can.
        is_coded = condition is not None and any(True for _ in code_in(condition))
        if filtering == Strength.SOUND and isinstance(condition, Cumulative):
            filtering = _TIME_TABLE
        elif filtering == Strength.SOUND or (is_coded and filtering != Strength.DOMAIN):
            whose = f"“{model.constraints[cause].name}”" if cause >= 0 else "The objective"
            raise InputError(
                f"{whose} is filtered by a rule of its own, which a worksheet cannot state. "
                "Set the exercise with forward checking (--search fc) instead."
            )
        found.setdefault(filtering, []).append(part.text)
    return found


def _summary(filterings: dict[str, list[str]]) -> str:
    if not filterings:
        # It has been turned into the domains at once, or always holds.
        return Strength.DOMAIN.value
    if len(filterings) > 1:
        each = (f"{how} for {listing(parts, most=len(parts))}" for how, parts in filterings.items())
        return f"part by part: {'; '.join(each)}"
    ((how, parts),) = filterings.items()
    return f"{how}, part by part" if len(parts) > 1 else how


def _meanings(filterings: list[dict[str, list[str]]]) -> list[str]:
    used = dict.fromkeys(how for own in filterings for how in own or [Strength.DOMAIN])
    meanings = [
        f"{how.capitalize()}: {MEANINGS[Strength(how)]}." for how in used if how != _TIME_TABLE
    ]
    if any(sum(map(len, own.values())) > 1 for own in filterings):
        meanings.append(_PART_BY_PART)
    if _TIME_TABLE in used:
        meanings.append(f"Time-table: {rules.MANDATORY_PART} {rules.TIME_TABLING}")
    return meanings
