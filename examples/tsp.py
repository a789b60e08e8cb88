"""Travelling salesman.

One circuit through all cities: each partial path forbids the leg that would close it too soon.

next[i] is the city after city i. The search takes the city that would lose most by missing its
nearest neighbour, and goes there first.
"""

from math import dist

import cpviz as cp

CITIES = [
    *((12, 70), (30, 88), (58, 92), (84, 78), (92, 46), (72, 14), (40, 8), (14, 24)),
    *((44, 58), (60, 40), (26, 46), (70, 64), (96, 12), (4, 94)),
]


def build(cities: int = 9) -> cp.Model:
    if not 2 <= cities <= len(CITIES):
        raise cp.ModelError(f"The map has 2 to {len(CITIES)} cities.")
    m, places = cp.Model("tsp"), CITIES[:cities]
    successors = [m.int_var(f"next[{i}]", set(range(cities)) - {i}) for i in range(cities)]
    distances = [[round(dist(here, there)) for there in places] for here in places]
    m.add(cp.circuit(successors), name="one round trip")
    m.minimize(sum(map(cp.element, distances, successors)), name="length")
    for x, row in zip(successors, distances, strict=True):
        m.hint_costs(x, row)
    m.hint(var_order="max-regret", val_order="cheapest")
    m.show_tour(successors, places)
    m.describe(
        f"Find the shortest round trip through {cities} cities. next[i] is the city after city i, "
        "counting from 0. A leg costs its length on the map, rounded. That is written beside it "
        "once it is chosen."
    )
    return m
