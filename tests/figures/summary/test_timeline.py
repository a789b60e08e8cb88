"""The timeline and the line of totals."""

import pytest

from cpviz.figures.core.shapes import DIAMOND, FLAG, Marks, Path, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.summary import totals
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.numbering import numbering_of
from cpviz.replay.presenters import step_of
from cpviz.trace.records.events import Branch, Check, Enter, Fail, Iteration, SolutionFound
from tests.figures.read_back import events_of, lines_in, states_across
from tests.figures.steps.reading import shapes


def timeline(state):
    """With room for every event."""
    return draw_view("timeline", state, ViewOptions(8 * len(state.trace.events), 70))


def cursor(figure):
    (((x, _), _),) = lines_in(figure, Role.CHANGED)
    return x


def event_scale(replay):
    """From a pixel to an event, by where the cursor stands at the two ends of the run."""
    start, end = (cursor(timeline(replay.at(position))) for position in (0, -1))
    assert start < end
    return lambda x: round((x - start) / (end - start) * (len(replay.trace.events) - 1), 6)


@pytest.mark.parametrize(("name", "search"), [("knapsack", "dfs"), ("exams", "lds")])
def test_each_landmark_is_where_the_cursor_stands_at_its_event(name, search, replay_of):
    replay = replay_of(name, search=search)
    replay.trace.bookmarks[17] = ""
    figure, event_at = timeline(replay.at(0)), event_scale(replay)

    def lines(role):
        return [event_at(x) for (x, _), _ in lines_in(figure, role)]

    def marks(outline):
        return [event_at(x) for m in shapes(figure, Marks) if m.outline == outline for x in m.x]

    failures = {f.position: step_of(replay.at(f.position)) for f in events_of(replay, Fail)}
    assert failures
    assert lines(Role.BOUND) == [at for at, step in failures.items() if step.needs_the_bound]
    assert lines(Role.FAILURE) == [at for at, step in failures.items() if not step.needs_the_bound]
    assert lines(Role.MUTED) == [iteration.position for iteration in events_of(replay, Iteration)]
    solutions = events_of(replay, SolutionFound)
    assert marks(DIAMOND) == [found.position for found in solutions if not found.repeated]
    assert marks(FLAG) == [17]


def test_the_curve_is_as_high_as_the_node_is_deep_and_is_filled_up_to_the_cursor(replay_of):
    replay = replay_of("queens", {"n": 5}, search="fc")
    event_at, entries = event_scale(replay), events_of(replay, Enter)
    for state in states_across(replay, 4):
        figure = timeline(state)
        whole, past = (path.points for path in shapes(figure, Path) if path.closed)
        floor, top = whole[0][1], min(y for _, y in whole)
        level = (floor - top) / (max(entry.depth for entry in entries) + 1)
        depths = {event_at(x): round((floor - y) / level - 1, 6) for x, y in whole[1:-2]}
        assert depths == {entry.position: entry.depth for entry in entries}
        assert event_at(max(past)[0]) == event_at(cursor(figure)) == state.position


def test_each_total_follows_the_glyph_of_what_it_counts(replay_of):
    replay = replay_of("queens", {"n": 4}, search="bt", all_solutions=True)
    figure = totals.draw(replay.at(0), ViewOptions(2000))
    texts, entries = shapes(figure, Text), events_of(replay, Enter)
    after = {m.name: min(t for t in texts if t.x > m.x[0]).text for m in shapes(figure, Marks)}
    assert after == {
        "choice": f"{len(events_of(replay, Branch))} choices",
        "failure": f"{len(events_of(replay, Fail))} failures",
        "solution": "2 solutions",
    }
    checks = len(events_of(replay, Check))
    assert {f"{len(entries)} nodes", f"{checks} checks", "depth 4"} <= {t.text for t in texts}


def test_where_only_some_failures_needed_the_bound_the_totals_say_how_many(replay_of):
    replay = replay_of("golomb", search="fc", node_limit=150)
    steps = [step_of(replay.at(failure.position)) for failure in events_of(replay, Fail)]
    by_the_bound = sum(step.needs_the_bound for step in steps)
    assert 0 < by_the_bound < len(steps)
    said = {t.text for t in shapes(totals.draw(replay.at(-1), ViewOptions(2000)), Text)}
    assert {f"{len(steps)} failures", f"{by_the_bound} of them by the bound"} <= said


def test_with_the_future_hidden_it_does_not_tell_how_long_the_run_is(replay_of):
    def cursor_after_five_steps(**options):
        replay = replay_of("queens", {"n": 6}, **options)
        numbering = numbering_of(replay.trace, "node")
        assert numbering.count_on(60)
        hidden = ViewOptions(900, 40, spoilers=False, numbering=numbering)
        return cursor(draw_view("timeline", replay.at(numbering.stop(5)), hidden))

    assert cursor_after_five_steps() == cursor_after_five_steps(all_solutions=True)
