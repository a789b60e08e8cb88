"""Knapsack.

Branch and bound: each solution raises the bar, and the bar cuts off whole subtrees.

Pack the most value into a bag. Tell the nodes that fail on weight from those that fail because
they cannot beat the best bag so far.
"""

import cpviz as cp

# name: (weight, value)
ITEMS = {
    "tent": (8, 11),
    "axe": (8, 11),
    "stove": (7, 9),
    "food": (7, 12),
    "rope": (6, 10),
    "lamp": (5, 9),
    "book": (4, 5),
}


def build(capacity: int = 22) -> cp.Model:
    m = cp.Model("knapsack")
    take = {name: m.bool_var(name) for name in ITEMS}
    m.add(sum(w * take[name] for name, (w, _) in ITEMS.items()) <= capacity, name="weight")
    m.maximize(sum(v * take[name] for name, (_, v) in ITEMS.items()), name="value")
    m.hint(val_order="max")
    weights, values = zip(*ITEMS.values(), strict=True)
    m.show_knapsack(take.values(), weights, values, capacity)
    items = ", ".join(f"{name} {numbers}" for name, numbers in ITEMS.items())
    m.describe(
        f"Pack the most value into a bag that holds a weight of {capacity}. Each item is taken "
        f"(true) or left out (false). Their (weight, value): {items}."
    )
    return m
