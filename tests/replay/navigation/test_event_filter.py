import pytest

from cpviz.replay.descriptions import event_as_json
from cpviz.replay.navigation.event_filter import GROUPS, Criteria, FilteredEvents
from cpviz.trace.records.events import Event


@pytest.mark.parametrize("method", ["dfs", "fc"])
def test_filtered_events_equal_a_plain_scan(method, replay_of):
    replay = replay_of("queens", {"n": 8}, search=method, all_solutions=True)
    events = list(replay.trace.events.within(0, len(replay.trace.events), Event))
    records = [event_as_json(replay.names, event) for event in events]

    def mentions_q2(r):
        return "q[2]" in (r.get("variable"), r.get("owner"), *r.get("tuple", ()))

    def mentions_first(r):
        return str(r.get("cause", r.get("propagator"))).startswith("no attack(0, 1)")

    for criteria, passes in [
        (Criteria(kinds=GROUPS["Failures"]), lambda r: r["kind"] == "fail"),
        (Criteria(variable=2), mentions_q2),
        (Criteria(constraint=0), mentions_first),
    ]:
        expected = [r["event"] for r in records if passes(r)]
        filtered = FilteredEvents(replay.trace, criteria)
        assert [event.position for event in filtered.rows(0, 10**6)] == expected
        assert filtered.row_of(expected[-3]) == len(expected) - 3
