"""A node on the path from the root to where the search stands."""

from collections.abc import Iterator
from itertools import islice

from cpviz.engine.heuristics.choice import NO_CHOICE, Choice, Decision
from cpviz.model.domain import Domain
from cpviz.trace import codes
from cpviz.trace.nodes import MAX_UNTRIED_MARKS


class Frame:
    """One node of the path: the decision that led to it, its alternatives, and those dealt with."""

    __slots__ = (
        "choice",
        "decision",
        "first_open",
        "first_rank",
        "node",
        "passed",
        "tried",
        "values_left",
    )

    def __init__(self, node: int, decision: Decision, first_open: int) -> None:
        self.node = node
        self.decision = decision
        # In the search order, no variable before this place is open.
        self.first_open = first_open
        self.choice = NO_CHOICE
        # A node that branches a second time draws the new children after the old ones.
        self.first_rank = 0
        # The ranks that have been entered, and those that have been cut off or skipped.
        self.tried: list[int] = []
        self.passed: tuple[Domain, ...] = ()
        # The sum of the domain sizes, after this node's inference.
        self.values_left = 0

    def offer(self, choice: Choice) -> None:
        if self.choice is not NO_CHOICE:
            self.first_rank += min(self.choice.size, len(self.tried) + MAX_UNTRIED_MARKS + 1)
            self.tried, self.passed = [], ()
        self.choice = choice

    def untried(self) -> Domain:
        """The ranks of the alternatives that are neither tried, skipped nor cut off."""
        ranks = Domain.between(0, self.choice.size - 1).minus(Domain.of(self.tried))
        for passed in self.passed:
            ranks = ranks.minus(passed)
        return ranks

    def pass_over(self, ranks: Domain) -> Iterator[Decision]:
        """The leaves to draw for these alternatives: the first few, and one for all others."""
        self.passed += (ranks,)
        for rank in islice(ranks, MAX_UNTRIED_MARKS):
            yield self.as_drawn(self.choice[rank])
        if (others := ranks.size - MAX_UNTRIED_MARKS) > 0:
            rank = ranks[MAX_UNTRIED_MARKS]
            yield self.as_drawn(Decision(rank, self.choice.variable, codes.OTHERS, others))

    def as_drawn(self, decision: Decision) -> Decision:
        return (
            decision._replace(rank=decision.rank + self.first_rank) if self.first_rank else decision
        )
