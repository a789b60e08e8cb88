"""Configuration.

Tables say which parts of a bicycle go together. Inside shows their rows dying as choices are made.
"""

import cpviz as cp

FRAMES = [
    ("road", "narrow", "rim", 600),
    ("road", "narrow", "disc", 750),
    ("gravel", "narrow", "disc", 700),
    ("gravel", "wide", "disc", 720),
    ("city", "medium", "rim", 300),
    ("city", "medium", "coaster", 280),
    ("cargo", "wide", "disc", 1100),
]
DRIVES = [
    ("hub", "coaster", "belt", 260),
    ("hub", "disc", "belt", 340),
    ("hub", "rim", "chain", 180),
    ("derailleur", "rim", "chain", 120),
    ("derailleur", "disc", "chain", 150),
]
USES = [
    *(
        ("racing", "road", "derailleur"),
        ("touring", "gravel", "derailleur"),
        ("touring", "gravel", "hub"),
    ),
    *(("touring", "city", "derailleur"), ("errands", "city", "hub"), ("errands", "cargo", "hub")),
]


def build(budget: int = 900) -> cp.Model:
    m = cp.Model("configuration")
    tables = {
        "uses": (["use", "frame", "gears"], USES),
        "frames": (["frame", "tyres", "brakes", "frame price"], FRAMES),
        "drives": (["gears", "brakes", "drive", "drive price"], DRIVES),
    }
    choices = {}
    for names, rows in tables.values():
        for name, column in zip(names, zip(*rows, strict=True), strict=True):
            choices.setdefault(name, []).extend(column)
    parts = {name: m.int_var(name, values) for name, values in choices.items()}
    for title, (names, rows) in tables.items():
        m.add(cp.table([parts[name] for name in names], rows), name=title)
    m.add(parts["frame price"] + parts["drive price"] <= budget, name="the budget")
    m.hint(all_solutions=True)
    m.describe(
        "Configure a bicycle. Three tables list what goes together: uses (use, frame, gears), "
        "frames (frame, tyres, brakes, price) and drives (gears, brakes, drive, price). The two "
        f"prices add up to at most {budget}."
    )
    return m
