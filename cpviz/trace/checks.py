"""Whether what a trace holds makes sense, so that no reader has to doubt it. Else a ValueError."""

import numpy as np

from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.header import Header
from cpviz.trace.nodes import Nodes, NodeStatus
from cpviz.trace.records.events import KINDS

_ANY = -(2**63), 2**63 - 1
_KIND_COUNT = 256


class Ranges:
    """For each kind of event, the least and the greatest that each of its numbers may be."""

    def __init__(self, header: Header, nodes: int, strings: int) -> None:
        variables, propagators = len(header.variables), len(header.propagators)
        by_field = {
            **dict.fromkeys(("node", "parent", "target"), (codes.NONE, nodes - 1)),
            **dict.fromkeys(("reason", "title", "rule", "table"), (0, strings - 1)),
            "variable": (codes.NONE, variables - 1),
            "propagator": (0, propagators - 1),
            "cause": (_ANY[0], len(header.model.constraints) - 1),
            "relation": (0, len(codes.RELATIONS) - 1),
            "outcome": (0, len(codes.OUTCOMES) - 1),
            "cell": (0, len(codes.CELLS) - 1),
        }
        self.variables, self.propagators = variables, propagators
        self._ends = np.full((3, _KIND_COUNT, 2), _ANY, np.int64)
        for code, kind in KINDS.items():
            for column, field in enumerate(kind.fields):
                if field in by_field:
                    self._ends[column, code] = by_field[field]
        self._ends[0, list(codes.CHANGES)] = 0, variables - 1
        # An iteration names its root before that is there.
        self._ends[2, codes.ITERATION] = 0, nodes
        self._ends[2, codes.FIRST_WITH_PAYLOAD :, 0] = 0

    def check(self, kind: Ints, *numbers: Ints) -> None:
        _require(all(len(column) == len(kind) for column in numbers))
        _require(not len(kind) or (kind.min() >= 0 and kind.max() < _KIND_COUNT))
        for ends, column in zip(self._ends, numbers, strict=True):
            _require(((ends[:, 0].take(kind) <= column) & (column <= ends[:, 1].take(kind))).all())


def check_events(columns: list[Ints], length: int, ranges: Ranges) -> None:
    kind, a, b, c, payloads = columns[:5]
    ranges.check(kind, a, b, c)
    sizes = c[kind >= codes.FIRST_WITH_PAYLOAD]
    _require(len(kind) == length and (sizes <= len(payloads)).all())
    _require(sizes.sum(dtype=np.int64) == len(payloads))
    _require(
        (c[kind == codes.SNAPSHOT] == ranges.variables).all()
        and not (c[kind == codes.CHECK] % 2).any()
    )
    of_propagators = b[(kind == codes.TRAIL) & (a != codes.DOMAIN_CELL)]
    _require(_within(of_propagators, codes.NONE, ranges.propagators - 1))
    _require(_within(b[(kind == codes.TRAIL) & (a == codes.DOMAIN_CELL)], 0, ranges.variables - 1))
    owners = np.repeat(kind[kind >= codes.FIRST_WITH_PAYLOAD], sizes)
    for variables in (payloads[owners == codes.CHECK][::2], payloads[owners == codes.BACKJUMP]):
        _require(_within(variables, codes.NONE, ranges.variables - 1))


def check_landmarks(columns: list[Ints], events: range, ranges: Ranges) -> None:
    positions, *rest = columns
    ranges.check(*rest)
    _require(len(positions) == len(rest[0]) and (np.diff(positions) > 0).all())
    _require(not len(positions) or (int(positions[0]) in events and int(positions[-1]) in events))


def check_nodes(
    new: dict[str, Ints], first: int, old: Nodes, events: int, header: Header, strings: int
) -> None:
    """`new` holds the columns of the nodes from `first` on."""
    parent, begins, ends = new["parent"], new["first_event"], new["last_event"]
    _require(all(len(column) == len(parent) for column in new.values()))
    if not len(parent):
        return
    _require(
        _within(new["status"], 0, max(NodeStatus)) and _within(new["relation"], 0, codes.UNLABELLED)
    )
    _require(_within(new["variable"], codes.NONE, len(header.variables) - 1))
    _require(_within(new["value"][new["relation"] == codes.LABELLED], 0, strings - 1))
    _require(_within(ends, 0, events - 1) and (begins <= ends).all())
    _require((np.diff(begins, prepend=old.first_event[first - 1] if first else 0) >= 0).all())
    # With this, no path can run in a circle.
    _require(parent.min() >= codes.NONE and (parent < np.arange(first, first + len(parent))).all())
    above = np.where(parent < first, -1, new["depth"].take(parent - first, mode="clip"))
    is_old = (parent >= 0) & (parent < first)
    above[is_old] = old.depth[parent[is_old]]
    _require((new["depth"] == above + 1).all())


def _within(column: Ints, least: int, most: int) -> bool:
    return not len(column) or bool(least <= column.min() and column.max() <= most)


def _require(holds: object) -> None:
    if not holds:
        raise ValueError("a number is out of place")
