"""Each picture of a propagator, read by its labels and legend, against the domains."""

import math
import re
from itertools import product

import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Marks, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.presenters import step_of
from cpviz.trace.records.events import Narrowing, PropagatorCall, PropagatorReturn
from cpviz.trace.records.rows import WatchedLiterals
from tests.figures.drawn import calls, words
from tests.figures.inside.test_inside import model_of
from tests.figures.read_back import (
    arrows,
    behind,
    events_of,
    explained_by,
    legend,
    nearest,
    places,
    text_rows,
    without_legend,
    words_at,
)
from tests.figures.steps import reading

NAMES = "ABCD"


def drawn(state):
    return draw_view("inside", state, ViewOptions(width=1000, height=600))


def finished_calls(replay):
    """The states at the start and at the end of each call that does not fail."""
    ends = events_of(replay, PropagatorCall), events_of(replay, PropagatorReturn)
    pairs = [(call, end) for call, end in zip(*ends, strict=True) if not end.has_failed]
    assert pairs
    return [(replay.at(call.position), replay.at(end.position)) for call, end in pairs[:12]]


def pairs_in(state):
    return {(name, value) for name, d in zip(NAMES, state.domains, strict=False) for value in d}


def lines_of(figure, entry):
    if entry not in legend(figure):
        return []
    return [(start, end) for start, end, _ in reading.lines_of(explained_by(figure, entry))]


def test_an_edge_of_the_value_graph_joins_a_variable_to_a_value_that_it_had(replay_of):
    domains = [1, 3], [1, 3], [1, 2, 3, 6], [2, 3, 4, 5, 6]
    replay = replay_of(model_of(lambda xs: cp.all_different(xs, "domain"), *domains))
    for before, state in finished_calls(replay):
        figure = drawn(state)
        _, variables, values = text_rows(figure)

        def edges(entry, figure=figure, variables=variables, values=values):
            lines = lines_of(figure, entry)
            return {(nearest(variables, *a).text, int(nearest(values, *b).text)) for a, b in lines}

        assert edges("removed") == pairs_in(before) - pairs_in(state)
        assert edges("possible") | edges("matched") == pairs_in(state)
        matched = dict(edges("matched"))
        assert sorted(matched) == list(NAMES) and len(set(matched.values())) == len(NAMES)
        fills = {w.text: behind(figure, w)[-1].style.fill for w in (*variables, *values)}
        assert all(fills[name] is fills[str(value)] for name, value in matched.items())
        if "Hall set" in legend(figure):
            inked = {
                w.text
                for w in (*variables, *values)
                if behind(figure, w)[-1].style.stroke is Role.INK
            }
            members, needed = inked & set(NAMES), inked - set(NAMES)
            assert len(members) == len(needed)
            assert {str(value) for name, value in pairs_in(state) if name in members} == needed


def span(weight, domain):
    return tuple(sorted([weight * domain.min, weight * domain.max]))


def spans(weights, domains):
    """Of each term, and then of their sum."""
    terms = list(map(span, weights, domains))
    return [*terms, tuple(map(sum, zip(*terms, strict=True)))]


SUMS = [((2, 3, 1), "≤", 9), ((2, 3, 1), "≥", 27), ((3, -2, 1), "=", 14), ((1, 4, -3), "=", -9)]


def a_sum(weights, relation, limit):
    def constraint(xs):
        total = sum(weight * x for weight, x in zip(weights, xs, strict=True))
        return {"≤": total <= limit, "≥": total >= limit, "=": total == limit}[relation]

    return model_of(constraint, range(1, 6), range(5), range(2, 8))


@pytest.mark.parametrize(("weights", "relation", "limit"), SUMS)
def test_a_terms_bars_give_its_bounds_at_first_before_the_call_and_now(
    weights, relation, limit, replay_of
):
    replay = replay_of(a_sum(weights, relation, limit))
    declared = [x.domain for x in replay.model.variables]
    for before, state in finished_calls(replay):
        figure = drawn(state)
        rows = [row for row in text_rows(figure)[1:] if len(row) == 2]
        names = [f"{w}·{x}".removeprefix("1·") for w, x in zip(weights, NAMES, strict=False)]
        assert [name.text for name, _ in rows] == [*names, "the sum"]
        wanted = (spans(weights, domains) for domains in (declared, before.domains, state.domains))
        for (name, bounds), whole, old, now in zip(rows, *wanted, strict=True):
            assert bounds.text == "..".join(map(str, dict.fromkeys(now)))
            level = (r for r in reading.shapes(figure, Rect) if r.box.y < name.y < r.box.bottom)
            bars = {rect.style.fill: rect.box for rect in level}

            def read(x, bar=bars[Role.SHADE], whole=whole):
                return whole[0] + (x - bar.x) / bar.width * (whole[1] - whole[0])

            for fill, (low, high) in ((Role.ORANGE, old), (Role.CHOICE_SOFT, now)):
                assert read(bars[fill].x) == pytest.approx(low)
                assert low == high or read(bars[fill].right) == pytest.approx(high)
        (mark,) = (a[0] for a, _, style in reading.lines_of(figure) if style.stroke is Role.INK)
        assert read(mark) == pytest.approx(limit)
        assert f"must be {relation} {limit}" in words(figure)


@pytest.mark.parametrize(("weights", "relation", "limit"), SUMS)
def test_the_rule_under_a_sum_accounts_for_the_change(weights, relation, limit, replay_of):
    replay = replay_of(a_sum(weights, relation, limit), all_solutions=True, node_limit=8)
    changes = [change for change in events_of(replay, Narrowing) if change.cause >= 0]
    assert changes
    for change in changes:
        x, state = change.variable, replay.at(change.position)
        terms = spans(weights, replay.at(change.position - 1).domains)[:-1]
        _, old_high = terms.pop(x)
        least, most = map(sum, zip(*terms, strict=True))
        is_upper = span(weights[x], state.domains[x])[1] < old_high
        others, extreme, sign = (least, "least", "≤") if is_upper else (most, "most", "≥")
        name = f"{weights[x]}·{NAMES[x]}".removeprefix("1·")
        less = f"- {others}".replace("- -", "+ ")
        assert words(drawn(state))[-1] == (
            f"The others add up to at {extreme} {others}, "
            f"so {name} {sign} {limit} {less} = {limit - others}."
        )


def test_a_row_of_a_table_is_live_until_one_of_its_values_is_struck(replay_of):
    rows = [(0, 1, 2), (1, 1, 0), (1, 2, 2), (2, 0, 1), (2, 2, 0), (5, 0, 0), (0, 0, 1)]
    model = model_of(lambda xs: cp.table(xs, rows), *[range(3)] * 3)
    for _, state in finished_calls(replay_of(model, all_solutions=True)):
        figure, pairs = drawn(state), pairs_in(state)
        _, headings, *lines = text_rows(figure)
        meanings = {sample[0].style: name for name, sample in legend(figure).items()}
        earlier = [state.before_node.get(x, domain) for x, domain in enumerate(state.domains)]
        strikes = [
            (a, b) for a, b, style in reading.lines_of(figure) if style.stroke is Role.FAILURE
        ]
        found = []
        for row, line in zip(rows, lines, strict=True):
            cells = [(nearest(headings, x=each.x).text, int(each.text)) for each in line]
            assert cells == list(zip(NAMES, row, strict=False))
            struck = [any(a[1] == w.y and a[0] < w.x < b[0] for a, b in strikes) for w in line]
            assert struck == [cell not in pairs for cell in cells]
            was_live = all(value in domain for value, domain in zip(row, earlier, strict=True))
            fate = "died at this node" if was_live else "died earlier"
            found.append(meanings[behind(figure, line[0])[-1].style])
            assert found[-1].startswith(fate if any(struck) else "live")
        assert all(name.endswith(f": {found.count(name)}") for name in meanings.values())


def test_the_live_arcs_of_an_automaton_are_those_of_the_words_that_it_accepts(replay_of):
    moves = {("p", 0): "p", ("p", 1): "q", ("q", 2): "r", ("q", 0): "p", ("r", 1): "r"}
    model = model_of(lambda xs: cp.regular(xs, moves, "p", ["r"]), *[range(3)] * 4)
    for before, state in finished_calls(replay_of(model, all_solutions=True)):
        figure = drawn(state)
        headings = text_rows(figure)[1]
        texts = reading.shapes(without_legend(figure), Text)
        names = [each for each in texts if each.text in "pqr"]

        def arc(start, end, headings=headings, names=names):
            variable = nearest(headings, x=(start[0] + end[0]) / 2).text
            return variable, nearest(names, y=start[1]).text, nearest(names, y=end[1]).text

        reached, live = {}, {}
        for word in product(*before.domains):
            path, here = {}, "p"
            for name, value in zip(NAMES, word, strict=True):
                source, here = here, moves.get((here, value))
                if here:
                    path[name, source, here] = value
            reached |= path
            live |= path if here == "r" else {}
        entries = "on an accepted path", "dead end", "value removed"
        lines = {entry: lines_of(figure, entry) for entry in entries}
        removed = {
            each for each, value in reached.items() if (each[0], value) not in pairs_in(state)
        }
        assert [{arc(*ends) for ends in lines[entry]} for entry in entries] == [
            set(live),
            set(reached) - set(live) - removed,
            removed,
        ]
        for label in (each for each in texts if each.text.isdigit()):
            (own, *_) = (
                ends
                for entry in (entries[0], entries[2])
                for ends in lines[entry]
                if label.colour is legend(figure)[entry][0].style.stroke
                if abs(
                    math.dist(ends[0], label[:2]) + math.dist(label[:2], ends[1]) - math.dist(*ends)
                )
                < 1e-6
            )
            assert reached[arc(*own)] == int(label.text)
        notes = (each for each in texts if re.match(r"not \d", each.text))
        gone = {
            (nearest(headings, x=n.x).text, int(v))
            for n in notes
            for v in re.findall(r"\d", n.text)
        }
        assert gone == pairs_in(before) - pairs_in(state)
        ((x, y),) = places(explained_by(figure, "accepting"))
        assert nearest(names, y=y).text == "r" and x > headings[-1].x
        dots = [m for m in reading.shapes(figure, Marks) if m.style.fill is Role.CHOICE]
        assert {(m.x[0], m.y[0]) for m in dots} == {
            end for ends in lines[entries[0]] for end in ends
        }


def test_a_clause_colours_its_literals_and_a_watch_moves_off_the_false_one(replay_of):
    m = cp.Model()
    a, b, c, d = (m.bool_var(name) for name in NAMES)
    m.add(a | ~b | c | ~d)
    replay, moved = replay_of(m, all_solutions=True), 0
    literals = ["A", "not B", "C", "not D"]
    for before, state in finished_calls(replay):
        figure, keys = drawn(state), legend(drawn(state))
        labels = [each for each in reading.shapes(figure, Text) if each.text in literals]
        assert [each.text for each in sorted(labels)] == literals
        for label, domain in zip(sorted(labels), state.domains, strict=True):
            truth = str(bool(domain.min) != label.text.startswith("not")).lower()
            truth = truth if domain.size == 1 else "open"
            assert behind(figure, label)[-1].style == keys[truth][0].style
            assert reading.cell_at(figure, behind(figure, label)[-1].box).is_struck == (
                truth == "false"
            )
        rows = (each.row(WatchedLiterals, 0) for each in (before, state))
        old, new = ({literals[at] for at in (row.places if row else (0, 1))} for row in rows)
        marked = {
            name: {nearest(labels, x=x).text for x, _ in places(explained_by(figure, name))}
            for name in keys
            if name.startswith("watch")
        }
        assert marked.pop("watch, until this call", set()) == old - new
        assert list(marked.values()) == [new]
        ends = [[nearest(labels, *end).text for end in arrow[:2]] for arrow in arrows(figure)]
        assert ({tail for tail, _ in ends}, {tip for _, tip in ends}) == (old - new, new - old)
        moved += old != new
    assert moved


def test_a_constraint_with_no_picture_lists_its_domains_and_marks_those_narrowed(replay_of):
    replay, narrowed = replay_of("rostering"), 0
    for state in calls(replay)[:40]:
        figure, step = drawn(state), step_of(state)
        if "Its variables, and the values that they have left:" in words(figure):
            scope = replay.model.constraints[step.constraint].condition.variables
            boxes = reading.boxes_of(figure, "variable")
            assert list(boxes) == [x.index for x in scope]
            for x in scope:
                cell, domain = reading.cell_at(figure, boxes[x.index]), state.domains[x.index]
                assert cell.words == [x.name, replay.names.domain(x.index, domain)]
                has_changed = x.index in {change.variable for change in step.changes}
                assert (Role.CHANGED_SOFT in cell.fills) == (has_changed and bool(domain))
                narrowed += has_changed
    assert narrowed


def test_a_hall_interval_outlines_all_of_its_values(replay_of):
    model = model_of(lambda xs: cp.all_different(xs, "bounds"), [1, 2], [1, 2], range(1, 5))
    figure = drawn(next(state for state in calls(replay_of(model)) if step_of(state).rules))
    boxes = [
        r.box for r in reading.shapes(without_legend(figure), Rect) if r.style.stroke is Role.INK
    ]
    assert [words_at(figure, box)[0] for box in boxes] == ["A", "B", "1", "2"]


@pytest.mark.parametrize(
    ("limit", "verdict"),
    [
        (3, "The others add up to at least 2, so 2·A ≤ 3 - 2 = 1."),
        (40, "The others' bounds narrow no term."),
    ],
)
def test_a_sum_that_fails_or_narrows_nothing_says_why(limit, verdict, replay_of):
    state = calls(replay_of(a_sum((2, 3, 1), "≤", limit)))[0]
    assert words(drawn(state))[-1] == verdict


def test_a_window_with_too_many_gives_the_count_that_is_certain(replay_of):
    model = model_of(lambda xs: cp.sequence(xs, [1], 4, 0, 1), [1], [0, 1], [1], [0])
    model.add(cp.all_different(model.int_vars("spare", 3, range(3))))
    state = next(state for state in calls(replay_of(model)) if state.failure)
    assert "From A to D, at most 1 may be 1, and that count is 2." in words(drawn(state))
