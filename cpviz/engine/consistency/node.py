"""Node consistency. Every other algorithm begins with it."""

from cpviz.engine.consistency.network import Network
from cpviz.engine.signals import Failure
from cpviz.model.analysis import network as binary_network
from cpviz.trace.records.notes import BreaksUnary
from cpviz.trace.records.work import UnaryTested

PSEUDO_CODE = """
for each constraint on one variable Vi:   @unary
  for each value a of Vi:                 @check
    if a breaks it: remove a              @remove
"""


def run(network: Network) -> None:
    solver = network.solver
    for cause, condition in binary_network.all_parts(network.model):
        if not condition.variables and not solver.check(cause, condition, {}):
            solver.cause = cause
            raise Failure
        if len(condition.variables) == 1:
            x = solver.variables[condition.variables[0].index]
            for a in x:
                if not solver.check(cause, condition, {x.index: a}):
                    network.remove(BreaksUnary(x.index, a, ()), cause)
            network.record_work(UnaryTested(x.index, cause))
