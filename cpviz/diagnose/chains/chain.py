"""The answer to "why": links that lead from a fact or a failure back to the decisions."""

from typing import NamedTuple

from cpviz.diagnose.common.facts import Fact
from cpviz.model.serial import Json
from cpviz.trace import codes
from cpviz.words import listing

# The search makes such a change by choice, so it has no premises.
GIVEN_CAUSES = (codes.BY_DECISION, codes.BY_FREEZING)


class Link(NamedTuple):
    """One step of reasoning, such as: x ≠ 2, by “x < y”, because y ≤ 2."""

    # The position of the change or the failure in the trace. Links refer to each other by it.
    event: int
    node: int
    # None for a failure.
    fact: Fact | None
    # The fact in words.
    claim: str
    # A constraint's number, or one of `codes.BY_...`.
    cause: int
    # The cause in words: a constraint's name, the bound, a decision.
    source: str
    # The events of the links that it rests on.
    premises: tuple[int, ...] = ()
    # False if some of the premises may not be needed.
    is_minimal: bool = True
    # What the premises say, in few words.
    grounds: str = ""
    # The argument of its rule, or its sum with the numbers, in the words of the event's caption.
    argument: str = ""

    @property
    def is_given(self) -> bool:
        return self.fact is not None and self.cause in GIVEN_CAUSES

    @property
    def reason(self) -> str:
        if self.is_given:
            return self.source
        because = f", because {self.grounds}" if self.premises else ""
        if self.argument:
            return f"by {self.source}{because}: {self.argument}"
        return f"by {self.source}{because or ', from the start'}"


class Chain(NamedTuple):
    """Why a value is gone or a node fails, traced back to the decisions that are to blame.

    `explain.py` makes it. The window draws it, and `cpviz why` and `Trace.why` give its JSON. It
    is a graph rather than a line: a link may rest on several others, and several on the same one.
    Each premise of a link is itself a link of the chain, with an earlier event. A link without
    premises is a decision, or follows from the declared domains alone. A chain is plain data, so
    that a child process can send it to the window.
    """

    question: str
    # The conclusion first, and each link before those that it rests on.
    links: list[Link]
    # Why some links are not minimal. Empty if all are.
    caveat: str = ""

    @property
    def decisions(self) -> list[Link]:
        return [link for link in reversed(self.links) if link.is_given]

    @property
    def verdict(self) -> str:
        blamed = [link.claim for link in self.decisions]
        if any(link.cause == codes.BY_BOUND for link in self.links):
            blamed.append("the bound")
        if not blamed:
            return "No decision is to blame."
        return f"It comes down to {listing(blamed, most=12)}."

    def to_json(self) -> Json:
        links = [
            {
                "event": link.event,
                "claim": link.claim,
                "by": link.source.strip("“”") if link.source.startswith("“") else link.source,
                "because": list(link.premises),
                "minimal": link.is_minimal,
                "text": f"{link.claim}: {link.reason}.",
            }
            for link in self.links
        ]
        decisions = [{"node": link.node, "label": link.claim} for link in self.decisions]
        answer = f"{self.verdict} {self.caveat}" if self.caveat else self.verdict
        return {"question": self.question, "answer": answer, "decisions": decisions, "links": links}
