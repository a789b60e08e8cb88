"""DIMACS graphs, to be coloured with as few colours as can be."""

import itertools
from collections import defaultdict
from functools import partial

from cpviz.formats.instances import dimacs
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.tokens import NumberReader
from cpviz.model.constraints.functions import maximum
from cpviz.model.model import Model
from cpviz.words import count

Neighbours = dict[int, set[int]]
# Lines that some files have, and that do not change which colourings there are.
_ASIDES = {
    "n": "the weight of a vertex",
    "s": "the file's own answer",
    "d": "the geometry of the graph",
    "v": "the place of a vertex",
    "x": "a parameter of the generator",
}


def has_signature(file: InstanceFile) -> bool:
    return dimacs.states("edges?|col", file)


def read(file: InstanceFile) -> Interpretation:
    problem, rows, warnings = dimacs.content(file)
    if not (problem or rows):
        file.refuse(1, "there is neither a line 'p edge' nor an edge")
    vertices, announced = dimacs.MAX_VARIABLES, None
    if problem:
        vertices, announced = dimacs.sizes(file, problem, ("vertices", "edges"))
    edges: list[tuple[int, int]] = []
    # The lines on which each kind of thing is ignored.
    ignored: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        if aside := _ASIDES.get(row.words[0].lower()):
            ignored[aside].append(row.line)
        else:
            edges.append(_edge(file, row, vertices, ignored))
    if problem and announced not in _ways_to_count(edges):
        file.refuse(problem.line, f"{announced:,} edges are announced, and {len(edges):,} follow")
    for what, (first, *others) in ignored.items():
        also = f", here and on {count(len(others), 'more line')}" if others else ""
        warnings.append(file.at(first, f"{what} is ignored{also}"))

    if not problem:
        vertices = max(map(max, edges), default=0)
    neighbours: Neighbours = {vertex: set() for vertex in range(1, vertices + 1)}
    for a, b in edges:
        if a != b:
            neighbours[a].add(b)
            neighbours[b].add(a)
    return Interpretation(partial(_model, file.name, neighbours), warnings)


def _edge(
    file: InstanceFile, row: TextRow, vertices: int, ignored: dict[str, list[int]]
) -> tuple[int, int]:
    tokens = NumberReader(file, [row], "the line")
    tokens.word("e")
    a, b = tokens.row(2, "a vertex", 1, vertices)
    if a == b:
        ignored["a self-loop (an edge from a vertex to itself)"].append(row.line)
    if not tokens.at_end:
        tokens.real("the weight of an edge")
        ignored["the weight of an edge"].append(row.line)
    tokens.finish("the two ends of an edge and its weight")
    return a, b


def _ways_to_count(edges: list[tuple[int, int]]) -> set[int]:
    """Some files list each edge both ways, some only count it twice, and some leave out loops."""
    ways = set()
    for listed in (edges, [(a, b) for a, b in edges if a != b]):
        distinct = len(set(map(frozenset, listed)))
        ways |= {len(listed), distinct, 2 * distinct}
    return ways


def _model(name: str, neighbours: Neighbours) -> Model:
    by_degree = sorted(neighbours, key=lambda vertex: -len(neighbours[vertex]))
    clique: list[int] = []
    greedy: dict[int, int] = {}
    for vertex in by_degree:
        if neighbours[vertex].issuperset(clique):
            clique.append(vertex)
        taken = {greedy.get(other) for other in neighbours[vertex]}
        greedy[vertex] = next(colour for colour in itertools.count(1) if colour not in taken)
    model, colours = Model(name), range(1, max(greedy.values(), default=0) + 1)
    given = {vertex: [colour] for colour, vertex in enumerate(clique, 1)}
    xs = {v: model.int_var(f"colour[{v}]", given.get(v, colours)) for v in neighbours}
    for a, b in sorted((v, w) for v in neighbours for w in neighbours[v] if v < w):
        model.add(xs[a] != xs[b])
    vertices = count(len(neighbours), "vertex", "vertices")
    model.describe(
        f"Colour a graph of {vertices} and {count(len(model.constraints), 'edge')} with the fewest "
        "colours, so that the two ends of each edge differ. The vertices of one clique get fixed "
        "colours, which breaks symmetry."
    )
    model.minimize(maximum([0, *xs.values()]), name="colours")
    model.hint(var_order="dom/wdeg")
    return model
