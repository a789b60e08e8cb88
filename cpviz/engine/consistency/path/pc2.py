"""PC-2 (Mackworth, 1977): revise only the paths that a changed relation is a leg of."""

from cpviz.engine.consistency.network import Network
from cpviz.engine.consistency.path.pc1 import COMPLETE, LAST, REVISE
from cpviz.engine.consistency.path.relations import Relations
from cpviz.engine.consistency.queues import WorkQueue
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.rows import QueuedPath

PSEUDO_CODE = f"""
{COMPLETE}
queue ← every Vi, Vj through every Vk
while the queue is not empty: revise the next  @forget
  if that changed Vi, Vj: add the paths that use it  @queue
{LAST}
{REVISE}"""


# Two variables, the one with the lower index first, and the third that the path goes through.
_Path = tuple[SolverVariable, SolverVariable, SolverVariable]


def run(network: Network) -> None:
    relations = Relations(network)
    queue = WorkQueue(network, _row)

    def add(x: SolverVariable, y: SolverVariable, z: SolverVariable) -> None:
        queue.add((x, y, z) if x.index < y.index else (y, x, z))

    for x, y in relations.edges:
        for z in relations.third_variables(x, y):
            add(x, y, z)
    while queue:
        x, y, z = queue.pop()
        if relations.revise(x, y, z):
            for w in relations.third_variables(x, y):
                add(x, w, y)
                add(y, w, x)
    relations.remove_unpaired_values()


def _row(path: _Path) -> QueuedPath:
    x, y, z = path
    return QueuedPath(x.index, y.index, z.index)
