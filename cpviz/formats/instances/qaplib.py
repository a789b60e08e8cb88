"""QAPLIB: a size, perhaps with the optimum beside it, and two matrices."""

from itertools import chain, combinations
from pathlib import Path

from cpviz.formats.instances.plane import points_for
from cpviz.formats.instances.tokens import Tokens, numbers_of, rows
from cpviz.model.constraints import all_different
from cpviz.model.expressions import Sum
from cpviz.model.indexing import element
from cpviz.model.model import Model

MAX_FACILITIES = 40
Matrix = list[list[int]]


def likeness(path: Path, text: str) -> int:
    head, total = numbers_of(text)
    if len(head) not in (1, 2) or head[0] < 1:
        return 0
    if total == len(head) + 2 * head[0] ** 2:
        return 5
    return (
        3 if path.suffix.lower() == ".dat" else 2 * (len(head) == 1 and total > 1.5 * head[0] ** 2)
    )


def read(path: Path, text: str) -> Model:
    tokens = Tokens(path, rows(text))
    count = tokens.integer("the number of facilities", 1, MAX_FACILITIES)
    if len(numbers_of(text)[0]) == 2:
        tokens.integer("the optimum")
    first, second = tokens.matrix(count, "an entry"), tokens.matrix(count, "an entry")
    tokens.finish(f"two matrices of {count} rows")
    # The cost is the same whichever is taken for the flows, and fewer flows make a smaller model.
    flows, distances = sorted((first, second), key=lambda m: sum(map(bool, chain(*m))))
    return _model(path.stem, flows, distances)


def _model(name: str, flows: Matrix, distances: Matrix) -> Model:
    model, places = Model(name), range(len(flows))
    sites = model.int_vars("site", len(flows), places)
    model.add(all_different(sites), name="one on each site")
    # Two facilities never share a site, so the diagonal must not lower any bound.
    apart = [
        [row[b] if a != b else min(row[:a] + row[a + 1 :], default=0) for b in places]
        for a, row in enumerate(distances)
    ]
    is_symmetric = all(distances[a][b] == distances[b][a] for a, b in combinations(places, 2))
    own = [distances[a][a] for a in places]
    terms = [flows[i][i] * element(own, sites[i]) for i in places if flows[i][i] and any(own)]
    for i, j in combinations(places, 2):
        ways = (
            {(i, j): flows[i][j] + flows[j][i]}
            if is_symmetric
            else {(i, j): flows[i][j], (j, i): flows[j][i]}
        )
        terms += [
            flow * element(apart, (sites[a], sites[b])) for (a, b), flow in ways.items() if flow
        ]
    model.minimize(sum(terms, Sum.of(0)), name="cost")
    busiest = sorted(places, key=lambda i: -sum(flows[i][j] + flows[j][i] for j in places))
    model.hint([sites[i] for i in busiest])
    model.show_sites(sites, points_for(distances), flows)
    return model
