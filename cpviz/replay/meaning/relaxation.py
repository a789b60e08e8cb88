"""The steps of branch and bound on linear relaxations."""

from math import floor
from typing import NamedTuple

from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.trace.records.notes import Doubt, RelaxedOptimum, Unconfirmed
from cpviz.words import capital, decimal, listing

_DOUBTS = {
    Doubt.NO_ANSWER: "floating point gives no answer for the relaxation",
    Doubt.SEEMS_INFEASIBLE: "the relaxation looks infeasible in floating point, "
    "but an exact check does not confirm it",
    Doubt.SEEMS_A_SOLUTION: "the relaxation's optimum looks integral in floating point, "
    "but in whole numbers it breaks a constraint",
    Doubt.SEEMS_OPTIMAL: "the relaxation's optimum looks integral in floating point, "
    "but an exact check does not rule out a better solution",
    Doubt.SEEMS_WORSE: "an exact check does not confirm the bound that floating point gives",
}
_ORDERS = {"best": "has the best bound", "depth": "is the deepest", "breadth": "is the oldest"}


def unrounded(number: float) -> str:
    """As `decimal`, but a fraction never looks like a whole number."""
    return decimal(number) if "." in decimal(number) else decimal(number, 6)


def relaxed_value(names: Names, variable: int, value: float) -> str:
    """By its label, if it is whole and has one."""
    return names.value(variable, round(value)) if value == round(value) else unrounded(value)


def _lead(names: Names, value: float, other: float) -> float:
    """By how much `value` is the better objective."""
    goal = names.header.model.objective
    return value - other if goal and goal.maximize else other - value


class RelaxationStep(Step):
    """The base of these steps, with what is known of the current node's relaxation.

    No solution within the node beats `optimum`. With `proved`, that is in doubt, and no solution
    beats the bound there.
    """

    node: int
    optimum: RelaxedOptimum | None
    proved: Unconfirmed | None

    def _place(self, names: Names) -> str:
        decisions = [names.node(node) for node in names.nodes.path_to(self.node)[1:]]
        if len(decisions) > 2:
            return f"At depth {len(decisions)} with {decisions[-1]}"
        return f"With {listing(decisions)}" if decisions else "At the root"

    def _name(self, names: Names) -> str:
        return "the root" if names.is_root(self.node) else names.node(self.node)

    def _reach(self, names: Names) -> str:
        if not (self.optimum and names.header.model.objective):
            return "is feasible"
        return f"reaches {names.objective} {unrounded(self.optimum.objective)}"

    def _doubt(self, names: Names, proved: Unconfirmed) -> str:
        if not names.header.model.objective:
            return f"{_DOUBTS[proved.doubt]}."
        limit = f"{names.objective} is no better than {proved.bound}"
        return f"{_DOUBTS[proved.doubt]}. It is proved only that {limit}."

    def _why_beaten(self, names: Names, incumbent: int) -> str:
        beaten = f"the incumbent's {incumbent}"
        if self.proved or not self.optimum or _lead(names, self.optimum.objective, incumbent) >= 1:
            return f"an exact bound shows that nothing here beats {beaten}"
        if _lead(names, self.optimum.objective, incumbent) > 0:
            return (
                f"the relaxation {self._reach(names)}, "
                f"but no whole number up to there beats {beaten}"
            )
        return f"even the relaxation, which {self._reach(names)}, does not beat {beaten}"


class RelaxationSolved(RelaxationStep):
    """Its optimum meets every constraint, in real numbers, unless it `is_in_doubt`."""

    optimum: RelaxedOptimum
    is_in_doubt: bool

    def sentence(self, names: Names) -> str:
        point = listing(
            f"{names.variable(x)} = {relaxed_value(names, x, value)}"
            for x, value in enumerate(self.optimum.values)
        )
        subject = "In floating point" if self.is_in_doubt else "With fractions allowed"
        return f"{subject}, the relaxation {self._reach(names)}, at {point or 'its only point'}."


class RelaxationInDoubt(RelaxationStep):
    proved: Unconfirmed

    def sentence(self, names: Names) -> str:
        return capital(self._doubt(names, self.proved))


class NodeStaysOpen(RelaxationStep):
    """Unless the relaxation is in doubt, its optimum gives `variable` no value of its domain."""

    variable: int

    @property
    def cut(self) -> int | None:
        """One child will have `variable` at most this, and the other above it."""
        if self.proved or not self.optimum:
            return None
        return floor(self.optimum.values[self.variable])

    def sentence(self, names: Names) -> str:
        x, place = self.variable, self._place(names)
        if self.proved:
            doubt = self._doubt(names, self.proved)
            return f"{place}, {doubt} The node stays open, to be divided on {names.variable(x)}."
        assert self.optimum and self.cut is not None
        value = self.optimum.values[x]
        fault = "is no value of its domain" if value == round(value) else "is fractional"
        below = names.decision(x, codes.AT_MOST, self.cut)
        above = names.decision(x, codes.AT_LEAST, self.cut + 1)
        gloss = ", which allows fractions," if names.is_root(self.node) else ""
        return (
            f"{place}, the relaxation{gloss} {self._reach(names)}, but {names.variable(x)} = "
            f"{unrounded(value)} {fault}. The node stays open, "
            f"to be divided into {below} and {above}."
        )


class RelaxationInfeasible(RelaxationStep):
    def sentence(self, names: Names) -> str:
        return (
            f"{self._place(names)}, the relaxation is infeasible: not even fractions meet "
            "all the constraints. So the node is closed."
        )


class NodeBounded(RelaxationStep):
    """No solution within the node beats the incumbent."""

    incumbent: int

    def sentence(self, names: Names) -> str:
        why = self._why_beaten(names, self.incumbent)
        return f"{self._place(names)}, {why}. So the node is closed."


class OpenNodeBounded(NodeBounded):
    """It has waited, and meanwhile the incumbent has improved."""

    def sentence(self, names: Names) -> str:
        why = self._why_beaten(names, self.incumbent)
        return f"{self._place(names)}, {why}. So both its branches are skipped."


class OptimumValue(RelaxationStep):
    """A variable takes the value that it has in an integral optimum."""

    variable: int
    value: int

    def sentence(self, names: Names) -> str:
        return f"The optimum has {names.assignment(self.variable, self.value)}."


class IntegralOptimum(RelaxationStep):
    """`values` is a solution. None within the node beats it, and it beats all earlier ones."""

    values: tuple[int, ...]
    objective: int | None

    def sentence(self, names: Names) -> str:
        values = listing((names.assignment(x, v) for x, v in enumerate(self.values)), most=4)
        point = f", at {values}" if values else ""
        sentence = f"{self._place(names)}, the relaxation's optimum is integral{point}: a solution."
        if self.objective is None:
            return sentence
        return f"{sentence} With {names.objective} {self.objective}, it becomes the incumbent."


class OpenNodesChange(RelaxationStep):
    """`waiting` joins the open nodes, or leaves them."""

    waiting: int
    joins: bool

    def sentence(self, names: Names) -> str:
        return (
            f"{names.subject(self.waiting)} {'joins' if self.joins else 'leaves'} the open nodes."
        )


class OpenNodeTaken(RelaxationStep):
    """Of the open nodes, this one comes first in the `order`: `best`, `depth` or `breadth`."""

    order: str
    # With this one.
    open_nodes: int

    def sentence(self, names: Names) -> str:
        if self.open_nodes == 1:
            return f"The search takes up {self._name(names)}: it is the only open node."
        why = f"of the {self.open_nodes:,} open nodes, it {_ORDERS[self.order]}"
        sentence = f"The search takes up {self._name(names)}: {why}."
        if not names.header.model.objective:
            return sentence
        if self.proved:
            return f"{sentence} There, {names.objective} is no better than {self.proved.bound}."
        return f"{sentence} Its relaxation {self._reach(names)}."


class OpenBound(NamedTuple):
    """An open node, and what its relaxation reaches."""

    node: int
    objective: float


class OverallBound(RelaxationStep):
    """No solution is better than `limit`, since each is in an open node or no better than found."""

    limit: int
    # None if no node is open.
    best_open: OpenBound | None
    incumbent: int | None

    def sentence(self, names: Names) -> str:
        conclusion = f"{names.objective} can be no better than {self.limit}"
        if self.best_open is None:
            return f"No node is open any more, so {conclusion}."
        if self.limit == self.incumbent:
            return f"No open node can beat the incumbent, so {conclusion}."
        node, reach = self.best_open
        if not 0 <= _lead(names, reach, self.limit) < 1:
            return f"Exact bounds on the open nodes show that {conclusion}."
        rounding = "" if reach == self.limit else ", in whole numbers,"
        if names.is_root(node):
            return f"No solution can beat the root's relaxation. So{rounding} {conclusion}."
        name = names.node(node)
        return f"The best open node, {name}, reaches {unrounded(reach)}. So{rounding} {conclusion}."
