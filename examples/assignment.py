"""Assignment.

Large neighbourhood search: freeze most of the best plan, and search the rest for a better one.

Each worker gets a different job, at the least total cost. The model has a fragment of its own, and
gives its costs as a hint: try the orders max-regret and cheapest.
"""

from collections.abc import Callable
from random import Random

import cpviz as cp

COSTS = {
    "Ana": [9, 4, 6, 8, 2, 7, 5],
    "Ben": [6, 8, 3, 7, 4, 9, 2],
    "Cho": [2, 5, 9, 4, 7, 6, 8],
    "Dev": [7, 2, 5, 9, 6, 3, 4],
    "Eva": [4, 7, 2, 6, 9, 5, 8],
    "Fay": [8, 6, 7, 1, 5, 9, 3],
    "Gus": [3, 9, 4, 5, 8, 2, 9],
}


def build() -> cp.Model:
    m = cp.Model("assignment")
    job = {worker: m.int_var(worker, range(len(COSTS))) for worker in COSTS}
    pay = {worker: m.int_var(f"pay {worker}", costs) for worker, costs in COSTS.items()}
    for worker, costs in COSTS.items():
        m.add(cp.table([job[worker], pay[worker]], enumerate(costs)), name=f"{worker}'s rates")
        m.hint_costs(job[worker], costs)
    m.add(cp.all_different(job.values()), name="one each")
    m.minimize(sum(pay.values()), name="cost")

    def dearest_and_three_more(value: Callable, random: Random) -> list:
        dearest = max(COSTS, key=lambda worker: value(pay[worker]))
        others = random.sample([worker for worker in COSTS if worker != dearest], 3)
        return [job[worker] for worker in (dearest, *others)]

    m.relax_with(dearest_and_three_more)
    m.hint(job.values())
    rates = "; ".join(f"{worker} {costs}" for worker, costs in COSTS.items())
    m.describe(
        f"Give each of {len(COSTS)} workers a different job, at the least total cost. Their pay "
        f"for jobs 0 to {len(COSTS) - 1}: {rates}."
    )
    return m
