"""The table of constraints and the constraint graph."""

import math
from collections import Counter

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state import graph
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import ChangeEvent, Check, Fail, PropagatorCall
from tests.figures.read_back import (
    behind,
    events_until,
    places,
    states_across,
    text_rows,
    under,
    without_legend,
)
from tests.figures.steps.reading import lines_of, shapes

SCOPES = {"first": "ab", "second": "bc", "sum": "acd", "last": "cd"}


def model():
    m = cp.Model()
    a, b, c, d = (m.int_var(name, range(4)) for name in "abcd")
    m.add(a < b, name="first")
    m.add(b != c, name="second")
    m.add(a + c == 2 * d + 1, name="sum")
    m.add(c != d + 1, name="last")
    return m


def table(figure):
    """By constraint and heading."""
    rows = text_rows(figure)
    at = next(at for at, row in enumerate(rows) if row[0].text == "constraint")
    return {row[0].text: under(rows[at], row) for row in rows[at + 1 :]}


@pytest.mark.parametrize("search", ["dfs", "bt"])
def test_each_constraint_has_its_line_and_its_work_so_far(search, replay_of):
    replay = replay_of(model(), search=search, all_solutions=True)
    header, met = replay.trace.header, set()
    for state in states_across(replay, 6):
        calls = events_until(state, PropagatorCall)
        work = {
            "calls": Counter(header.propagators[call.propagator].cause for call in calls),
            "checks": Counter(check.cause for check in events_until(state, Check)),
            "prunings": Counter(change.cause for change in events_until(state, ChangeEvent)),
            "failures": Counter(failure.cause for failure in events_until(state, Fail)),
        }
        rows = table(draw_view("constraints", state, ViewOptions()))
        assert list(rows) == list(SCOPES)
        for index, row in enumerate(rows.values()):
            assert int(row["line"].text) == model.__code__.co_firstlineno + 3 + index
            for heading, counts in work.items():
                assert (int(row[heading].text) if heading in row else 0) == counts[index]
                met |= {heading} if counts[index] else set()
    assert met >= ({"calls", "prunings"} if search == "dfs" else {"checks", "failures"})


@pytest.mark.parametrize("width", [2000, 260])
def test_the_queue_names_who_waits_in_order_and_counts_those_with_no_room(width, replay_of):
    replay, longest = replay_of(model()), 0
    for state in map(replay.at, range(25)):
        figure = draw_view("constraints", state, ViewOptions(width))
        title, *said = (words.text for words in text_rows(figure)[0])
        waiting = list(map(replay.names.propagator, state.queue))
        if said[-1].startswith("+"):
            waiting[len(said) - 1 :] = [f"+{len(waiting) - len(said) + 1}"]
        assert (title, said) == ("Queue", waiting or ["empty"])
        longest = max(longest, len(state.queue))
    assert longest == len(SCOPES)


def test_pointing_at_a_row_tells_its_constraint_and_its_source(replay_of):
    figure = draw_view("constraints", replay_of(model()).at(-1), ViewOptions())
    row = table(figure)["second"]
    spot = figure.spot_at(*row["constraint"][:2])
    assert spot.subject == Subject("constraint", 1)
    assert spot.tip().splitlines() == [
        "b ≠ c",
        f'test_constraints.py, line {row["line"].text}: m.add(b != c, name="second")',
    ]


@pytest.mark.parametrize(
    ("lit", "wanted"),
    [(Subject("variable", 0), {"first", "sum"}), (Subject("constraint", 3), {"last"})],
)
def test_what_the_pointer_is_on_is_lit_in_the_table_and_the_graph(lit, wanted, replay_of):
    state, options = replay_of(model()).at(0), ViewOptions(lit=lit)
    figure = draw_view("constraints", state, options)
    rows = table(figure)
    assert {name for name, row in rows.items() if behind(figure, row["constraint"])} == wanted
    figure = draw_view("graph", state, options)
    inked = {scope for scope, style in joins(figure).items() if style.stroke == Role.INK}
    assert inked == {SCOPES[name] for name in wanted}
    ringed = {x for x, (pill,) in pills(figure).items() if pill.style.stroke == Role.INK}
    assert ringed == set("a" if lit.kind == "variable" else "cd")


def pills(figure):
    return {words.text: behind(figure, words) for words in shapes(without_legend(figure), Text)}


def joins(figure):
    """The style of each edge or square, by the names of the variables that it joins."""
    figure = without_legend(figure)

    def name_at(point):
        (name,) = (t.text for t in shapes(figure, Text) if math.dist(t[:2], point) < 0.01)
        return name

    squares = dict.fromkeys(places(figure), "")
    found, styles = {}, {}
    for start, end, style in lines_of(figure):
        if start in squares:
            squares[start], styles[start] = squares[start] + name_at(end), style
        else:
            found[name_at(start) + name_at(end)] = style
    found |= {names: styles[square] for square, names in squares.items()}
    return {"".join(sorted(names)): style for names, style in found.items()}


def test_the_graph_joins_each_scope_and_fills_a_variable_by_what_it_has_left(replay_of):
    replay, met = replay_of(model(), search="fc"), set()
    for state in map(replay.at, range(len(replay.trace.events))):
        figure = draw_view("graph", state, ViewOptions())
        assert set(joins(figure)) == set(SCOPES.values())
        for x, domain in zip("abcd", state.domains, strict=False):
            (pill,) = pills(figure)[x]
            fill = [Role.FAILURE, Role.CHOICE, Role.CHOICE_SOFT][min(domain.size, 2)]
            assert pill.style.fill == fill
            assert figure.spot_at(*pill.box.centre).tip() == f"{x}: {domain.text({})}"
            met.add(fill)
    assert len(met) == 3


def test_the_more_effort_the_hotter_an_edge_or_a_variable_is(replay_of):
    heat = graph.heat([5, 0, 20, 10], [8, 2, 0, 4])
    figure = draw_view("graph", replay_of(model()).at(0), ViewOptions(heat=heat))
    styles = joins(figure)
    for measure in (lambda scope: styles[scope].line, lambda scope: styles[scope].opacity):
        assert measure("ab") < measure("cd") < measure("acd") and styles["acd"].opacity == 1
    assert {scope for scope in styles if styles[scope].stroke != Role.FAILURE} == {"bc"}
    glows = [
        rect.style.opacity
        for rect in shapes(without_legend(figure), Rect)
        if rect.style.fill == Role.FAILURE
    ]
    shares = {x: rects[-1].style.opacity / max(glows) for x, rects in pills(figure).items()}
    assert shares == pytest.approx({"a": 1, "b": 0.25, "c": 0, "d": 0.5})
