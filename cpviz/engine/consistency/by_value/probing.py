"""What the consistencies that test one value at a time have in common."""

from collections.abc import Callable, Sequence
from itertools import count

from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace import rules

Chosen = list[tuple[SolverVariable, int]]


def pseudo_code(test: str) -> str:
    return f"""
repeat, until no value is removed:        @round @filtered
  for each value a of each variable x:    @probed @probe
    {test}  @check
    if not: remove a                      @remove
"""


def probe_until_stable(net: Network, probe: Callable[[Network, SolverVariable, int], bool]) -> None:
    for number in count(1):
        passed = [probe(net, x, a) for x in net.variables for a in x]
        net.step(rules.ROUND, number, not all(passed))
        if all(passed):
            return


def extend(net: Network, start: Chosen, variables: Sequence[SolverVariable]) -> Chosen | None:
    """Values for `variables` that go with `start` and with each other, found by backtracking."""
    chosen, untried = list(start), [iter(y) for y in variables[:1]]
    while len(chosen) < len(start) + len(variables):
        net.solver.pulse()
        y = variables[len(untried) - 1]
        b = next((b for b in untried[-1] if all(net.allows(x, a, y, b) for x, a in chosen)), None)
        if b is not None:
            chosen.append((y, b))
            untried += [iter(z) for z in variables[len(untried) : len(untried) + 1]]
        elif len(untried) == 1:
            return None
        else:
            untried.pop()
            chosen.pop()
    return chosen
