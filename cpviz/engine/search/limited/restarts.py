"""Restarts: give a tree up after so many failures, and begin again at the root."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, repeat
from math import ceil
from typing import NamedTuple

from cpviz import words
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import SearchFunction, TreeSearcher
from cpviz.engine.signals import Restart
from cpviz.model.limits import MAX_MAGNITUDE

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


class RestartPolicy(NamedTuple):
    summary: str
    # From the scale and the growth.
    limits: Callable[[int, Fraction], Iterator[int]]


RESTARTS = {
    "none": RestartPolicy("never restart", lambda scale, _: iter(())),
    "constant": RestartPolicy(
        f"the same limit {CONSTANT_RUNS} times, then none",
        lambda scale, _: repeat(scale, CONSTANT_RUNS),
    ),
    "linear": RestartPolicy("limits of 1 2 3 4 ...", lambda scale, _: count(scale, scale)),
    "geometric": RestartPolicy(
        "a limit that grows by a factor",
        lambda scale, growth: (min(ceil(scale * growth**n), MAX_MAGNITUDE) for n in count()),
    ),
    "luby": RestartPolicy(
        "limits of 1 1 2 1 1 2 4 ...", lambda scale, _: (scale * n for n in luby())
    ),
}


def with_restarts(search: SearchFunction, searcher: TreeSearcher, request: TreeRequest) -> bool:
    """Run `search` under each failure limit in turn, until it ends within one."""
    options = searcher.run.options
    if options.restarts == "none":
        return search(searcher, request)
    growth = Fraction(str(options.restart_growth))
    for limit in RESTARTS[options.restarts].limits(options.restart_scale, growth):
        try:
            with searcher.iteration(f"up to {words.count(limit, 'failure')}"):
                return search(searcher, replace(request, failure_limit=limit))
        except Restart as restart:
            if restart.has_solution:
                raise
            searcher.run.solver.stats.restarts += 1
    with searcher.iteration("no limit"):
        return search(searcher, request)
