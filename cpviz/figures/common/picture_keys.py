"""Legend entries and wordings that several pictures share."""

from cpviz.figures.common.placing import short_forms
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core.legend import Key, swatch
from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.replay.meaning.backtracking import TriedValue
from cpviz.replay.names import Names
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState

_OUTLINES = {
    name: swatch(name, Style(None, role, 2.5))
    for name, role in {
        "moved": Role.CHANGED,
        "narrowed": Role.CHANGED,
        "restored": Role.CHOICE,
        "fails the check": Role.FAILURE,
        "dead end": Role.FAILURE,
        "latest culprit": Role.BOUND,
    }.items()
}
OUTLINE_KEYS = list(_OUTLINES.values())


def outline_key(state: ReplayState, outline: Role) -> Key:
    """The entry for a colour that `step_outline` has given."""
    names = {
        Role.CHANGED: "moved" if move_at(state) else "narrowed",
        Role.CHOICE: "restored",
        Role.FAILURE: "fails the check" if marks_of(state).is_violated else "dead end",
        Role.BOUND: "latest culprit",
    }
    return _OUTLINES[names[outline]]


def clash_wordings(names: Names, tried: TriedValue) -> list[str]:
    """What a tried value clashes with: every variable, and then ever more briefly the latest."""
    if not tried.clashes_with:
        return []
    everyone = ", ".join(map(names.variable, tried.clashes_with))
    return [everyone, *short_forms(names.variable(tried.culprit))]
