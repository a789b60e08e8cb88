"""The presenter of a consistency algorithm that is all that runs."""

from collections.abc import Mapping
from typing import ClassVar

from cpviz.replay.meaning.step import Step, Worded
from cpviz.replay.meaning.wording.rules import rule_text
from cpviz.replay.names import Names
from cpviz.replay.presenters.common.propagation import rules_of
from cpviz.replay.presenters.presenter import RunTotal
from cpviz.replay.presenters.tree_search import pseudo_code
from cpviz.replay.presenters.tree_search.presenter import TreeSearchPresenter, last_event_below
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.method_info import Trait
from cpviz.trace.records import events
from cpviz.trace.records.work import UnaryTested
from cpviz.words import count

_RESULTS = {
    "unsat": "A domain is empty, which proves that there is no solution.",
    "unknown": "What is left may or may not hold a solution: only a search can tell.",
}
_SOLVED = "One value is left for each variable, and together they are a solution."


class ConsistencyPresenter(TreeSearchPresenter):
    """There is no tree, so the algorithm's own units of work take the place of nodes."""

    main_view = "network"
    own_views = frozenset({"network", "constraints"})
    unit_titles: ClassVar[Mapping[str, str]] = {"node": "revision", "call": "check"}

    def node_stops(self, chunk: Chunk) -> Mask:
        return super().node_stops(chunk) | chunk.is_a(events.WorkDone)

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        text = self._caption(state)
        return Worded(text=text) if text else super().step(state)

    def _caption(self, state: ReplayState) -> str:
        names = state.names
        match event := state.event:
            case events.Enter():
                return f"{self.trace.header.method.title} starts, with every value still possible."
            case events.Fail(variable=codes.NONE):
                return f"{names.quoted(event.cause)} does not hold, so there is no solution."
            case events.Fail():
                emptied = names.variable(event.variable)
                return (
                    f"{rule_text(rules_of(state)[-1], names)} That leaves no value for {emptied}."
                )
            case events.End(reason=""):
                return _RESULTS.get(self.trace.summary.status, _SOLVED)
            case events.End():
                return f"The run ends ({event.reason}) before the algorithm does."
        return ""

    def extent(self) -> str:
        return count(self.trace.summary.stats.checks, "check")

    def totals(self, names: Names) -> list[RunTotal]:
        summary = self.trace.summary
        result = {"unsat": "no solution", "unknown": self.outcome()}.get(summary.status, "solved")
        revisions = count(summary.stats.propagations, "revision")
        return [RunTotal(self.extent()), RunTotal(revisions), RunTotal(result)]

    def code_steps(self, state: ReplayState) -> list[str]:
        # All but node consistency itself do the unary constraints in one line.
        is_one_line = not self.trace.header.has_trait(Trait.ONLY_UNARY)
        if is_one_line and isinstance(state.work, UnaryTested):
            return [UnaryTested.name]
        is_a_removal = isinstance(state.event, events.Note)
        return pseudo_code.with_fallback("remove" if is_a_removal else pseudo_code.step_name(state))

    def _unit_of_work(self) -> type[events.Event]:
        return events.Check
