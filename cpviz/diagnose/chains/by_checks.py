"""The premises of what is concluded with no propagator, as in backtracking and forward checking.

A check tests one value of each of its variables, so it rests on the changes that fixed those.
"""

from cpviz.diagnose.chains.path import PathChanges, domain_after
from cpviz.diagnose.chains.premises import Conclusion, Premises, expression_of, scope_of
from cpviz.diagnose.common.minimal import quickxplain
from cpviz.model.expressions import Variable, reach
from cpviz.model.model import Model
from cpviz.trace import codes
from cpviz.trace.event_log import EventLog, any_of
from cpviz.trace.records.events import ChangeEvent, Check, Fix, Note
from cpviz.trace.records.notes import KnownFailure


def premises_by_checks(path: PathChanges, model: Model, conclusion: Conclusion) -> Premises:
    event, fact, bound = conclusion
    if bound is not None:
        earlier = path.before(event.position, scope_of(model, event.cause))
        needed = quickxplain(earlier, lambda changes: _is_out_of_reach(bound, model, changes))
        return Premises(needed, is_minimal=True)
    if fact is None and event.variable != codes.NONE and not path.state.domains[event.variable]:
        # A domain is wiped out, by the changes that took its values.
        return Premises(_narrowing(path, event.variable, event.position, size=0), is_minimal=True)
    if event.cause < 0:
        # No constraint is named, so any decision may be to blame.
        earlier = path.before(event.position, path.variables)
        return Premises([c for c in earlier if c.cause == codes.BY_DECISION], is_minimal=False)
    checked = _checked_variables(path.state.trace.events, event.position)
    if fact is not None:
        # The variable that loses a value was only tried with it.
        checked.discard(event.variable)
    fixing = [change for x in checked for change in _narrowing(path, x, event.position, size=1)]
    return Premises(fixing, is_minimal=True)


def _is_out_of_reach(bound: int, model: Model, changes: list[ChangeEvent]) -> bool:
    """Whether these changes alone keep the objective from reaching the bound."""

    def range_of(x: Variable) -> tuple[int, int]:
        domain = domain_after(x, (change for change in changes if change.variable == x.index))
        return domain.min, domain.max

    low, high = reach(expression_of(model, codes.BY_BOUND), range_of)
    if model.objective and model.objective.maximize:
        return high < bound
    return low > bound


def _checked_variables(log: EventLog, position: int) -> set[int]:
    """Those of the latest check, or of the failure that the method remembered in its place."""
    latest = log.previous_where(any_of(Check, Note), position)
    match log.at(latest or 0):
        case Check(values=values):
            return set(values)
        case Note(rule=KnownFailure(variables)):
            return set(variables)
        case _:
            return set()


def _narrowing(path: PathChanges, variable: int, position: int, size: int) -> list[ChangeEvent]:
    """A minimal set of the changes before `position` that leave it at most `size` values."""
    x = path.state.trace.header.variables[variable]
    # An assignment says the most, so it goes first, where QuickXplain prefers it.
    changes = sorted(path.before(position, [variable]), key=lambda c: not isinstance(c, Fix))
    return quickxplain(changes, lambda some: domain_after(x, some).size <= size)
