"""Dressing a robot.

Nothing matches, so relax: buy new shoes, drop a rule, or settle for what is least bad.

After Freuder and Wallace, 1992. Ask Debug > Why is there no solution?, or run Max-CSP.
"""

from typing import Literal

import cpviz as cp

# How well each two go together. In the strict model, only those at 1 are allowed.
SHIRT_TROUSERS = {
    ("red", "grey"): 1,
    ("white", "blue"): 1,
    ("white", "denim"): 1,
    ("red", "blue"): 0.3,
}
SHOES_TROUSERS = {("sneakers", "denim"): 1, ("cordovans", "grey"): 1, ("cordovans", "blue"): 0.7}
SHIRT_SHOES = {("white", "cordovans"): 1, ("white", "sneakers"): 0.8, ("red", "cordovans"): 0.4}
BOOTS_TROUSERS, SHIRT_BOOTS = {("boots", "denim"): 1}, {("white", "boots"): 1}


def build(relax: Literal["none", "widen", "drop", "preferences"] = "none") -> cp.Model:
    m = cp.Model("robot dressing")
    shirt = m.int_var("shirt", ["red", "white"])
    trousers = m.int_var("trousers", ["blue", "denim", "grey"])
    new = ["boots"] if relax == "widen" else []
    shoes = m.int_var("shoes", ["cordovans", "sneakers", *new])
    rules = {
        "shirt with trousers": ([shirt, trousers], SHIRT_TROUSERS),
        "shoes with trousers": (
            [shoes, trousers],
            SHOES_TROUSERS | (BOOTS_TROUSERS if new else {}),
        ),
        "shirt with shoes": ([shirt, shoes], SHIRT_SHOES | (SHIRT_BOOTS if new else {})),
    }
    if relax == "drop":
        del rules["shirt with shoes"]
    for name, (pair, preferences) in rules.items():
        if relax == "preferences":
            m.add_preferences(pair, preferences, name=name)
        else:
            m.add(cp.table(pair, [row for row, p in preferences.items() if p == 1]), name=name)
    matches = ". ".join(
        name.capitalize()
        + ": "
        + ", ".join(
            f"{a}–{b}" + (f" ({p:.0%})" if p < 1 else "")
            for (a, b), p in preferences.items()
            if p == 1 or relax == "preferences"
        )
        for name, (_, preferences) in rules.items()
    )
    m.describe(
        f"Choose a shirt, trousers and shoes that go together. Only these pairs do. {matches}."
    )
    return m
