"""What a consistency algorithm's unit of work is about, so that figures can highlight it."""

from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import work
from cpviz.trace.records.rows import Probe
from cpviz.trace.records.work import VariableValue, Work


def tested_values(unit: Work | None) -> list[VariableValue]:
    match unit:
        case work.PairRemoved() | work.PairPassedOn():
            return [unit.first, unit.second]
        case work.ValueProbed() | work.LossPassedOn():
            return [VariableValue(unit.variable, unit.value)]
    return []


def triangle_of(unit: Work | None) -> tuple[int, ...]:
    """For path consistency: the two variables of the relation, and last the one gone through."""
    match unit:
        case work.PathRevised():
            return unit.x, unit.y, unit.through
        case work.PairRemoved():
            return unit.first.variable, unit.second.variable, unit.through
    return ()


def variables_at_work(unit: Work | None) -> tuple[int, ...]:
    """Empty for the revision of an arc, which an arrow shows."""
    if isinstance(unit, work.UnaryTested | work.VariableTakenIn):
        return (unit.variable,)
    return triangle_of(unit)


def witnesses(state: ReplayState) -> set[VariableValue]:
    """The values that were found to go with the one that is being probed."""
    unit, probe = state.work, state.row(Probe)
    if not (probe and isinstance(unit, work.ValueProbed)):
        return set()
    is_current = (probe.variable, probe.value) == (unit.variable, unit.value)
    return set(probe.witnesses) if is_current else set()
