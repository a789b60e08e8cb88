"""PC-5 (Singh, 1995): keep one support for each pair, as AC-6 does for each value."""

from collections import defaultdict
from math import inf

from cpviz.engine.consistency.network import Network
from cpviz.engine.consistency.path.pc1 import COMPLETE, LAST
from cpviz.engine.consistency.path.relations import Pair, Relations, ends, pair, pair_row
from cpviz.engine.consistency.queues import WorkQueue
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.work import PairPassedOn

PSEUDO_CODE = f"""
{COMPLETE}
for each pair and third Vk: seek its first support in Vk
while the queue is not empty:
  take a removed pair                     @forget @pair passed on
  for each pair that relied on it: seek its next support
with none: remove the pair; queue it      @pair removed @queue
{LAST}
"""


def run(network: Network) -> None:
    relations = Relations(network)
    queue = WorkQueue(network, pair_row)
    support: dict[tuple[Pair, SolverVariable], float] = defaultdict(lambda: -inf)
    # For a pair: the pairs whose support it is a leg to.
    relying: dict[Pair, list[tuple[Pair, SolverVariable, int]]] = defaultdict(list)

    def seek(p: Pair, z: SolverVariable) -> None:
        x, a, y, b = p
        later = (c for c in z if c > support[p, z])
        if (c := next(relations.supports(p, z, later), None)) is None:
            queue.add(p)
            relations.remove(p, z)
            return
        support[p, z] = c
        for leg in (pair(x, a, z, c), pair(y, b, z, c)):
            relying[leg].append((p, z, c))

    for p in relations.all_pairs():
        x, _, y, _ = p
        for z in relations.third_variables(x, y):
            if p in relations:
                seek(p, z)
    while queue:
        gone = queue.pop()
        for p, z, c in relying.pop(gone, []):
            if p in relations and support[p, z] == c:
                seek(p, z)
        network.record_work(PairPassedOn(*ends(gone)))
    relations.remove_unpaired_values()
