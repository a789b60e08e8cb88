"""PC-2 (Mackworth, 1977): revise only the paths that a changed relation is a leg of."""

from cpviz.engine.consistency.network import Agenda, Network
from cpviz.engine.consistency.path.pc1 import COMPLETE, LAST, REVISE
from cpviz.engine.consistency.path.relations import Relations
from cpviz.engine.variable import SolverVariable
from cpviz.trace import tables

PSEUDO_CODE = f"""
{COMPLETE}
queue ← every x, y through every z
while the queue is not empty: revise the next  @forget
  if that changed x, y: add the paths that use it  @queue
{LAST}
{REVISE}"""


def run(net: Network) -> None:
    relations = Relations(net)
    queue: Agenda[tuple[SolverVariable, SolverVariable, SolverVariable]] = Agenda(
        net, tables.A_PATH
    )

    def add(one: SolverVariable, other: SolverVariable, z: SolverVariable) -> None:
        x, y = sorted((one, other), key=lambda end: end.index)
        queue.add((x, y, z), x.index, y.index, z.index)

    for x, y in relations.edges:
        for z in relations.thirds(x, y):
            add(x, y, z)
    for x, y, z in queue:
        if relations.revise(x, y, z):
            for w in relations.thirds(x, y):
                add(x, w, y)
                add(y, w, x)
    relations.remove_lonely_values()
