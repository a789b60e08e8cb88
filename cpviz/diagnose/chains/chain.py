"""The answer to "why": links that lead from a fact or a failure back to the decisions."""

from typing import NamedTuple

from cpviz.diagnose.common.facts import Fact
from cpviz.model.serial import Json
from cpviz.trace import codes
from cpviz.words import listing


class Link(NamedTuple):
    event: int
    node: int
    # None for a failure.
    fact: Fact | None
    claim: str
    cause: int
    # Who concludes it: a constraint's name, the bound, a decision.
    source: str
    # The events of the links that it rests on.
    premises: tuple[int, ...] = ()
    is_minimal: bool = True
    # What the premises say, in few words.
    grounds: str = ""

    @property
    def is_given(self) -> bool:
        return self.fact is not None and self.cause in (codes.BY_DECISION, codes.BY_FREEZING)

    @property
    def reason(self) -> str:
        if self.is_given:
            return self.source
        return f"by {self.source}, " + (
            f"because {self.grounds}" if self.premises else "from the start"
        )


class Chain(NamedTuple):
    question: str
    # The conclusion first, and each link before those that it rests on.
    links: list[Link]
    caveat: str = ""

    @property
    def decisions(self) -> list[Link]:
        return [link for link in reversed(self.links) if link.is_given]

    @property
    def verdict(self) -> str:
        bound = ["the bound"] * any(link.cause == codes.BY_BOUND for link in self.links)
        blamed = listing([*(link.claim for link in self.decisions), *bound], most=12)
        return f"It comes down to {blamed}." if blamed else "No decision is to blame."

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
        answer = " ".join(filter(None, [self.verdict, self.caveat]))
        return {"question": self.question, "answer": answer, "decisions": decisions, "links": links}
