"""Quasigroup.

A heavy tail: most random runs are short, a few take forever, and restarts cut those off.

Complete a Latin square. Change the seed and run again, or choose Run > Compare over seeds.
"""

from random import Random

import cpviz as cp


def latin_square(order: int, random: Random) -> list[list[int]]:
    """A cyclic square with its rows, columns and symbols shuffled."""
    rows, columns, symbols = (sorted(range(order), key=lambda _: random.random()) for _ in range(3))
    return [[symbols[(row + column) % order] + 1 for column in columns] for row in rows]


def build(order: int = 13, filled: float = 0.35, instance: int = 3) -> cp.Model:
    if order > 500:
        raise cp.ModelError("The limit is a square of order 500.")
    m = cp.Model("quasigroup")
    random = Random(instance)
    cells = [
        [
            m.int_var(f"x[{i},{j}]", [value] if random.random() < filled else range(1, order + 1))
            for j, value in enumerate(row)
        ]
        for i, row in enumerate(latin_square(order, random))
    ]
    for i in range(order):
        m.add(cp.all_different(cells[i]), name=f"row {i}")
        m.add(cp.all_different(row[i] for row in cells), name=f"column {i}")
    m.show_grid(cells, row_names=range(order), column_names=range(order))
    m.hint(var_order="dom", val_order="random", ties="random")
    m.describe(
        f"Complete a Latin square of order {order}: each row and each column holds each number in "
        f"1..{order} once. Given cells stay as they are. x[r,c] is the cell in row r and "
        "column c, both counted from 0."
    )
    return m
