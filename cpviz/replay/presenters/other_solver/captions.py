"""The texts that another solver has sent with a node."""

from cpviz.replay.meaning.other_solver import nogood_text
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import events
from cpviz.trace.records.notes import SentText

__all__ = ["nogood_text", "sent_text"]


def sent_text(state: ReplayState, kind: type[SentText]) -> str:
    """What the solver has sent with this node so far. Empty if nothing."""
    if not state.levels:
        return ""
    stop = min(state.position, state.levels[-1].last_event) + 1
    rules = [note.rule for note in state.trace.events.within(state.node_start, stop, events.Note)]
    return next((rule.text for rule in reversed(rules) if isinstance(rule, kind)), "")
