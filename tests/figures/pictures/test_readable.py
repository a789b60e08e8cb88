"""A picture can be read from the screen alone: its numbers are there, and its marks explained."""

import math
from collections import Counter

import pytest

import cpviz as cp
from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import TRIANGLE, Marks, Path, Rect, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.model.hints.pictures import Map, Sites, Tour
from cpviz.replay.navigation.steps import stops
from tests.figures.drawn import words, words_in
from tests.figures.read_back import along, without_legend
from tests.figures.steps import reading


def by(unit, replay):
    return map(replay.at, stops(replay.trace, unit, 0, len(replay.trace.events) - 1))


def on_lines(figure):
    """The texts that are written along lines, each on a blank."""
    blanks = [r.box for r in reading.shapes(figure, Rect) if r.style == Style(Role.PAPER)]
    texts = reading.shapes(figure, Text)
    return [t for t in texts if any(math.dist(t[:2], box.centre) < 0.01 for box in blanks)]


def numbers(figure):
    return [int(t.text) for t in on_lines(figure)]


def test_at_a_failure_queens_that_attack_each_other_are_joined(replay_of):
    state = next(s for s in by("failure", replay_of("queens")) if s.domains[5] == s.domains[7])
    figure = without_legend(draw_view("board", state, ViewOptions()))
    squares = {cell.box.centre: key for key, cell in reading.cells(figure).items()}
    red = [line for line in reading.lines_of(figure) if line[2].stroke == Role.FAILURE]
    # The second is the caption's: q[5] = 4 takes the last value of q[6].
    assert {(squares[a], squares[b]) for a, b, _ in red} == {((5, 4), (7, 4)), ((5, 4), (6, 3))}


def test_a_solved_board_has_no_failed_squares(replay_of):
    state = next(by("solution", replay_of("queens", {"n": 6}, search="bj")))
    rects = reading.shapes(draw_view("board", state, ViewOptions()), Rect)
    assert Role.FAILURE_SOFT not in {rect.style.fill for rect in rects}


def test_a_region_with_one_colour_left_is_pale_until_that_is_chosen(replay_of):
    replay = replay_of("map-colouring")
    state = replay.at(112)
    figure, regions = draw_view("map", state, ViewOptions()), replay.model.picture(Map).variables
    areas = zip(regions, reading.shapes(figure, Path), strict=False)
    pale = {replay.names.variable(x): a.style.fill for x, a in areas if a.style.opacity < 1}
    assert pale == {"Fenwick": Role.BLUE, "Mere": Role.BLUE}
    assert words(figure).count("not chosen") == 2


def test_the_legs_of_a_tour_add_up_to_its_length(replay_of):
    replay = replay_of("tsp", {"cities": 8})
    legs = numbers(draw_view("tour", replay.at(-1), ViewOptions(470, 230)))
    assert (len(legs), sum(legs)) == (8, 264)


def test_a_legs_number_is_nearest_to_its_own_leg(replay_of):
    state = next(by("failure", replay_of("tsp", {"cities": 8})))
    figure, points = (
        draw_view("tour", state, ViewOptions(470, 230)),
        state.replay.model.picture(Tour).points,
    )
    cities = {x: box.centre for x, box in reading.boxes_of(figure, "variable").items()}
    legs = [(x, state.domains[x].min) for x in cities]
    points_on = [(between(cities[a], cities[b], n / 50), a, b) for a, b in legs for n in range(51)]
    written = on_lines(figure)
    assert len(written) == 8
    for number in written:
        _, a, b = min(points_on, key=lambda each: math.dist(each[0], (number.x, number.y)))
        assert int(number.text) == round(math.dist(points[a], points[b]))


@pytest.mark.parametrize("has_costs", [True, False])
def test_a_leg_shows_what_the_model_counts_and_not_the_distance(has_costs, replay_of):
    m = cp.Model()
    successors = m.int_vars("next", 3, range(3))
    m.add(cp.circuit(successors))
    if has_costs:
        m.minimize(sum(2 * cp.element([5, 7, 9], x) for x in successors))
    m.show_tour(successors, [(0, 0), (4, 0), (0, 3)])
    legs = numbers(draw_view("tour", replay_of(m).at(-1), ViewOptions()))
    assert sorted(legs) == ([10, 14, 18] if has_costs else [])


def test_sites_give_all_traffic_and_no_line_runs_through_a_third_site(replay_of):
    replay = replay_of("qap")
    figure, flows = (
        draw_view("sites", replay.at(-1), ViewOptions()),
        replay.model.picture(Sites).flows,
    )
    assert Counter(numbers(figure)) == Counter(flow for *_, flow in flows)
    boxes = reading.boxes_of(figure, "variable").values()
    for line in reading.shapes(figure, Path)[: len(flows)]:
        ends = line.points[0], line.points[-1]
        others = [box for box in boxes if all(math.dist(box.centre, end) > 25 for end in ends)]
        assert len(others) == 10
        assert not any(box.inset(3).contains(*point) for box in others for point in along(line))


def test_sites_show_both_facilities_of_a_clash(replay_of):
    figure = draw_view("sites", replay_of("qap").at(1227), ViewOptions())
    cells = (reading.cell_at(figure, box) for box in reading.boxes_of(figure, "variable").values())
    assert [c.words for c in cells if Role.FAILURE in c.fills] == [["drugs 6"], ["garage 6"]]
    assert "on the same site" in words(figure)


@pytest.mark.parametrize("height", [200, 480])
def test_a_grid_numbers_its_rows_and_columns_and_explains_its_bars(height, replay_of):
    state = replay_of("quasigroup", node_limit=3).at_node(1)
    figure = draw_view("grid", state, ViewOptions(470, height))
    cell = reading.boxes_of(figure, "variable")[7 * 13 + 9]
    headings = [t for t in reading.shapes(figure, Text) if t.colour == Role.MUTED]
    assert [t.text for t in headings if math.isclose(t.x, cell.centre[0])] == ["9"]
    assert [t.text for t in headings if t.anchor == "end" and cell.y < t.y < cell.bottom] == ["7"]
    assert {"share of values left", "given", "narrowed now"} <= set(words(figure))


def test_the_cells_of_an_encoding_are_named_and_its_headings_stand_by_their_strips(replay_of):
    replay = replay_of("at-most-one")
    figure = draw_view("grid", replay.at(-1), ViewOptions())
    boxes = {replay.names.variable(x): b for x, b in reading.boxes_of(figure, "variable").items()}
    assert all(reading.cell_at(figure, box).words == [name] for name, box in boxes.items())
    places = {t.text: (t.x, t.y) for t in reading.shapes(figure, Text)}
    for side in ("row", "column"):
        assert boxes[f"amo.{side}[0]"].inset(-10).contains(*places[f"{side} helpers"])


def test_the_rulers_key_has_the_shape_of_its_marks(replay_of):
    figure = draw_view("ruler", replay_of("golomb").at(-1), ViewOptions())
    *marks, key = reading.shapes(figure, Marks)
    assert key.y[0] > figure.height - figure.legend_height
    assert {(m.outline, m.style.fill) for m in (*marks, key)} == {(TRIANGLE, Role.SOLUTION)}


@pytest.mark.parametrize(
    ("name", "view"), [("tsp", "tour"), ("steel", "bins"), ("golomb", "ruler")]
)
def test_every_colour_of_outline_is_in_the_legend(name, view, replay_of):
    replay, seen = replay_of(name, search="bt", node_limit=30), set()
    for state in map(replay.at, range(min(300, len(replay.trace.events)))):
        figure = draw_view(view, state, ViewOptions(480, 480))
        foot = figure.height - figure.legend_height
        things = [(r.box.y, r.style) for r in reading.shapes(figure, Rect)]
        things += [(m.y[0], m.style) for m in reading.shapes(figure, Marks)]
        drawn = {style.stroke for y, style in things if y < foot and style.line > 1.5} - {None}
        assert drawn <= {style.stroke for y, style in things if y > foot}
        seen |= drawn
    assert Role.FAILURE in seen


def test_the_bins_explain_the_outline_of_what_is_just_packed(replay_of):
    assert "just packed" in words_in("bins", replay_of("steel").at(1123))
