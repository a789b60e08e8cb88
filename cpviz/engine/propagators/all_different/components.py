"""Strongly connected components. An arc lies on a cycle exactly when its ends share one."""

from collections.abc import Iterable, Sequence


def strong_components(successors: Sequence[Iterable[int]]) -> list[int]:
    """Tarjan's algorithm. Components are numbered so that no arc leads to a higher one."""
    component = [-1] * len(successors)
    order: dict[int, int] = {}
    lowest = [0] * len(successors)
    waiting: list[int] = []
    found = 0
    for root in range(len(successors)):
        path = [] if root in order else [(root, iter(successors[root]))]
        while path:
            node, arcs = path[-1]
            if node not in order:
                order[node] = lowest[node] = len(order)
                waiting.append(node)
            for other in arcs:
                if other not in order:
                    path.append((other, iter(successors[other])))
                    break
                if component[other] < 0 and order[other] < lowest[node]:
                    lowest[node] = order[other]
            else:
                path.pop()
                if lowest[node] == order[node]:
                    while component[node] < 0:
                        component[waiting.pop()] = found
                    found += 1
                else:
                    parent, _ = path[-1]
                    lowest[parent] = min(lowest[parent], lowest[node])
    return component
