"""The premises of what a consistency algorithm, such as AC-3, concluded.

Nothing is run again: the algorithm has noted in the trace which variables it looked at.
"""

from collections.abc import Sequence

from cpviz.diagnose.chains.path import PathChanges
from cpviz.diagnose.chains.premises import Premises
from cpviz.trace import codes
from cpviz.trace.records.events import ChangeEvent, Fail
from cpviz.trace.records.notes import BreaksUnary, NoSupport, Removal


def premises_by_consistency(path: PathChanges, event: ChangeEvent | Fail) -> Premises | None:
    """None if the event is not the work of a consistency algorithm."""
    header = path.state.trace.header
    if header.has_tree and not header.is_preprocessed:
        return None
    blamed = _blamed_variables(path, event)
    if blamed is None:
        return None
    return Premises(path.before(event.position, blamed), is_minimal=not blamed)


def _blamed_variables(path: PathChanges, event: ChangeEvent | Fail) -> Sequence[int] | None:
    """The variables whose lost values led the algorithm to this."""
    if isinstance(event, Fail):
        # It is the algorithm's failure if the algorithm took the variable's last value.
        last = path.latest_of(event.variable)
        if last is None or _blamed_variables(path, last) is None:
            return None
        return [event.variable]
    notes = path.state.replay.at(event.position).notes
    rule = notes[-1].rule if notes else None
    if isinstance(rule, BreaksUnary | NoSupport):
        return rule.blamed
    if isinstance(rule, Removal) or event.cause == codes.BY_CONSISTENCY:
        # Path and singleton consistency depend on more variables than their notes name.
        return path.variables
    return None
