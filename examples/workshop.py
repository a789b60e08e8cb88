"""Workshop.

Set-up times, a release date, time lags, and a task that may be interrupted.

One oven bakes three loaves, and must cool or heat between them. Cleaning it takes 3 units of time,
in any pieces. The glaze goes on the buns between 1 and 2 units after they come out.
"""

from itertools import permutations

import cpviz as cp

DURATIONS = {"rye": 4, "buns": 2, "cake": 3}
# From the row's loaf to the column's.
SETUPS = [[0, 2, 3], [1, 0, 1], [2, 1, 0]]


def build() -> cp.Model:
    m = cp.Model("workshop")
    rye, buns, cake = loaves = [m.int_var(name, range(16)) for name in DURATIONS]
    glaze = m.int_var("glaze", range(16))
    cleaning = m.preemptive_task("clean", 3, range(16))
    times = list(DURATIONS.values())

    m.add(cake >= 5, name="the cake's batter is ready")
    m.add(rye + 4 <= 12, name="the rye is due")
    m.add(buns + 2 + 1 <= glaze, name="the buns cool")
    m.add(glaze <= buns + 2 + 2, name="the buns stay warm")
    m.add(cp.disjunctive(loaves, times, setups=SETUPS), name="set-ups")
    m.add(cp.disjunctive([*loaves, *cleaning], [*times, 1, 1, 1]), name="oven")

    everything, lengths = [*loaves, glaze, *cleaning], [*times, 1, 1, 1, 1]
    m.minimize(cp.makespan(everything, lengths), name="makespan")
    m.show_tasks(everything, lengths, groups=[0, 1, 2, 1, 3, 3, 3])
    setups = ", ".join(
        f"{one} to {other} {SETUPS[i][j]}"
        for (i, one), (j, other) in permutations(enumerate(DURATIONS), 2)
    )
    m.describe(
        "Minimise the makespan: the time when the last task ends. Each variable is a start time, "
        "in 0..15. One oven bakes rye (takes 4, done by 12), buns (2) and cake (3, from 5 on). "
        f"Set-ups between loaves take: {setups}. Cleaning needs the oven three times for 1 "
        "(clean[0] to clean[2]), and may overlap a set-up. The glaze takes 1, needs no oven, and "
        "starts 1 or 2 after the buns end."
    )
    return m
