"""Small random packings, crowded enough for every rule of `no_overlap_2d` to fire."""

import random

import cpviz as cp


def packing(seed, count=3, is_varying=True):
    """Rectangles A, B and so on. Each origin, and some sizes, is a variable of its own."""
    rng, m = random.Random(f"packing {seed}"), cp.Model(f"packing {seed}")
    columns = [[], [], [], []]
    for name in "ABCDEFGH"[:count]:
        for column, part in zip(columns[:2], "xy", strict=True):
            first = rng.randint(-1, 2)
            values = rng.sample(range(first, first + rng.choice([3, 3, 7])), rng.randint(1, 3))
            column.append(m.int_var(f"{name}.{part}", values))
        for column, part in zip(columns[2:], "wh", strict=True):
            if is_varying and rng.random() < 0.25:
                column.append(m.int_var(f"{name}.{part}", rng.sample(range(6), 2)))
            else:
                column.append(rng.randint(1, 4))
    m.add(cp.no_overlap_2d(*columns), name="apart")
    return m


def cells(rectangle, values):
    """The unit squares that it covers."""
    (x, y), (w, h) = ([part.value(values) for part in pair] for pair in rectangle[1:])
    return {(x + i, y + j) for i in range(w) for j in range(h)}
