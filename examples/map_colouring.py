"""Map colouring.

Forward checking crosses off colours next door, yet can miss a dead end for a long time.

The island is made up. Norland and Sunvale do not touch, but no colouring with three colours gives
them the same one. See how many nodes each method needs to find that out.
"""

from itertools import combinations
from typing import Literal

import cpviz as cp

# The corners that regions share: first around the middle, then on the coast.
a, b, c, d, e, f = (4.6, 5.2), (6.4, 5.6), (7.8, 4.3), (7.2, 2.7), (5.3, 2.4), (4.0, 3.6)
A, B, C, D, E, F = (3.2, 7.2), (7.0, 7.9), (10.0, 4.9), (9.0, 0.9), (4.4, 0.2), (0.9, 3.2)
G, H = (9.8, 7.2), (10.6, 2.6)

REGIONS = {
    "Norland": [a, b, B, (6.0, 8.5), (4.8, 8.1), (3.9, 8.3), A],
    "Sunvale": [d, e, E, (5.6, -0.3), (6.8, 0.2), (8.1, -0.1), D],
    "Cape": [C, G, (11.2, 7.7), (12.7, 6.6), (13.2, 5.0), (12.3, 3.4), H],
    "Westmark": [f, a, A, (1.8, 7.0), (1.3, 5.8), (0.2, 4.8), F],
    "Eastfold": [c, d, D, (10.2, 1.3), H, C],
    "Highmoor": [b, c, C, G, (8.5, 8.0), B],
    "Fenwick": [e, f, F, (1.1, 1.8), (2.4, 1.2), (3.0, 0.1), E],
    "Mere": [a, b, c, d, e, f],
}


def build(colours: Literal[2, 3, 4] = 3) -> cp.Model:
    m = cp.Model("map-colouring")
    palette = ["red", "green", "blue", "yellow"][:colours]
    colour = {name: m.int_var(name, palette) for name in REGIONS}
    for one, other in combinations(REGIONS, 2):
        if len(set(REGIONS[one]) & set(REGIONS[other])) >= 2:
            m.add(colour[one] != colour[other])
    m.show_map({colour[name]: corners for name, corners in REGIONS.items()})
    m.hint(search="fc")
    m.describe(
        f"Colour each of the {len(REGIONS)} regions {', '.join(palette[:-1])} or {palette[-1]}, so "
        "that regions with a common border differ."
    )
    return m
