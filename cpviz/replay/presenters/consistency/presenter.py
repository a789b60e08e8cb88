"""The presenter of a consistency algorithm that is all that runs."""

from collections.abc import Mapping
from typing import ClassVar

from cpviz.replay.meaning.consistency import FilteringBegins, FilteringResult, LastValueRemoved
from cpviz.replay.meaning.propagation import CheckMade
from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.replay.presenters.common import filtering
from cpviz.replay.presenters.consistency import quiz
from cpviz.replay.presenters.presenter import Question, RunTotal
from cpviz.replay.presenters.tree_search import pseudo_code
from cpviz.replay.presenters.tree_search.presenter import TreeSearchPresenter, last_event_below
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.method_info import Trait
from cpviz.trace.records import events
from cpviz.trace.records.notes import BreaksUnary, NoPair
from cpviz.trace.records.rows import Partners
from cpviz.trace.records.work import PairRemoved, UnaryTested
from cpviz.words import count


class ConsistencyPresenter(TreeSearchPresenter):
    """There is no tree, so the algorithm's own units of work take the place of nodes."""

    main_view = "network"
    own_views = frozenset({"network", "constraints"})
    unit_titles: ClassVar[Mapping[str, str]] = {"node": "revision", "call": "check"}

    def first_views(self, picture: str) -> list[str]:
        # The network shows the domains itself.
        return ["network", "relations", "algorithm"]

    def node_stops(self, chunk: Chunk) -> Mask:
        return super().node_stops(chunk) | chunk.is_a(events.WorkDone)

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        match event := state.event:
            case events.Enter():
                return FilteringBegins()
            case events.Fail():
                return filtering.read_failure(event, state)
            case events.End():
                return FilteringResult(
                    status=self.trace.summary.status,
                    interruption=event.reason,
                    taken_apart=_taken_apart(state.names),
                )
        return super().step(state)

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        if failure.variable == codes.NONE:
            return f"{state.names.quoted(failure.cause)} does not hold"
        return f"no value is left for {state.names.variable(failure.variable)}"

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        step = self.step(then)
        if isinstance(step, CheckMade):
            return super().questions(now, then)
        return quiz.questions(step, then)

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
        name = pseudo_code.step_name(state)
        if name == Partners.name and isinstance(state.work, PairRemoved):
            # The row is written again without that pair.
            return [PairRemoved.name]
        if state.work is None and not isinstance(state.event, events.Fail | events.End):
            # The unit that empties a domain never ends, so its failure says which it is.
            match self._last_step(state):
                case LastValueRemoved(removal=BreaksUnary()) if is_one_line:
                    return [UnaryTested.name]
                case LastValueRemoved(removal=NoPair()):
                    return pseudo_code.with_fallback("fail")
        is_a_removal = isinstance(state.event, events.Note)
        return pseudo_code.with_fallback("remove" if is_a_removal else name)

    def _last_step(self, state: ReplayState) -> Step | None:
        """That at which the root ends."""
        return self.step(state.replay.at_node(0)) if state.levels else None

    def _unit_of_work(self) -> type[events.Event]:
        return events.Check


def _taken_apart(names: Names) -> tuple[int, ...]:
    """The constraints of the first pair of variables that has several edges."""
    pair = min(names.shared_pairs, default=None)
    return tuple(link.causes[0] for link in names.links if (link.x, link.y) == pair)
