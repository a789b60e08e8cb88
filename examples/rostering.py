"""Rostering.

Shifts for a week: an automaton for each nurse's pattern, a sequence for rest, a gcc for each day.

Nights come in twos, and are followed by a day off. Inside shows the automaton unrolled.
"""

import cpviz as cp

NURSES = ["Ada", "Bo", "Cy", "Dee"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
SHIFTS = ["day", "night", "off"]
PATTERN = {
    ("free", "day"): "free",
    ("free", "off"): "free",
    ("free", "night"): "one night",
    ("one night", "night"): "two nights",
    ("two nights", "off"): "free",
}


def build() -> cp.Model:
    m = cp.Model("rostering")
    roster = [[m.int_var(f"{nurse} {day}", SHIFTS) for day in DAYS] for nurse in NURSES]
    for nurse, week in zip(NURSES, roster, strict=True):
        m.add(
            cp.regular(week, PATTERN, "free", ["free", "one night", "two nights"]),
            name=f"{nurse}'s pattern",
        )
        m.add(cp.sequence(week, ["off"], 4, 1, 2), name=f"{nurse}'s rest")
    for day, shifts in zip(DAYS, zip(*roster, strict=True), strict=True):
        m.add(
            cp.gcc(shifts, ["day", "night"], [1 if day in DAYS[5:] else 2, 1]),
            name=f"cover on {day}",
        )
    m.add(roster[0][2] == "day", name="Ada is in on Wednesday")
    m.add(roster[1][1] == "night", name="Bo takes Tuesday night")
    m.show_grid(roster, row_names=NURSES, column_names=DAYS)
    m.describe(
        f"Give {len(NURSES)} nurses a shift (day, night or off) for each day of a week. "
        "“Ada Mon” is Ada's on Monday. Cover: a night shift has exactly one nurse, a day shift "
        "two, or one at the weekend. Pattern: nights come in twos and then a day off, unless the "
        "week ends first. Rest: of any 4 days in a row, 1 or 2 are off. Ada works Wednesday's day "
        "shift, and Bo Tuesday night."
    )
    return m
