"""The graph in which each label is linked to those that come right after it in some list."""

import heapq
from collections import Counter
from collections.abc import Mapping


def topological_order(
    labels: list[str], links: Mapping[str, set[str]], ties: Mapping[str, int]
) -> list[str]:
    """A topological sort (Kahn, 1962). It comes out short if the links form a cycle."""
    waiting = Counter(b for a in labels for b in links.get(a, ()))
    ready = sorted((ties[label], label) for label in labels if not waiting[label])
    order = []
    while ready:
        _, label = heapq.heappop(ready)
        order.append(label)
        for following in links.get(label, ()):
            waiting[following] -= 1
            if not waiting[following]:
                heapq.heappush(ready, (ties[following], following))
    return order


def leads_to(links: Mapping[str, set[str]], start: str, goal: str) -> bool:
    """Whether a chain of one link or more goes from `start` to `goal`."""
    seen, stack = {start}, [start]
    while stack:
        following = links.get(stack.pop(), set())
        if goal in following:
            return True
        stack += following - seen
        seen |= following
    return False
