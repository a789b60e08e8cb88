"""One search of another solver, written as a trace while its nodes come in."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from time import perf_counter

import numpy as np

from cpviz.formats.profiler import bulk, wire
from cpviz.formats.profiler.domains import DomainChanges
from cpviz.model.domain import Domain
from cpviz.model.model import Model
from cpviz.model.text.reported import reported_domains
from cpviz.trace import codes
from cpviz.trace.header import Header
from cpviz.trace.method_info import Family, MethodInfo
from cpviz.trace.nodes import MAX_UNTRIED_MARKS, NodeStatus
from cpviz.trace.recorder import Recorder
from cpviz.trace.records.notes import SentInfo, SentNogood
from cpviz.trace.summary import Summary
from cpviz.trace.writer import TraceWriter
from cpviz.words import count, shorten

_MOST_INFO_BYTES = 2**20

# For one connection: the row of each node, by its id.
Rows = dict[bytes, int]


class Execution:
    """Turns the nodes of one search into the events of a trace. "Execution" is the protocol's word.

    A `Reception` makes one when a solver starts, calls `connect` for each connection that takes
    part and `add` for each batch of nodes, and `finish` at the end. A node's *row* is its place in
    the trace. Nodes name their parents by id, so one that comes before its parent waits until that
    has come.
    """

    def __init__(self, path: Path, start: wire.Start) -> None:
        self.path, self.start = path, start
        self.summary = Summary()
        self.recorder = Recorder()
        self._connections: list[Rows] = []
        self._domains = DomainChanges("")
        # For each node, by its row. `_announced` is how many children it is said to have.
        self._parents, self._ranks, self._depths, self._announced = (array("i") for _ in range(4))
        # Threads may send a child before its parent.
        self._orphans: dict[bytes, list[tuple[Rows, wire.SentNode]]] = {}
        # A failure and then skipped nodes are a backjump, which the next node completes.
        self._last_failure = self._jumps_from = codes.NONE
        self._roots = 0
        self._started = perf_counter()

    @property
    def name(self) -> str:
        """Chuffed gives its whole command line, which ends in the file."""
        name = self.start.name.strip()
        command = re.fullmatch(r"(\S+) (?:.* )?-.* (\S+\.fzn)", name)
        parts = [re.split(r"[\\/]", part)[-1] for part in command.groups()] if command else [name]
        return shorten(" ".join(parts), 80) or "another solver"

    def connect(self) -> Rows:
        rows = Rows()
        self._connections.append(rows)
        return rows

    def add(self, rows: Rows, nodes: wire.NodeBatch) -> None:
        for start, stop, is_ordinary in bulk.stretches(nodes):
            some = nodes.between(start, stop)
            if not (is_ordinary and self._add_in_bulk(rows, some)):
                for node in some.one_by_one():
                    self._add_one(rows, node)

    def flush(self, is_final: bool = False) -> None:
        if self.recorder.writer:
            self.summary.stats.seconds = perf_counter() - self._started
            self.recorder.flush(self.summary, is_final)

    def finish(self, ending: str, fault: str = "") -> None:
        """`ending` is empty if the solver has said that it is done."""
        self._open("")
        summary, recorder = self.summary, self.recorder
        lost = sum(map(len, self._orphans.values()))
        faults = [fault] if fault else []
        if lost:
            faults.append(f"{count(lost, 'node')} never got a parent.")
        summary.caveat = " ".join(faults)
        unexplored = list(self._unexplored())
        is_whole = not (ending or summary.caveat or unexplored or self._has_silent_branch)
        # A last tree that is whole proves nothing, for it may be one neighbourhood of many.
        summary.complete = is_whole and self._roots == 1
        if summary.complete and not summary.stats.solutions:
            summary.status = "unsat"
        reason = "" if summary.complete else ending or "the solver is done"
        recorder.emit((codes.END, summary.complete, recorder.string(reason), 0))
        for parent, rank, relation, value in unexplored:
            decision = rank, codes.NONE, relation, value
            recorder.add_node(NodeStatus.UNEXPLORED, parent, self._depths[parent] + 1, decision)
        self.flush(is_final=True)

    def _open(self, info: str) -> None:
        if not self.recorder.writer:
            self._domains, model = DomainChanges(info), Model(self.name)
            model.variables = self._domains.variables
            header = Header(model, {}, MethodInfo("", "another solver", Family.OTHER_SOLVER))
            self.recorder.writer = TraceWriter(self.path, header)

    def _add_one(self, rows: Rows, node: wire.SentNode) -> None:
        if (parent := self._find_parent(rows, node)) is None:
            self._orphans.setdefault(node.parent_id[wire.NUMBER], []).append((rows, node))
        elif node.own_id not in rows:
            # Chuffed sends each solution a second time, as a failure.
            self._append(rows, node, parent)
            self._adopt(node)

    def _add_in_bulk(self, rows: Rows, nodes: wire.NodeBatch) -> bool:
        is_special = self._orphans or self._domains.variables or self._jumps_from >= 0
        if is_special or (placed := bulk.place(nodes, rows, self._depths)) is None:
            return False
        stats, heads = self.summary.stats, nodes.heads
        bulk.record(self.recorder, nodes, placed, stats.solutions)
        announced = np.where(heads["status"] == wire.BRANCHED, heads["children"], -1)
        stores = self._parents, self._depths, self._ranks, self._announced
        for store, column in zip(stores, (*placed, heads["rank"], announced), strict=True):
            store.frombytes(column.astype(np.intc).tobytes())
        solutions, failures, _ = np.bincount(heads["status"], minlength=3).tolist()
        stats.nodes += len(heads)
        stats.failures += failures
        stats.solutions += solutions
        stats.depth = max(stats.depth, int(placed.depths.max()))
        self.summary.status = "sat" if stats.solutions else "unknown"
        self._last_failure = (
            len(self._depths) - 1 if heads["status"][-1] == wire.FAILED else codes.NONE
        )
        return True

    def _find_parent(self, rows: Rows, node: wire.SentNode) -> int | None:
        own, above = node.own_id, node.parent_id
        if above.startswith(wire.NO_NUMBER):
            return codes.NONE
        ids = [above]
        if node.status == wire.SKIPPED:
            # Chuffed always gives restart 0 for the parent of a skipped node.
            ids.insert(0, above[wire.NUMBER] + own[wire.RESTART] + above[wire.THREAD])
        for connection in (rows, *self._connections):
            for key in ids:
                if key in connection:
                    return connection[key]
        return None

    def _adopt(self, parent: wire.SentNode) -> None:
        """Add the nodes that were waiting for this parent, and those that were waiting for them."""
        waiting = self._orphans.pop(parent.own_id[wire.NUMBER], [])[::-1]
        while waiting:
            rows, node = waiting.pop()
            if (row := self._find_parent(rows, node)) is None:
                self._orphans.setdefault(node.parent_id[wire.NUMBER], []).append((rows, node))
            elif node.own_id not in rows:
                self._append(rows, node, row)
                waiting += self._orphans.pop(node.own_id[wire.NUMBER], [])[::-1]

    def _append(self, rows: Rows, node: wire.SentNode, parent: int) -> None:
        own, _, rank, children, status, (label, nogood, info) = node
        recorder, stats, row = self.recorder, self.summary.stats, len(self._depths)
        depth = self._depths[parent] + 1 if parent >= 0 else self._begin_tree(info)
        if status != wire.SKIPPED or not own.startswith(wire.NO_NUMBER):
            rows[own] = row
        if parent < 0:
            rank = 0
        self._parents.append(parent)
        self._ranks.append(rank)
        self._depths.append(depth)
        self._announced.append(children if status == wire.BRANCHED else -1)
        relation, value = (
            (codes.LABELLED, recorder.string(label)) if label else (codes.UNLABELLED, rank)
        )
        if not label and parent < 0:
            relation = codes.EQUAL
        if status == wire.SKIPPED and parent >= 0:
            # Gecode's have no number, and are no sign of a jump.
            self._jumps_from = self._last_failure if own in rows else codes.NONE
            recorder.emit((codes.SKIP, parent, 1, recorder.string("the solver passes over it")))
            recorder.add_node(
                NodeStatus.SKIPPED, parent, depth, (rank, codes.NONE, relation, value)
            )
            return
        if self._jumps_from >= 0:
            recorder.emit((codes.BACKJUMP, self._jumps_from, parent, 0))
            self._jumps_from = codes.NONE
        recorder.emit((codes.ENTER, row, parent, depth))
        recorder.add_node(NodeStatus.OPEN, parent, depth, (rank, codes.NONE, relation, value))
        if nogood or info or self._domains.variables:
            self._report(row, parent, node)
        stats.nodes += 1
        if depth > stats.depth:
            stats.depth = depth
        self._last_failure = codes.NONE
        if status == wire.BRANCHED:
            recorder.emit((codes.BRANCH, codes.NONE, children, 0))
        elif status == wire.SOLVED:
            self._count_solution(info)
        else:
            stats.failures += 1
            self._last_failure = row
            recorder.emit((codes.FAIL, codes.BY_SOLVER, codes.NONE, 0))
        recorder.close_node(
            NodeStatus.FAILURE if status == wire.SKIPPED else int(bulk.NODE_STATUSES[status])
        )

    def _begin_tree(self, info: str) -> int:
        """Returns the depth of its root."""
        self._open(info)
        self._roots += 1
        self._jumps_from = codes.NONE
        if self._roots > 1:
            if self.start.has_restarts:
                self.summary.stats.restarts += 1
            number = self._roots
            title = f"restart {number - 1}" if self.start.has_restarts else f"iteration {number}"
            self.recorder.emit(
                (codes.ITERATION, number, self.recorder.string(title), len(self._depths))
            )
        return 0

    def _report(self, row: int, parent: int, node: wire.SentNode) -> None:
        """Record the domains, the remarks and the nogood that came with a node."""
        recorder, fields = self.recorder, node.fields
        if self._domains.variables:
            has_children = node.status == wire.BRANCHED
            for event in self._domains.events(row, parent, fields.info, keep=has_children):
                recorder.emit(event)
        for kind, text in ((SentInfo, fields.info.strip()), (SentNogood, fields.nogood.strip())):
            if text:
                note = kind(tuple(text.encode()[:_MOST_INFO_BYTES]))
                name = recorder.string(note.name)
                recorder.emit_with(codes.NOTE, name, codes.BY_SOLVER, note.encode())

    def _count_solution(self, info: str) -> None:
        summary = self.summary
        summary.status = "sat"
        summary.stats.solutions += 1
        domains = reported_domains(info).items()
        summary.solution = {name: d.min for name, d in domains if d.size == 1} or None
        self.recorder.emit((codes.SOLUTION, summary.stats.solutions, 0, 0))

    @property
    def _has_silent_branch(self) -> bool:
        """Of a branch that announces no children, nobody can tell whether all have come."""
        return 0 in self._announced

    def _unexplored(self) -> Iterator[tuple[int, int, int, int]]:
        """For each child that was announced and never came: its parent, rank and label."""
        parents, ranks = np.array(self._parents, np.int64), np.array(self._ranks, np.int64)
        came = np.bincount(parents[parents >= 0], minlength=len(parents))
        wanting = np.flatnonzero(came < np.array(self._announced, np.int64))
        present: dict[int, list[int]] = {parent: [] for parent in wanting.tolist()}
        for child in np.flatnonzero(np.isin(parents, wanting)).tolist():
            present[self._parents[child]].append(int(ranks[child]))
        for parent, taken in present.items():
            missing = Domain.between(0, self._announced[parent] - 1).minus(Domain.of(taken))
            for rank in islice(missing, MAX_UNTRIED_MARKS):
                yield parent, rank, codes.UNLABELLED, rank
            if (others := missing.size - MAX_UNTRIED_MARKS) > 0:
                yield parent, missing[MAX_UNTRIED_MARKS], codes.OTHERS, others
