"""What a release has offered keeps working, and what it has saved still opens."""

import hashlib
import json
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.figures.core.view_options import ViewOptions as Look
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.state.replay import Replay
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import KINDS
from tests.compatibility import surface
from tests.support import OLD_TRACES

HERE = Path(__file__).parent


def content(path):
    """All that a trace says, other than in words. The long parts are digests."""

    def digest(data):
        return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]

    replay = Replay(file := TraceFile(path))
    moments = map(replay.at, range(len(file.events)))
    with cp.open_trace(path) as trace:
        return {
            "summary": file.summary.to_json(),
            "bookmarks": [list(item) for item in trace.bookmarks.items()],
            "constraints": digest([str(c.condition) for c in file.header.model.constraints]),
            "events": digest(list(file.events.between(0, trace.event_count))),
            "nodes": digest(
                [(n.parent, n.status, n.first_event, n.last_event) for n in trace.nodes]
            ),
            "domains": digest([[domain.ranges for domain in moment.domains] for moment in moments]),
        }


@pytest.mark.parametrize("path", OLD_TRACES, ids=lambda path: path.stem)
def test_a_trace_of_format_1_opens_whole(path):
    expected = json.loads((path.parent / "expected.json").read_text(encoding="utf-8"))
    assert content(path) == expected[path.name]
    trace, replay = cp.open_trace(path), Replay(TraceFile(path))
    assert trace.warning == ""
    assert not any("newer cpviz" in trace.caption(event) for event in range(trace.event_count))
    for view in views_of(replay):
        assert draw_view(view, replay.at(trace.event_count // 2), Look(500, 300)).shapes


def test_those_traces_hold_every_kind_of_event():
    logs = [TraceFile(path).events for path in OLD_TRACES]
    assert {event.kind for log in logs for event in log.between(0, len(log))} == set(KINDS)


def test_the_public_interface_is_as_pinned(cpviz):
    pinned = set((HERE / "surface.txt").read_text(encoding="utf-8").splitlines())
    trace = cp.open_trace(OLD_TRACES[0])
    offered = {*surface.python_names(trace), *surface.command_line(), *surface.json_keys(cpviz)}
    assert not pinned - offered, "These were released, and have to keep working."
    assert not offered - pinned, "These are new. Add them to surface.txt if they are to stay."
