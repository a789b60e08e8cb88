"""Restarts: give a tree up after so many failures, and begin again at the root."""

from collections.abc import Callable, Iterator
from itertools import count, repeat
from typing import NamedTuple

from cpviz import words
from cpviz.engine.search.tree import Tree
from cpviz.engine.signals import Abandon

PSEUDO_CODE = """
for each failure limit of the sequence:           @iteration @failure limit
  search; at the limit, cut off and restart       @cutoff
"""

# A limit that never grows may never be enough, so after this many runs one has no limit.
CONSTANT_RUNS = 100


def luby() -> Iterator[int]:
    """1 1 2 1 1 2 4 1 1 2 1 1 2 4 8 ..., by Knuth's reluctant doubling."""
    u = v = 1
    while True:
        yield v
        u, v = (u + 1, 1) if u & -u == v else (u, 2 * v)


class Schedule(NamedTuple):
    summary: str
    limits: Callable[[int], Iterator[int]]


RESTARTS = {
    "none": Schedule("never restart", lambda scale: iter(())),
    "constant": Schedule(
        f"the same limit {CONSTANT_RUNS} times, then none",
        lambda scale: repeat(scale, CONSTANT_RUNS),
    ),
    "geometric": Schedule(
        "a limit that grows by half", lambda scale: (-(-scale * 3**n // 2**n) for n in count())
    ),
    "luby": Schedule("limits of 1 1 2 1 1 2 4 ...", lambda scale: (scale * n for n in luby())),
}


def with_restarts(tree: Tree, search: Callable[[Tree], bool]) -> bool:
    if tree.options.restarts == "none":
        return search(tree)
    for limit in RESTARTS[tree.options.restarts].limits(tree.options.restart_scale):
        tree.failure_limit = limit
        try:
            with tree.iteration(f"up to {words.count(limit, 'failure')}"):
                return search(tree)
        except Abandon as abandon:
            if abandon.has_solution:
                raise
            tree.solver.stats.restarts += 1
    tree.failure_limit = None
    with tree.iteration("no limit"):
        return search(tree)
