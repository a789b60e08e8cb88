"""What the solver's helper variables are called in a sentence.

A trace names each helper by the text of the expression that it stands for, cut to a length. That
is all that older traces have, so the words are made from that text.
"""

import re
from enum import Enum, auto
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.model.expressions import BoolVariable, Variable
from cpviz.trace import codes
from cpviz.trace.header import Header

# An array with no name is written out, or the first of it, before its index: `[4, 7, 9][`.
_ARRAY = re.compile(r"(?<![\w\]])\[(?:[-\d, ]*…?|.{20,25}…)\]\[")
_CUT_ARRAY = re.compile(r"(?<![\w\]])\[[-\d]+,[-\d, ]*…?\]?…$")
_BRACKETS = re.compile(r"\([^()\[\]]*\)|\[[^()\[\]]*\]")
_RELATION = re.compile(r" [=≠<≤>≥] ")
_CONNECTIVE = re.compile(r" (?:and|or) |^not ")
# As the decomposition of `cumulative` writes it.
_RUNS_AT = re.compile(r"(.+) ≤ (-?\d+) and \1 \+ .+ > \2")


class HelperKind(Enum):
    NUMBER = auto()
    # Whether a condition holds.
    TRUTH = auto()
    # Which of two tasks goes first.
    ORDER = auto()


class HelperName(NamedTuple):
    text: str
    kind: HelperKind
    # For an order: the task that goes first if its value is 1, and the other.
    tasks: tuple[str, ...] = ()


def without_arrays(text: str) -> str:
    """`2·array[i]` for `2·[4, 7, 9][i]`."""
    return _CUT_ARRAY.sub("…", _ARRAY.sub("array[", text))


def helper_name(header: Header, helper: Variable) -> HelperName:
    name = without_arrays(helper.name)
    tasks = tuple(name.split(" before "))
    if helper.labels == {0: "no", 1: "yes"} and len(tasks) == 2:
        return HelperName(f"“{name}”", HelperKind.ORDER, tasks)
    if helper.index == header.objective_helper:
        return HelperName(helper.name, HelperKind.NUMBER)
    outside = _outside_brackets(name)
    if _is_truth(helper, outside):
        if running := _RUNS_AT.fullmatch(name):
            return HelperName(f"“{running[1]} runs at {running[2]}”", HelperKind.TRUTH)
        is_simple = _RELATION.search(outside) and not _CONNECTIVE.search(outside)
        return HelperName(name if is_simple else f"“{name}”", HelperKind.TRUTH)
    if name.endswith("…"):
        name = _intermediate(outside)
    elif outside == "array" and name != helper.name:
        name = _looked_up(header, helper, name.removeprefix("array[")[:-1])
    return HelperName(name, HelperKind.NUMBER)


def introduced_name(variable: Variable) -> HelperName | None:
    """For one that a compiler has added to the model. None if its name will do as it is."""
    if not variable.name.endswith("…") or isinstance(variable, BoolVariable):
        return None
    return HelperName(_intermediate(_outside_brackets(variable.name)), HelperKind.NUMBER)


def _intermediate(outside: str) -> str:
    return f"an intermediate {'sum' if ' + ' in outside else 'result'}"


def _outside_brackets(text: str) -> str:
    while (shorter := _BRACKETS.sub("", text)) != text:
        text = shorter
    # A bracket that was cut off holds all the rest.
    return re.split(r"[(\[]", text)[0]


def _is_truth(helper: Variable, outside: str) -> bool:
    """Older traces do not mark one, but its text shows a comparison or a connective."""
    if isinstance(helper, BoolVariable):
        return True
    is_a_bit = helper.domain == Domain.between(0, 1) and not helper.labels
    return is_a_bit and bool(_RELATION.search(outside) or _CONNECTIVE.search(outside))


def _looked_up(header: Header, helper: Variable, index: str) -> str:
    """An array's entry. Added to a length, it may still be a reduced cost, and so only a share."""
    goal = header.model.objective
    for propagator in header.propagators:
        if goal and propagator.cause == codes.BY_BOUND and propagator.inside:
            factors = {x: factor for x, factor, _ in propagator.inside["terms"]}
            is_added = (factors.get(helper.index), factors.get(header.objective_helper)) == (1, -1)
            if is_added and goal.name.isalpha() and goal.name != "objective":
                return f"the share of {goal.name} for {index}"
    return f"the value looked up at [{index}]"
