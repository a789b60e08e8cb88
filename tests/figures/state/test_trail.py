"""The trail: its levels, and what each entry keeps."""

from functools import cache

import pytest

from cpviz.figures.core.figure import Subject
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace import codes
from cpviz.trace.records.events import Restore, Save, TrailEntry
from cpviz.words import count
from tests.figures.read_back import behind, events_of, events_until, text_rows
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


def stack_at(state):
    """From the events alone, and from the bottom up: the save of each level, and its entries."""
    stack, taken_off = [], None
    for event in events_until(state, Save, TrailEntry, Restore):
        if isinstance(event, Save):
            stack.append([event])
        elif isinstance(event, TrailEntry):
            stack[-1].append(event)
        else:
            taken_off = stack.pop()
    return stack, taken_off if isinstance(state.event, Restore) else None


@pytest.mark.parametrize(("way", "title"), [("trail", "Trailing"), ("copy", "Copying")])
def test_the_stack_has_each_level_under_the_entries_that_undo_it(way, title, replay_of):
    replay = replay_of("queens", {"n": 4}, search="fc", state=way)
    names, at = replay.names, cache(replay.at)
    entries = events_of(replay, TrailEntry)
    for event in (*events_of(replay, Save, Restore), *entries[::3]):
        state = at(event.position)
        stack, taken_off = stack_at(state)
        figure = draw_view("trail", state, ViewOptions(1200, lit=Subject("variable", 2)))
        heading, *rows = text_rows(figure)
        total = count(sum(len(level) - 1 for level in stack), "entry", "entries")
        assert [words.text for words in heading] == [
            f"{title}: {total} on {count(len(stack), 'level')}",
            *([f"{len(taken_off) - 1} put back"] if taken_off else []),
        ]
        for number, level in enumerate([*stack, taken_off] if taken_off else stack, 1):
            save, *kept = level
            name, remark = rows.pop()
            assert name.text == f"Level {number}: {names.node(at(save.position).node)}"
            above = f"{count(len(kept), 'entry', 'entries')} above" if kept else "no entry"
            assert remark.text == ("taken off" if level is taken_off else above)
            assert figure.spot_at(name.x, name.y).event() == save.position
            for entry in kept:
                name, was, *action = rows.pop()
                assert figure.spot_at(name.x, name.y).event() == entry.position
                if entry.is_domain:
                    domain = at(entry.position).domains[entry.owner]
                    assert (name.text, was.text) == (f"q[{entry.owner}]", f"was {domain.text({})}")
                    is_lit = [rect.style.fill for rect in behind(figure, name)] == [Role.LIT]
                    assert is_lit == (entry.owner == 2 and not action)
        assert not rows
