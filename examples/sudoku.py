"""Sudoku.

The three strengths of all_different, on a puzzle that only the strongest solves without search.

Set `strength`, and watch the Inside panel: Hall intervals for bounds, a matching for domain.
"""

from itertools import product
from typing import Literal

import cpviz as cp

PUZZLE = """
1...5.9..
7....38..
8..1....4
.67..4..5
..8...2..
2..6..34.
5....1..2
..15....8
..3.4...6
"""


def build(strength: Literal["value", "bounds", "domain"] = "domain") -> cp.Model:
    m = cp.Model("sudoku")
    cells = [
        [
            m.int_var(f"r{i}c{j}", range(1, 10) if sign == "." else [int(sign)])
            for j, sign in enumerate(row, 1)
        ]
        for i, row in enumerate(PUZZLE.split(), 1)
    ]
    for i, (top, left) in enumerate(product((0, 3, 6), repeat=2)):
        box = [cell for row in cells[top : top + 3] for cell in row[left : left + 3]]
        for kind, group in {
            "row": cells[i],
            "column": [row[i] for row in cells],
            "box": box,
        }.items():
            m.add(cp.all_different(group, strength), name=f"{kind} {i + 1}")
    m.hint(var_order="dom")
    m.show_grid(cells, block=3, row_names=range(1, 10), column_names=range(1, 10))
    m.describe(
        "Fill the grid with the digits 1 to 9, so that no row, column or box of 3 by 3 holds a "
        "digit twice. r2c5 is the cell in row 2 and column 5. Boxes are numbered row by row."
    )
    return m
