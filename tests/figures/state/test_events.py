"""The log of events."""

import pytest

from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.descriptions import brief
from cpviz.replay.navigation.event_filter import Criteria, FilteredEvents
from cpviz.trace.records.events import ChangeEvent
from tests.figures.drawn import words
from tests.figures.read_back import behind, events_of, states_across, text_rows
from tests.figures.steps.reading import shapes


def rows_by_position(figure):
    """A person counts from 1. A log that does not show all ends in a note."""
    rows = text_rows(figure)
    if figure.rows.shown < figure.rows.total:
        rows.pop()
    return {int(row[0].text) - 1: row for row in rows}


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
        total = len(replay.trace.events) if spoilers else state.position + 1
        if len(rows) < total:
            assert words(figure)[-1] == f"rows {min(rows) + 1}–{max(rows) + 1} of {total}"
        assert spoilers or max(rows) == state.position
        for position, (_, kind, *details) in rows.items():
            event = replay.trace.events.at(position)
            assert kind.text == event.name.replace("_", " ")
            assert "".join(each.text for each in details) == brief(replay.names, event)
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


def test_a_narrow_log_wraps_its_rows_and_can_be_scrolled_to_its_end(replay_of):
    replay = replay_of("jobshop", node_limit=1)
    total, seen, first = len(replay.trace.events), {}, 0
    while total - 1 not in seen:
        options = ViewOptions(300, 200, first_row=first, follow=False)
        figure = draw_view("events", replay.at(0), options)
        for spot in figure.spots:
            seen[spot.event()] = [
                t.text for t in shapes(figure, Text) if spot.box.contains(t.x, t.y)
            ]
        # The furthest that the scroll bar goes.
        first, before = min(first + figure.rows.shown, total - figure.rows.shown), first
        assert first > before or total - 1 in seen
    assert sorted(seen) == list(range(total))
    assert any(len(texts) > 3 for texts in seen.values())
    for position, (_, _, *lines) in seen.items():
        whole = brief(replay.names, replay.trace.events.at(position))
        assert " ".join(lines) == whole or "(a part)" in " ".join(lines)
