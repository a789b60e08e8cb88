"""The budget of a discrepancy search at any event."""

import re

from cpviz.replay.meaning.search import DiscrepancyBudget, DiscrepancyRule
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records.events import Iteration

# An iteration's title ends with its rule. Format 1 has that nowhere else.
_TITLES = {
    DiscrepancyRule.AT_MOST: re.compile(r"at most ([\d,]+) discrepanc(?:y|ies)$"),
    DiscrepancyRule.EXACTLY: re.compile(r"exactly ([\d,]+) discrepanc(?:y|ies)$"),
    DiscrepancyRule.LAST_AT_DEPTH: re.compile(r"last discrepancy at depth (\d+)$|no discrepancy$"),
}


def budget_at(state: ReplayState) -> DiscrepancyBudget | None:
    """None unless the event is in an iteration that limits discrepancies."""
    if not state.trace.header.has_trait(Trait.COUNTS_DISCREPANCIES):
        return None
    iteration = state.trace.landmarks.latest(Iteration, state.shown)
    for rule, pattern in _TITLES.items():
        if iteration and (found := pattern.search(iteration.title)):
            limit = int((found[1] or "0").replace(",", ""))
            return DiscrepancyBudget(rule, limit, _depths(state))
    return None


def _depths(state: ReplayState) -> tuple[int, ...]:
    """Each alternative but the heuristic's own is a discrepancy. A move by hand is none."""
    steering = str(state.trace.header.options.get("steer") or "")
    moves = [move for move in steering.split("; ") if move and move != "search"]
    by_hand = len(moves) - 2 * moves.count("undo")
    ranks = state.trace.nodes.rank
    return tuple(
        depth
        for depth, level in enumerate(state.levels)
        if depth > by_hand and ranks[level.node] > 0
    )
