"""The log of events."""

import pytest

from cpviz.figures.core.figure import Subject
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.descriptions import brief
from cpviz.replay.navigation.event_filter import Criteria, FilteredEvents
from cpviz.trace.records.events import ChangeEvent
from tests.figures.read_back import behind, events_of, states_across, text_rows


def rows_by_position(figure):
    """A person counts from 1."""
    return {int(row[0].text) - 1: row for row in text_rows(figure)}


def filled(figure, role):
    rows = rows_by_position(figure).items()
    return [at for at, row in rows if any(r.style.fill == role for r in behind(figure, row[0]))]


@pytest.mark.parametrize("spoilers", [True, False])
def test_each_row_tells_the_event_of_its_number_and_the_cursors_is_lit(spoilers, replay_of):
    replay = replay_of("queens", {"n": 4})
    for state in states_across(replay, 5):
        figure = draw_view("events", state, ViewOptions(2000, 300, first_row=50, spoilers=spoilers))
        rows = rows_by_position(figure)
        assert list(rows) == list(range(min(rows), max(rows) + 1))
        assert filled(figure, Role.CHANGED_SOFT) == [state.position]
        assert spoilers or max(rows) == state.position
        for position, (_, kind, *details) in rows.items():
            event = replay.trace.events.at(position)
            assert kind.text == event.name.replace("_", " ")
            assert "".join(words.text for words in details) == brief(replay.names, event)
            assert all((t.colour == Role.MUTED) == (position > state.position) for t in details)
            assert figure.spot_at(kind.x, kind.y).event() == position


def test_a_kind_of_event_has_the_colour_that_it_has_in_the_tree(replay_of):
    replay = replay_of("queens", {"n": 4})
    rows = text_rows(draw_view("events", replay.at(0), ViewOptions()))
    colours = {row[1].text: row[1].colour for row in rows}
    assert [colours[kind] for kind in ("decide", "remove", "fail", "solution", "call")] == [
        *(Role.CHOICE, Role.CHANGED, Role.FAILURE, Role.SOLUTION, Role.MUTED)
    ]


def test_a_filtered_log_keeps_the_numbers_and_lights_the_changes_of_a_variable(replay_of):
    replay = replay_of("queens", {"n": 4})
    log, changes = (
        FilteredEvents(replay.trace, Criteria((ChangeEvent,))),
        events_of(replay, ChangeEvent),
    )
    figure = draw_view("events", replay.at(0), ViewOptions(events=log, lit=Subject("variable", 2)))
    assert list(rows_by_position(figure)) == [change.position for change in changes]
    assert filled(figure, Role.LIT) == [c.position for c in changes if c.variable == 2] != []
