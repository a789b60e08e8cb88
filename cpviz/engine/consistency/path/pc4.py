"""PC-4 (Han and Lee, 1988): count the supports of each pair, as AC-4 does those of each value.

It corrects Mohr and Henderson's PC-3, which can remove a pair that is in a solution.
"""

from cpviz.engine.consistency.network import Network
from cpviz.engine.consistency.path.pc1 import COMPLETE, LAST
from cpviz.engine.consistency.path.relations import Pair, Relations, ends, pair, pair_row
from cpviz.engine.consistency.queues import WorkQueue
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.work import PairPassedOn

PSEUDO_CODE = f"""
{COMPLETE}
for each pair and third Vk: count its supports in Vk
while the queue is not empty:
  take a removed pair                     @forget @pair passed on
  for each triangle that it was in: count the other two down
at 0: remove the pair; queue it           @pair removed @queue
{LAST}
"""


def run(network: Network) -> None:
    relations = Relations(network)
    queue = WorkQueue(network, pair_row)
    # The size of each set is the counter.
    supports = {
        (p, z): set(relations.supports(p, z))
        for x, y in relations.edges
        for p in relations.pairs(x, y)
        for z in relations.third_variables(x, y)
    }

    def remove_if_unsupported(p: Pair, z: SolverVariable) -> None:
        if not supports[p, z] and p in relations:
            queue.add(p)
            relations.remove(p, z)

    for p, z in supports:
        remove_if_unsupported(p, z)
    while queue:
        gone = queue.pop()
        x, a, y, b = gone
        for z in relations.third_variables(x, y):
            for c in sorted(supports[gone, z]):
                # The triangle leaves all three sets at once, so it is never counted down twice.
                for p, third, value in ((pair(x, a, z, c), y, b), (pair(y, b, z, c), x, a)):
                    supports[p, third].remove(value)
                    remove_if_unsupported(p, third)
        network.record_work(PairPassedOn(*ends(gone)))
    relations.remove_unpaired_values()
