"""Each note, unit of work and table row is stored as format 1 has it."""

import pytest

from cpviz.engine.methods import METHODS
from cpviz.trace.method_info import traits_of_an_old_trace
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import notes, rows, work
from cpviz.trace.records.events import Note, TableUpdate, WorkDone
from cpviz.trace.records.work import VariableValue
from tests.support import OLD_TRACES, ROOT

LAYOUTS = [
    (
        notes.PushLater(2, 1, 4, notes.ProfileStretch(2, 4, 3), 4, (0, 1)),
        "time-table: later",
        [2, 1, 4, 2, 4, 3, 4, 0, 1],
    ),
    (
        notes.EdgeAfter(3, 9, notes.TaskSet(1, 8, 6, (0, 2))),
        "edge finding: after",
        [3, 9, 1, 8, 6, 0, 2],
    ),
    (notes.HallSet(5, (0, 3), (7, 8)), "hall set", [5, 2, 0, 3, 7, 8]),
    (notes.HallInterval(5, (0, 1, 3), 2, 4), "hall interval", [5, 3, 0, 1, 3, 2, 4]),
    (notes.NoBetterUnrounded(), "no better unrounded", []),
    (
        work.PairRemoved(VariableValue(0, 1), VariableValue(2, 3), 4),
        "pair removed",
        [0, 1, 2, 3, 4],
    ),
    (rows.QueuedArc(1, 2, 7), "queue", [0, 1, 2, 7]),
    (rows.QueuedPath(1, 2, 7), "queue", [3, 1, 2, 7]),
    (rows.CurrentViolations(()), "conflicts", []),
    (
        rows.PenaltyList(1, 2, (rows.PenalisedFeature(4, 3, (VariableValue(0, 5),)),)),
        "penalties",
        [1, 2, 4, 3, 1, 0, 5],
    ),
]


@pytest.mark.parametrize(("record", "name", "numbers"), LAYOUTS)
def test_a_record_is_stored_as_these_numbers(record, name, numbers):
    assert (record.name, record.encode()) == (name, numbers)
    assert type(record).decode(name, numbers) == record


@pytest.mark.parametrize(
    ("name", "numbers"), [("hall set", [5, 9, 1]), ("unconfirmed", [99, 0]), ("yet to come", [1])]
)
def test_numbers_that_fit_no_layout_give_no_record(name, numbers):
    assert notes.Rule.decode(name, numbers) is None


def test_all_that_the_released_traces_hold_is_read_and_written_back_the_same():
    kinds = set()
    for path in OLD_TRACES:
        log = TraceFile(path).events
        for event in log.within(0, len(log), Note, TableUpdate, WorkDone):
            field = {Note: "rule", TableUpdate: "row", WorkDone: "work"}[type(event)]
            record = getattr(event, field)
            assert tuple(record.encode() if record else ()) == event.numbers
            kinds.add(type(record))
    assert len(kinds) > 15


def test_an_old_trace_gets_the_traits_that_its_method_declares():
    surface = (ROOT / "tests" / "compatibility" / "surface.txt").read_text(encoding="utf-8")
    released = [name for name in METHODS if f"run option --search {name}\n" in surface]
    assert len(released) > 50
    for name in released:
        assert traits_of_an_old_trace({"search": name}) == set(METHODS[name].traits), name
