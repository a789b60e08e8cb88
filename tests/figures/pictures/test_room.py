"""Every picture can be read in the room that it asks for, and stays true when it is folded."""

import random
from functools import cache

import pytest

import cpviz as cp
from cpviz.export.pictures.svg import to_svg
from cpviz.figures.consistency import network, relations
from cpviz.figures.core.geometry import between
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Text
from cpviz.figures.core.theme import THEMES, Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.lp import polygon, relaxation
from cpviz.figures.pictures import bins, board, grid, knapsack, ruler, sites, tour
from cpviz.figures.pictures import map as map_
from cpviz.figures.state import graph
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.meaning.search import NodeBranches
from cpviz.replay.presenters import step_of
from cpviz.trace.records import work
from tests.figures.drawn import calls, words
from tests.figures.legibility import faults, ink
from tests.figures.read_back import behind, legend, places, states_across, without_legend
from tests.figures.steps import reading
from tests.support import example, record, seeds

VIEWS = {
    module.__name__.rpartition(".")[2]: module
    for module in (
        *(bins, board, grid, knapsack, map_, ruler, sites, tour),
        *(network, relations, polygon, relaxation, graph),
    )
}


def crowded():
    """Far more places, sites, items and regions than a small picture has room to label."""
    m, rng, count = cp.Model(), random.Random(1), 70
    xs = m.int_vars("warehouse", count, range(count))
    m.add(xs[0] != xs[1])
    points = [(rng.random(), rng.random()) for _ in xs]
    m.show_tour(xs, points)
    m.show_sites(xs, points, [[int(b == a + 1) for b in range(count)] for a in range(count)])
    m.show_bins(xs, [rng.randint(1, 900) for _ in xs])
    m.show_ruler(xs[:20])
    squares = (
        [(i % 10 + dx, i // 10 + dy) for dx, dy in ((0, 0), (1, 0), (1, 1), (0, 1))]
        for i in range(count)
    )
    m.show_map(dict(zip(xs, squares, strict=True)))
    return m


# An example and its parameters, the options, and the views to look at.
RUNS = {
    "queens": ("queens", {"n": 6}, {}, "board graph"),
    "jumps": ("queens", {"n": 8}, {"search": "bj"}, "board"),
    "moves": ("stuck", {}, {}, "board"),
    "many queens": ("queens", {"n": 30}, {"search": "bt"}, "board"),
    "map": ("map-colouring", {}, {}, "map graph"),
    "culprits": ("map-colouring", {}, {"search": "cbj"}, "map"),
    "sudoku": ("sudoku", {}, {}, "grid"),
    "quasigroup": ("quasigroup", {}, {"node_limit": 3}, "grid"),
    "roster": ("rostering", {}, {}, "grid graph"),
    "teams": ("teams", {}, {"node_limit": 5}, "grid"),
    "encoding": ("at-most-one", {}, {}, "grid"),
    "tour": ("tsp", {"cities": 8}, {}, "tour"),
    "sites": ("qap", {}, {"search": "bt"}, "sites"),
    "bins": ("steel", {}, {"node_limit": 10}, "bins"),
    "ruler": ("golomb", {}, {"search": "bt"}, "ruler"),
    "knapsack": ("knapsack", {}, {}, "knapsack"),
    "items": ("knapsack", {}, {"search": "fc"}, "knapsack"),
    "arcs": ("ordered", {}, {}, "network"),
    "same pair": ("same-pair", {}, {}, "network"),
    "triangle": ("triangle", {}, {}, "network relations"),
    "pairs": ("ordered", {}, {"search": "pc4"}, "network relations"),
    "words": ("map-colouring", {}, {"search": "pc2"}, "network relations"),
    "large network": ("queens", {"n": 12}, {"search": "ac3"}, "network"),
    "lp": ("production", {}, {}, "polygon relaxation"),
    "crowded": (crowded, {}, {"search": "bt", "node_limit": 75}, "tour sites bins ruler map graph"),
}
each_picture = pytest.mark.parametrize(
    ("run", "view"), [(run, view) for run, (*_, views) in RUNS.items() for view in views.split()]
)


@pytest.fixture(scope="module")
def replays(tmp_path_factory):
    @cache
    def replay(run, **changes):
        source, parameters, options, _ = RUNS[run]
        model = source() if callable(source) else example(source, **parameters)
        path = tmp_path_factory.mktemp("room") / "run"
        return record(model, path, **{"node_limit": 60} | options | changes)

    return replay


def at_least(view, state):
    return VIEWS[view].draw(state, ViewOptions(*VIEWS[view].room(state.replay).least))


@each_picture
def test_a_picture_can_be_read_from_its_least_size_up(run, view, replays):
    replay = replays(run)
    least, wanted = VIEWS[view].room(replay)
    assert Size(440, 280).holds(least) and wanted.holds(least)
    for rng in map(random.Random, seeds(4, f"{run} {view}")):
        state = replay.at(rng.randrange(len(replay.trace.events)))
        some = Size(least.width + rng.randrange(300), least.height + rng.randrange(200))
        far = rng.choice([Size(900, 850), Size(1000, least.height), Size(least.width, 800)])
        for size in (least, wanted, some, far):
            assert faults(VIEWS[view].draw(state, ViewOptions(*size))) == [], (state.position, size)
        tiny = VIEWS[view].draw(state, ViewOptions(rng.randint(1, 200), rng.randint(1, 120)))
        assert all(label.size >= 12 for label in reading.shapes(tiny, Text))


@pytest.mark.parametrize("run", ["jumps", "moves", "culprits", "tour", "sites", "ruler", "items"])
def test_a_picture_does_not_depend_on_what_comes_later(run, replays):
    short, long = replays(run, node_limit=3), replays(run)
    assert len(short.trace.events) < len(long.trace.events)
    view, options = VIEWS[RUNS[run][-1]], ViewOptions(500, 400, spoilers=False)
    # The last few events end the shorter run.
    for state in states_across(short, 8)[:-2]:
        one, other = (view.draw(each, options) for each in (state, long.at(state.position)))
        assert to_svg(one, THEMES["light"]) == to_svg(other, THEMES["light"])


@pytest.mark.parametrize("run", ["jumps", "roster", "tour", "arcs"])
def test_a_picture_stays_still_while_its_legend_changes(run, replays):
    view, boxes, keys = VIEWS[RUNS[run][-1].split()[0]], set(), set()
    for state in states_across(replays(run), 25):
        figure = view.draw(state, ViewOptions(400, 460))
        boxes.add(frozenset(reading.boxes_of(figure, "variable").items()))
        keys.add(tuple(legend(figure)))
    assert len(boxes) == 1 < len(keys)


def test_a_small_sudoku_gives_its_candidates_as_dots_or_lists_or_what_it_has_lost(replays):
    forms = set()
    for state in calls(replays("sudoku"))[:40:4]:
        figure, step = without_legend(at_least("grid", state)), step_of(state)
        changes = step.pruned if isinstance(step, NodeBranches) else step.changes
        lost, dots = {x: set(old) - set(new) for x, old, new in changes}, places(figure)
        for x, box in reading.boxes_of(figure, "variable").items():
            said = "".join(t.text for t in sorted(reading.texts_in(figure, box), key=lambda t: t.y))
            if said.startswith("≠"):
                assert set(map(int, said[1:].split(","))) == lost[x]
            elif said:
                assert list(map(int, said.split(","))) == list(state.domains[x])
            else:
                own = ((a - box.x, b - box.y) for a, b in dots if box.contains(a, b))
                shown = [1 + int(3 * a / box.width) + 3 * int(3 * b / box.height) for a, b in own]
                assert shown == list(state.domains[x])
            forms.add(
                "lost" if "≠" in said else "list" if "," in said else "value" if said else "dots"
            )
    assert forms == {"lost", "list", "value", "dots"}


def test_a_sudoku_writes_out_every_candidate_in_the_room_that_it_wants(replays):
    state = replays("sudoku").at(0)
    figure = grid.draw(state, ViewOptions(*grid.room(state.replay).wanted))
    for x, box in reading.boxes_of(figure, "variable").items():
        assert sorted(int(t.text) for t in reading.texts_in(figure, box)) == list(state.domains[x])


def test_a_small_map_still_names_every_region_and_shows_its_colours(replays):
    state = replays("map").at(0)
    figure, variables = at_least("map", state), state.replay.model.variables
    assert {x.name for x in variables} <= set(words(figure))
    assert set(reading.cells(figure)) == {(x.index, v) for x in variables for v in x.domain}


def test_no_line_runs_through_the_name_of_an_attacker(replays):
    crossed = 0
    for state in states_across(replays("jumps"), 150):
        figure = without_legend(board.draw(state, ViewOptions()))
        lines = [(a, b) for a, b, style in reading.lines_of(figure) if style.line >= 2.5]
        points = [between(a, b, n / 100) for a, b in lines for n in range(101)]
        for note in (t for t in reading.shapes(figure, Text) if t.anchor == "middle"):
            if any(ink(note).contains(*point) for point in points):
                assert behind(figure, note)[-1].style.fill is Role.PAPER
                crossed += 1
    assert crossed


def test_a_network_without_room_shows_the_variables_of_the_arc_and_says_so(replays):
    seen = 0
    for state in states_across(replays("large network"), 10):
        while not isinstance(step := step_of(state), WorkEnds):
            state = state.replay.at(state.position + 1)
        if isinstance(unit := step.work, work.ArcRevised):
            figure = at_least("network", state)
            assert set(reading.cells(figure)) == {
                (x, v) for x in (unit.x, unit.y) for v in range(12)
            }
            assert "There is room for only 2 of the 12 variables." in words(figure)
            seen += 1
    assert seen


def test_facilities_with_no_room_on_their_site_are_counted(replays):
    state = replays("sites", search="gt").at_node(12)
    assert [domain.min for domain in state.domains[:12] if domain.size == 1] == [0] * 12
    assert {"entry 0", "11 more"} <= set(words(at_least("sites", state)))


def test_a_legend_at_the_side_keeps_the_marks_of_the_step_when_it_is_short_of_room(replays):
    state = next(
        s
        for s in states_across(replays("lp"), 40)
        if "to be cut out" in words(polygon.draw(s, ViewOptions()))
    )
    figure = polygon.draw(state, ViewOptions(600, 70))
    column = [t for t in reading.shapes(figure, Text) if t.x > 470]
    assert [t.text for t in column] == ["same profit", "LP optimum", "to be cut out"]
    assert all(t.size == 12 for t in column) and not figure.legend_height
