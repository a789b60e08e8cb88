"""A method's working data in words, for the Algorithm panel."""

from cpviz.replay.facts import exact, search, walk
from cpviz.replay.facts.fact import Fact
from cpviz.replay.state.replay_state import ReplayState

_SECTIONS = walk.SECTIONS | exact.SECTIONS | search.SECTIONS


def sections(state: ReplayState) -> dict[str, list[Fact]]:
    """Those that have something to say."""
    found = {title: list(facts(state)) for title, facts in _SECTIONS.items()}
    return {title: facts for title, facts in found.items() if facts}


__all__ = ["Fact", "sections"]
