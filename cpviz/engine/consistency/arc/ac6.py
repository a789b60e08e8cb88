"""AC-6 (Bessière, 1994): keep one support for each value, and go on from there when it is lost."""

from collections import defaultdict

from cpviz.engine.consistency.network import Arc, Losses, Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace import rules, tables

PSEUDO_CODE = """
for each arc x → y and value a of x: seek(a, from the start)  @set up
while the queue is not empty:             @filtered
  take a removed value b of y             @forget @passed on
  for each a that b supported: seek(a, after b)
seek(a, from):
  find the next support of a; remember it @check @supports
  if there is none: remove a; queue it    @remove @queue
"""


def run(net: Network) -> None:
    supported: dict[tuple[SolverVariable, int], list[tuple[Arc, int]]] = defaultdict(list)
    losses = Losses(net)

    def seek(arc: Arc, a: int, among: list[int]) -> None:
        if (b := net.first_support(arc, a, among)) is None:
            losses.remove(arc, a)
        else:
            supported[arc.y, b].append((arc, a))
            net.show(tables.SUPPORTS, arc, a, b)

    for arc in net.arcs:
        for a in arc.x:
            seek(arc, a, list(arc.y))
        net.revised(arc, rules.SET_UP)
    for y, b in losses:
        for arc, a in supported.pop((y, b), []):
            if a in arc.x:
                seek(arc, a, [later for later in y if later > b])
        net.step(rules.PASSED_ON, y.index, b)
