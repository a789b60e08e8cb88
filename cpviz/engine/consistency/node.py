"""Node consistency. Every other algorithm begins with it."""

from cpviz.engine.consistency.network import Network
from cpviz.engine.signals import Failure
from cpviz.model.analysis import network
from cpviz.trace import rules

PSEUDO_CODE = """
for each constraint on one variable x:    @unary
  for each value a of x:                  @check
    if a breaks it: remove a              @remove
"""


def run(net: Network) -> None:
    solver = net.solver
    for cause, condition in network.all_parts(net.model):
        if not condition.variables and not solver.check(cause, condition, {}):
            solver.cause = cause
            raise Failure
        if len(condition.variables) == 1:
            x = solver.variables[condition.variables[0].index]
            for a in x:
                if not solver.check(cause, condition, {x.index: a}):
                    net.remove(x, a, rules.BREAKS_UNARY, [], cause)
            net.step(rules.UNARY, x.index, cause)
