"""The steps of another solver's run. They say what its stream holds, which is seldom why."""

from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names, label_parts
from cpviz.words import capital, count, shorten


def nogood_text(nogood: str) -> str:
    """Chuffed sends the literals of a clause with only spaces between them."""
    literals = nogood.split()
    return " or ".join(literals) if all(map(label_parts, literals)) else nogood


def _label(names: Names, node: int) -> str:
    return "the root" if names.is_root(node) else shorten(names.node(node), 80)


class SentStep(Step):
    """The base of the steps about a node that the solver has sent."""

    node: int


class SentNodeBegins(SentStep):
    depth: int

    def sentence(self, names: Names) -> str:
        if self.depth:
            return f"The solver tries {_label(names, self.node)}, at depth {self.depth}."
        return f"The solver starts{' again' if self.node else ''} at the root."


class SentBranching(SentStep):
    # 0 if the solver has not said how many.
    alternatives: int

    def sentence(self, names: Names) -> str:
        place = "At" if names.is_root(self.node) else "After"
        ways = f" {count(self.alternatives, 'way')}" if self.alternatives else ""
        return f"{place} {_label(names, self.node)}, the solver branches{ways}."


class SentFailure(SentStep):
    # As it was sent. Empty if none was.
    nogood: str

    def sentence(self, names: Names) -> str:
        subject = "The root" if names.is_root(self.node) else _label(names, self.node)
        if not self.nogood:
            return f"{subject} fails. The solver does not say why."
        return f"{subject} fails. The solver learns: {shorten(nogood_text(self.nogood), 160)}."


class SentSolution(SentStep):
    number: int

    def sentence(self, names: Names) -> str:
        return f"Solution {self.number} is found at {_label(names, self.node)}."


class SentRemark(SentStep):
    is_a_nogood: bool

    def sentence(self, names: Names) -> str:
        what = "a nogood" if self.is_a_nogood else "a report"
        return f"The solver sends {what} with {_label(names, self.node)}."


class SentDomain(SentStep):
    """The domain that the solver reports for the node lacks what `changes` takes away."""

    def sentence(self, names: Names) -> str:
        place = _label(names, self.node)
        for x, before, after in self.changes:
            lost = names.domain(x, before.minus(after))
            return f"The solver reports that {names.variable(x)} has lost {lost} at {place}."
        return f"The solver reports a domain with {place}."


class SentSkip(SentStep):
    parent: int

    def sentence(self, names: Names) -> str:
        return f"The solver skips {_label(names, self.node)}, below {_label(names, self.parent)}."


class SentJump(SentStep):
    """After `node` failed and others were skipped, the next node is a child of `target`."""

    target: int

    def sentence(self, names: Names) -> str:
        return f"The solver jumps back to {_label(names, self.target)}, over what it has skipped."


class SentTreeBegins(Step):
    title: str

    def sentence(self, names: Names) -> str:
        return f"A new tree begins: {self.title}."


class StreamEnds(Step):
    nodes: int
    solutions: int
    # How the run stands, in a few words.
    outcome: str

    def sentence(self, names: Names) -> str:
        if not self.nodes:
            return (
                "The run is empty: the solver sent no node. It may have failed before any search."
            )
        found = count(self.solutions, "solution") if self.solutions else "no solution"
        return f"{capital(self.outcome)}, with {found}."
