"""What the consistencies that test one value at a time have in common."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.notes import FailedProbe
from cpviz.trace.records.rows import Probe
from cpviz.trace.records.work import RoundEnded, ValueProbed, VariableValue

Chosen = list[tuple[SolverVariable, int]]


def pseudo_code(test: str) -> str:
    return f"""
repeat, until no value is removed:        @round @filtered
  for each value a of each variable Vi:   @probed @probe
    {test}                                @check
    if not: remove a                      @remove
"""


def probe_until_stable(
    network: Network, probe: Callable[[Network, SolverVariable, int], bool]
) -> None:
    for number in count(1):
        passed = [probe(network, x, a) for x in network.variables for a in x]
        network.record_work(RoundEnded(number, not all(passed)))
        if all(passed):
            return


def keep(
    network: Network, x: SolverVariable, a: int, witnesses: Iterable[tuple[SolverVariable, int]]
) -> bool:
    """Record that x = a passes its probe, with the values that show it. Gives True."""
    shown = tuple([VariableValue(y.index, b) for y, b in witnesses])
    network.solver.record_row(Probe(x.index, a, shown))
    network.record_work(ValueProbed(x.index, a, stays=True, blamed=()))
    return True


def reject(network: Network, x: SolverVariable, a: int, blamed: Sequence[SolverVariable]) -> bool:
    """Remove x = a, which does not extend to the `blamed` variables. Gives False."""
    indices = tuple(y.index for y in blamed)
    network.solver.record_row(Probe(x.index, a, ()))
    if x.size == 1:
        network.count_failing_revision()
    network.remove(FailedProbe(x.index, a, indices))
    network.record_work(ValueProbed(x.index, a, stays=False, blamed=indices))
    return False


def extend(network: Network, start: Chosen, variables: Sequence[SolverVariable]) -> Chosen | None:
    """Values for `variables` that go with `start` and with each other, found by backtracking."""
    chosen, untried = list(start), [iter(y) for y in variables[:1]]
    while len(chosen) < len(start) + len(variables):
        network.solver.pulse()
        y = variables[len(untried) - 1]
        b = next(
            (b for b in untried[-1] if all(network.allows(x, a, y, b) for x, a in chosen)), None
        )
        if b is not None:
            chosen.append((y, b))
            untried += [iter(z) for z in variables[len(untried) : len(untried) + 1]]
        elif len(untried) == 1:
            return None
        else:
            untried.pop()
            chosen.pop()
    return chosen
