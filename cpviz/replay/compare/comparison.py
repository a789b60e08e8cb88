"""Several runs beside each other: their counts, and where the trees of two of them part."""

from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.errors import InputError
from cpviz.replay.compare.lockstep import Lockstep, line_up
from cpviz.replay.compare.matching import finish
from cpviz.replay.compare.run_names import settings_apart
from cpviz.replay.presenters import presenter_of
from cpviz.replay.tree.merging import MergedTree
from cpviz.trace.forest import subtree_sums
from cpviz.trace.header import Header
from cpviz.trace.nodes import UNTRIED, NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import SolutionFound
from cpviz.trace.summary import Sample, Summary
from cpviz.words import shorten

COUNTS = ("nodes", "checks", "failures", "propagations", "seconds")


class Divergence(NamedTuple):
    """A node that both runs reach, with the nodes under it in branches that only one takes."""

    node: int
    depth: int
    only_first: int
    only_second: int


class TreeDifference:
    """Two trees merged into one, and the nodes at which they diverge."""

    def __init__(self, first: TraceFile, second: TraceFile) -> None:
        if not (first.header.has_tree and second.header.has_tree):
            raise InputError("Only two runs that each search a tree can be merged.")
        names = [[x.name for x in trace.header.model.variables] for trace in (first, second)]
        if names[0] != names[1] and first.header.has_constraints and second.header.has_constraints:
            raise InputError(
                "These runs have different variables, so their trees cannot be merged."
            )
        self.tree = MergedTree([first, second])
        self.visitors = [self.tree.visitors(0), self.tree.visitors(1)]
        self.in_first, self.in_second = (visitors >= 0 for visitors in self.visitors)

    @cached_property
    def divergences(self) -> list[Divergence]:
        nodes, shared = self.tree.nodes, self.in_first & self.in_second
        sizes = subtree_sums(nodes.parent, np.ones(len(nodes)))
        is_top = ~shared & (nodes.parent >= 0) & shared[nodes.parent]
        first, second = (
            np.bincount(nodes.parent[is_top & own], sizes[is_top & own], len(nodes))
            for own in (self.in_first, self.in_second)
        )
        return [
            Divergence(node, int(nodes.depth[node]), int(first[node]), int(second[node]))
            for node in np.flatnonzero(first + second).tolist()
        ]

    @cached_property
    def is_divergence(self) -> NDArray[np.bool_]:
        return np.isin(np.arange(len(self.tree.nodes)), [p.node for p in self.divergences])

    def largest_divergences(self, most: int) -> list[Divergence]:
        return sorted(self.divergences, key=lambda p: -p.only_first - p.only_second)[:most]

    def path(self, node: int) -> str:
        decisions = [self.tree.names.node(n) for n in self.tree.nodes.path_to(node)[1:]]
        if len(decisions) > 8:
            decisions[:-7] = ["…"]
        return ", ".join(decisions) or "root"


def _run_names(traces: list[TraceFile], method: Callable[[Header], str]) -> list[str]:
    """Each run by its method, and by whatever else sets it apart from one with the same method."""
    headers, names = [trace.header for trace in traces], []
    for header in headers:
        twins = [other for other in headers if method(other) == method(header)]
        apart = settings_apart(header, twins)
        # Where all have one method, to name it tells nothing.
        words = apart if apart and len(twins) == len(headers) else [method(header), *apart]
        names.append(shorten(", ".join(words), 48))
    return [f"{n} ({i + 1})" if names.count(n) > 1 else n for i, n in enumerate(names)]


class RunComparison:
    """Finished runs under names that tell them apart, with any samples over many seeds."""

    def __init__(self, traces: list[TraceFile]) -> None:
        self.traces = traces
        # Short for a terminal, and in full for a figure.
        self.names = _run_names(traces, lambda header: header.method.name or "run")
        self.titles = _run_names(traces, lambda header: header.method.title)
        self.summaries = [trace.summary for trace in traces]
        self.samples: list[Sample] = []
        # The two runs whose trees are looked at.
        self.pair = 0, min(1, len(traces) - 1)
        self._differences: dict[tuple[int, int], TreeDifference] = {}
        # The step at which the pair is drawn in lockstep. None for the last.
        self.joint_step: int | None = None
        self.locksteps: dict[tuple[int, int], Lockstep] = {}

    @property
    def lockstep(self) -> Lockstep:
        if self.pair not in self.locksteps:
            self.locksteps[self.pair] = finish(line_up(*(self.traces[run] for run in self.pair)))
        return self.locksteps[self.pair]

    @property
    def difference(self) -> TreeDifference:
        if self.pair not in self._differences:
            self._differences[self.pair] = TreeDifference(*(self.traces[run] for run in self.pair))
        return self._differences[self.pair]

    def heading(self, run: int) -> str:
        return f"{self.titles[run]}: {presenter_of(self.traces[run]).extent()}"

    def merge_problem(self) -> str:
        """Why the pair's trees cannot be merged. Empty if they can."""
        try:
            return "" if self.difference.tree.layout.count else "These runs have no nodes."
        except InputError as error:
            return str(error)

    @property
    def sample_groups(self) -> dict[str, list[Sample]]:
        groups: dict[str, list[Sample]] = {}
        for sample in self.samples:
            groups.setdefault(sample.series, []).append(sample)
        return groups


def result_text(summary: Summary) -> str:
    if summary.objective is not None:
        return f"{summary.status} {summary.objective}"
    solutions = summary.stats.solutions
    return f"{solutions:,} solutions" if solutions > 1 else summary.status


def improvements(trace: TraceFile) -> list[tuple[int, int]]:
    """For each solution: the nodes counted by then, and its objective."""
    nodes, found = trace.nodes, trace.landmarks.solutions()
    counted = nodes.first_event[~nodes.has_status(*UNTRIED, NodeStatus.KEPT)]
    so_far = np.searchsorted(counted, trace.landmarks.event[found], side="right")
    objectives = trace.landmarks.column(SolutionFound, "objective")[found]
    return list(zip(so_far.tolist(), objectives.tolist(), strict=True))


def survival(samples: list[Sample]) -> list[tuple[int, float]]:
    """At each length from 1 up: the share of runs that are longer. An unfinished one always is."""
    ended = sorted(sample.failures for sample in samples if sample.has_finished)
    lengths = sorted({1, *ended} - {0})
    return [(length, 1 - bisect_right(ended, length) / len(samples)) for length in lengths]
