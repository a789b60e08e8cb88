"""What the trail says of the entries that are no domains."""

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace import codes
from cpviz.trace.records.events import TrailEntry
from tests.figures.steps import reading


def newest_entries(replay, cell):
    """Each entry of this kind, with the words of the top row just as it is saved."""
    entries = replay.trace.events.within(0, len(replay.trace.events), TrailEntry)
    found = [entry for entry in entries if entry.cell == cell]
    assert found
    for entry in found:
        figure = draw_view("trail", replay.at(entry.position), ViewOptions(width=1200))
        yield entry, reading.cell_at(figure, figure.spots[0].box).words


def test_a_propagator_that_is_put_to_sleep_was_active(replay_of):
    replay = replay_of("queens", {"n": 4})
    for entry, words in newest_entries(replay, codes.ACTIVE_CELL):
        assert words == [replay.names.propagator(entry.owner), "was active", "saved"]


def test_a_counter_shows_the_value_that_is_kept(replay_of):
    replay = replay_of("send-more-money")
    for entry, words in newest_entries(replay, codes.INTEGER_CELL):
        assert words == [replay.names.propagator(entry.owner), f"was counter {entry.old}", "saved"]
