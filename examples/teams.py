"""Teams.

Set variables: seven teams of three, where no two people meet twice. Each member is one Boolean.
"""

from itertools import combinations

import cpviz as cp


def build(people: int = 7, teams: int = 7) -> cp.Model:
    if max(people, teams) > 1000 or people * teams**2 > 3_000_000:
        raise cp.ModelError("The limit is 1,000 of each, and 3,000,000 for people · teams².")
    m = cp.Model("teams")
    sets = [m.set_var(f"team{number}", range(people)) for number in range(teams)]
    for number, team in enumerate(sets):
        m.add(team.size == 3, name=f"three in team {number}")
    for (i, one), (j, other) in combinations(enumerate(sets), 2):
        m.add((one & other).size <= 1, name=f"teams {i} and {j} share one at most")
    m.hint(val_order="max")
    m.show_grid(
        (team.members.values() for team in sets),
        row_names=[f"team{number}" for number in range(teams)],
        column_names=[str(person) for person in range(people)],
    )
    m.describe(
        f"Form teams of three, so that no two teams share more than one member. Teams: {teams}, "
        f"one in each row of the grid. People: {people}, one in each column."
    )
    return m
