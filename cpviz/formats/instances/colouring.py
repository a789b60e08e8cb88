"""DIMACS graphs, to be coloured with as few colours as can be."""

import itertools
from pathlib import Path

from cpviz.errors import InputError
from cpviz.formats.instances import dimacs
from cpviz.formats.instances.tokens import Row, Tokens
from cpviz.model.functions import maximum
from cpviz.model.model import Model

Neighbours = dict[int, set[int]]


def likeness(path: Path, text: str) -> int:
    return 9 * dimacs.states("edges?|col", text)


def read(path: Path, text: str) -> Model:
    # Some files state their answer on a line `s`.
    first, *rest = [row for row in dimacs.lines(text) if row.words[0] != "s"] or [Row(1, [])]
    count, announced = dimacs.sizes(path, first, ("vertices", "edges"))
    neighbours: Neighbours = {vertex: set() for vertex in range(1, count + 1)}
    for row in rest:
        (tokens := Tokens(path, [row], "the line")).word("e")
        a, b = (tokens.integer("a vertex", 1, count) for _ in range(2))
        tokens.finish("the two ends of an edge")
        if a == b:
            tokens.refuse(f"vertex {a} has an edge to itself, so it can have no colour")
        neighbours[a].add(b)
        neighbours[b].add(a)
    ends = sum(map(len, neighbours.values()))
    # Some files list each edge both ways, and some only count it twice.
    if announced not in (len(rest), ends, ends // 2):
        claim = f"{announced:,} edges are announced, and {len(rest):,} follow"
        raise InputError(f"{path}, line {first.line}: {claim}.")
    return _model(path.stem, neighbours)


def _model(name: str, neighbours: Neighbours) -> Model:
    by_degree = sorted(neighbours, key=lambda vertex: -len(neighbours[vertex]))
    clique: list[int] = []
    greedy: dict[int, int] = {}
    for vertex in by_degree:
        clique += [vertex] * neighbours[vertex].issuperset(clique)
        taken = {greedy.get(other) for other in neighbours[vertex]}
        greedy[vertex] = next(colour for colour in itertools.count(1) if colour not in taken)
    model, colours = Model(name), range(1, max(greedy.values(), default=0) + 1)
    # Colours are interchangeable, so those of one clique may as well be given.
    given = {vertex: [colour] for colour, vertex in enumerate(clique, 1)}
    xs = {v: model.int_var(f"colour[{v}]", given.get(v, colours)) for v in neighbours}
    for a, b in sorted((v, w) for v in neighbours for w in neighbours[v] if v < w):
        model.add(xs[a] != xs[b])
    model.minimize(maximum([0, *xs.values()]), name="colours")
    model.hint(var_order="dom/wdeg")
    return model
