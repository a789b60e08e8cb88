"""Strip packing.

Boxes go into a strip of least height: what a box covers wherever it lies pushes the others away.

That part of a box is its core. A's centre is kept in the lower left quarter, which breaks two
symmetries and gives A a core from the start. B fits neither beside that nor below it.
"""

import cpviz as cp

WIDTH, MOST_HEIGHT = 6, 9
# name: (width, height)
BOXES = {"A": (4, 4), "B": (3, 3), "C": (2, 3), "D": (3, 2)}


def build(redundant: bool = False) -> cp.Model:
    """`redundant` adds a cumulative along each axis, which propagates more."""
    m = cp.Model("strip-packing")
    xs, ys = [], []
    for name, (width, height) in BOXES.items():
        last_x, last_y = WIDTH - width, MOST_HEIGHT - height
        if name == "A":
            last_x, last_y = last_x // 2, last_y // 2
        xs.append(m.int_var(f"{name}.x", range(last_x + 1)))
        ys.append(m.int_var(f"{name}.y", range(last_y + 1)))
    widths, heights = zip(*BOXES.values(), strict=True)
    top = m.int_var("height", range(max(heights), MOST_HEIGHT + 1))
    m.add(cp.no_overlap_2d(xs, ys, widths, heights), name="no overlap")
    for name, y, height in zip(BOXES, ys, heights, strict=True):
        m.add(y + height <= top, name=f"{name} under the top")
    if redundant:
        m.add(cp.cumulative(xs, widths, heights, top), name="columns")
        m.add(cp.cumulative(ys, heights, widths, WIDTH), name="rows")
    m.minimize(top, name="height")
    boxes = ", ".join(f"{name} ({width}×{height})" for name, (width, height) in BOXES.items())
    m.describe(
        f"Put the boxes {boxes} into a strip of width {WIDTH}, with no overlap and the least "
        "height. x and y give a box's lower left corner. A's centre is in the lower left quarter."
    )
    return m
