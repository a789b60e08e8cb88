"""Says in words all that a student needs of a search, or refuses to."""

from cpviz.engine.inference.generate_and_test import TestAtTheEnd
from cpviz.engine.methods import METHODS
from cpviz.errors import InputError
from cpviz.export.worksheets.sheet import Block, Heading, StatedRule
from cpviz.export.worksheets.statement import filtering, rules
from cpviz.export.worksheets.statement.classics import plain_knapsack
from cpviz.export.worksheets.statement.problem import Problem
from cpviz.model.expressions import BoolVariable, Sum, Variable
from cpviz.model.statements import Objective
from cpviz.trace import codes
from cpviz.trace.header import Header
from cpviz.trace.method_info import Trait


def method(header: Header, problem: Problem) -> list[Block]:
    return [
        Heading("The rules"),
        StatedRule("Variable", _variable(header)),
        StatedRule("Branches", _branches(header)),
        *inference(header, problem),
        *_bounding(header),
        StatedRule("Search", _search(header)),
    ]


def _variable(header: Header) -> str:
    order = header.options["var_order"]
    tie = "" if order == "input" else ", and of several the earliest"
    turns = "A variable is open until a branch x = v assigns it, even with one value left."
    if header.propagation == "full":
        turns = "A variable is open while it has several values."
    return f"Choose the open variable {rules.VARIABLE_ORDERS[order]}{tie}. {turns}"


def _branches(header: Header) -> str:
    options = header.options
    are_truths = all(isinstance(x, BoolVariable) for x in header.model.variables)
    if are_truths and header.propagation == "full":
        # With two values, every way of branching gives the same two branches.
        first, second = ("true", "false") if options["val_order"] == "max" else ("false", "true")
        return f"Try {first} first, and then {second}."
    return f"{rules.BRANCHINGS[options['branching']]} {rules.VALUE_ORDERS[options['val_order']]}"


def inference(header: Header, problem: Problem) -> list[Block]:
    """What is checked or filtered at a node."""
    if METHODS[header.method.name].inference is TestAtTheEnd:
        return [StatedRule("Checks", rules.TEST_AT_THE_END)]
    rule = rules.PROPAGATIONS[header.propagation]
    if header.propagation == "full":
        return [StatedRule("Filtering", f"{rule} {problem.filtering}".strip())]
    if any(len(list(c.condition.pieces())) > 1 for c in header.model.constraints):
        rule += f" {rules.PAIR_BY_PAIR}"
    return [StatedRule("Checks" if header.propagation == "none" else "Filtering", rule)]


def is_linear(goal: Objective) -> bool:
    """Whether it is a weighted sum of different variables."""
    total = Sum.of(goal.expression)
    is_plain = all(isinstance(term, Variable) for term in total.terms)
    return is_plain and len(total.terms) == len(goal.expression.variables)


def _bounding(header: Header) -> list[Block]:
    goal = header.model.objective
    if goal is None:
        return []
    bound = rules.BOUND_OF_A_KNAPSACK if plain_knapsack(header.model) else rules.BOUND
    pruning = rules.PRUNING
    if filtering.is_filtered(header) and is_linear(goal):
        pruning += f" {rules.FILTERING_BY_THE_BOUND}"
    elif filtering.is_filtered(header):
        own = filtering.filterings_of(header, codes.BY_BOUND)
        sentences = [rules.OBJECTIVE_AS_A_VARIABLE]
        if own:
            sentences += [f"Its filtering is {filtering.summary(own)}."]
            sentences += filtering.meanings_of([own])
        return [StatedRule("Incumbent", " ".join([rules.INCUMBENT, *sentences]))]
    return [StatedRule("Bound", bound), StatedRule("Incumbent", f"{rules.INCUMBENT} {pruning}")]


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
