"""Small random instances of the formats that are bare numbers, each as rows of numbers."""

from collections.abc import Callable
from random import Random

Rows = list[list[int]]


def _shop(rng: Random) -> tuple[list[int], Rows, Rows]:
    jobs, machines, longest = rng.randint(1, 4), rng.randint(1, 4), rng.choice([2, 4, 9, 99])
    times = [[rng.randint(1, longest) for _ in range(machines)] for _ in range(jobs)]
    return [jobs, machines], times, [rng.sample(range(machines), machines) for _ in range(jobs)]


def orlib(rng: Random) -> Rows:
    counts, times, routes = _shop(rng)
    steps = (zip(*job, strict=True) for job in zip(routes, times, strict=True))
    return [counts, *([number for step in job for number in step] for job in steps)]


def taillard(rng: Random) -> Rows:
    counts, times, routes = _shop(rng)
    first = rng.choice([0, 1, 1])
    return [counts, *times, *([machine + first for machine in route] for route in routes)]


def flexible(rng: Random) -> Rows:
    jobs, machines, longest = rng.randint(1, 4), rng.randint(1, 4), rng.choice([2, 4, 9, 99])
    first = rng.choice([0, 1])
    rows = [[jobs, machines, *rng.choice([[], [machines]])]]
    for _ in range(jobs):
        rows.append(row := [rng.randint(1, 3)])
        for _ in range(row[0]):
            able = rng.sample(range(first, first + machines), rng.randint(1, machines))
            row += [len(able), *(n for m in able for n in (m, rng.randint(1, longest)))]
    return rows


def _square(rng: Random, side: int, has_diagonal: bool) -> Rows:
    most = rng.choice([2, 4, 9, 99])
    return [
        [rng.randint(0, most) if i != j or has_diagonal else 0 for j in range(side)]
        for i in range(side)
    ]


def matrix(rng: Random) -> Rows:
    side = rng.randint(2, 6)
    return [[side], *_square(rng, side, has_diagonal=False)]


def qap(rng: Random) -> Rows:
    side, has_diagonal = rng.randint(2, 4), rng.random() < 0.3
    a, b = _square(rng, side, has_diagonal), _square(rng, side, has_diagonal)
    cost = sum(a[i][j] * b[i][j] for i in range(side) for j in range(side))
    head, tail = rng.choice([([], []), ([cost], []), ([cost, cost], []), ([], [[cost]])])
    return [[side, *head], *a, *b, *tail]


def patterson(rng: Random) -> Rows:
    count, resources = rng.randint(3, 6), rng.randint(1, 3)
    rows = [[count, resources], [rng.randint(2, 4) for _ in range(resources)]]
    for number in range(1, count + 1):
        is_dummy = number in (1, count)
        needs = [0 if is_dummy else rng.randint(1, 2) for _ in range(1 + resources)]
        later = range(number + 1, count + 1)
        successors = sorted(rng.sample(later, rng.randint(1, len(later)))) if later else []
        rows.append([*needs, len(successors), *successors])
    return rows


def steel(rng: Random) -> Rows:
    capacities = sorted(rng.sample(range(2, 9), rng.randint(1, 3)))
    colours, count = rng.randint(1, 3), rng.randint(1, 5)
    orders = [[rng.randint(1, capacities[-1]), rng.randint(1, colours)] for _ in range(count)]
    return [[len(capacities), *capacities], [colours], [count], *orders]


WRITERS: dict[str, Callable[[Random], Rows]] = {
    "jobshop-orlib": orlib,
    "jobshop-taillard": taillard,
    "flexible-jobshop": flexible,
    "tsp-matrix": matrix,
    "qap-qaplib": qap,
    "rcpsp-patterson": patterson,
    "steel": steel,
}


def as_text(rows: Rows, separator: str = " ", spelling: Callable[[int], str] = str) -> str:
    return "".join(separator.join(map(spelling, row)) + "\n" for row in rows)
