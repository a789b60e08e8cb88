"""The Packing picture, read back in the model's units from its shapes and its axes."""

import random
from itertools import product

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Path, Rect, Text
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.layout.planner import Planner
from cpviz.figures.packing.picture import packings, room
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption, step_of
from cpviz.trace.records import rectangles as notes
from tests.figures.drawn import calls
from tests.figures.legibility import faults
from tests.figures.read_back import legend, states_across
from tests.figures.steps import reading
from tests.random_packings import cells, packing
from tests.support import example, seeds


class Drawn:
    """The picture of a model with one container, all of which is in view."""

    def __init__(self, state, **options):
        self.figure = draw_view("packing", state, ViewOptions(**options))
        (left, right, _), (low, high, _) = packings(state.replay)[0].container
        walls = next(path for path in reading.shapes(self.figure, Path) if len(path.points) == 3)
        (x0, top), (_, y0), (x1, _) = walls.points
        self.at = lambda x, y: (
            left + (x - x0) / (x1 - x0) * (right - left),
            low + (y0 - y) / (y0 - top) * (high - low),
        )
        self._holds = lambda x, y: x0 - 2 <= x <= x1 + 2 and top - 2 <= y <= y0 + 2
        self.words = [each.text for each in reading.shapes(self.figure, Text)]

    def cells(self, **style):
        """The unit squares under the boxes that have this style."""
        found = set()
        for box, own, radius in reading.shapes(self.figure, Rect):
            is_wanted = all(getattr(own, key) == value for key, value in style.items())
            if is_wanted and not radius and self._holds(*box.centre):
                left, low = map(round, self.at(box.x, box.bottom))
                right, high = map(round, self.at(box.right, box.y))
                found |= set(product(range(left, right), range(low, high)))
        return found

    def lines(self, colour):
        paths = (p for p in reading.shapes(self.figure, Path) if p.style.stroke == colour)
        inside = (path for path in paths if self._holds(*path.points[0]))
        return [[self.at(*point) for point in path.points] for path in inside]


def block(xs, ys):
    return set(product(range(*xs), range(*ys)))


def ways_to_lie(rectangle, domains):
    scope = [x.index for part in (*rectangle.origin, *rectangle.size) for x in part.variables]
    rows = product(*(domains[x] for x in scope))
    return [cells(rectangle, dict(zip(scope, row, strict=True))) for row in rows]


def thirty():
    m, rng = cp.Model(), random.Random(3)
    widths, heights = ([rng.randint(2, 6) for _ in range(30)] for _ in "wh")
    xs = [m.int_var(f"x[{i}]", range(25 - width)) for i, width in enumerate(widths)]
    ys = m.int_vars("y", 30, range(sum(heights)))
    m.add(cp.no_overlap_2d(xs, ys, widths, heights))
    m.minimize(cp.makespan(ys, heights), name="height")
    for i, x in enumerate(xs):
        # Four columns, so that the first solution needs no backtracking.
        m.add(x == 6 * (i % 4))
    return m


def floors():
    m = cp.Model()
    for floor in range(5):
        xs, ys = (m.int_vars(f"{axis}{floor}", 2, range(3)) for axis in "xy")
        names = [f"{thing} on floor {floor}" for thing in ("wardrobe", "bed")]
        m.add(cp.no_overlap_2d(xs, ys, [2, 2], [3, 3], names=names), name=f"floor {floor}")
    return m


def test_cores_ranges_and_overlaps_are_those_of_the_domains(replay_of):
    seen = set()
    for model in (example("strip-packing"), *map(packing, seeds(20, "packing picture"))):
        replay = replay_of(model, node_limit=6)
        rectangles = packings(replay)[0].rectangles
        for position in stops(replay.trace, "call", 0, len(replay.trace.events)):
            state = replay.at(position)
            drawn, rules = Drawn(state), step_of(state).rules
            assert not faults(drawn.figure)
            ways = [ways_to_lie(each, state.domains) for each in rectangles]
            cores = [set.intersection(*own) for own in ways]
            for place, (own, core) in enumerate(zip(ways, cores, strict=True)):
                assert drawn.cells(fill=series(place), stroke=Role.ON_SERIES) == core
                if all(own) and len(own) > 1 and len(rectangles) <= 6:
                    assert drawn.cells(stroke=series(place)) == set.union(*own)
                    seen.add("range")
            twice = {cell for cell in set.union(*cores) if sum(cell in core for core in cores) > 1}
            assert drawn.cells(fill=Role.FAILURE) >= twice
            if not rules:
                assert drawn.cells(fill=Role.FAILURE) == twice
                continue
            _check_marks(drawn, rules[0], ways)
            seen.add(type(rules[0]))
    assert seen == {"range", *notes.RectangleRule.__subclasses__()}


def _check_marks(drawn, rule, ways):
    blocker, in_the_way = rule.blocker, drawn.cells(stroke=Role.INK)
    assert in_the_way >= set(product(blocker.x.core, blocker.y.core))
    if isinstance(rule, notes.RectanglesOverlap):
        red = drawn.cells(fill=Role.FAILURE)
        assert red & set.union(*ways[rule.subject.place]) & set.union(*ways[blocker.place])
    if isinstance(rule, notes.RectanglePush | notes.SizeLimit):
        assert drawn.cells(stroke=Role.CHANGED, dashed=True) & in_the_way
        assert f"{rule.bound - rule.old_bound:+}" in drawn.words


def test_the_first_step_of_the_example_is_a_push_by_a_core(replay_of):
    state = calls(replay_of("strip-packing"))[0]
    drawn = Drawn(state)
    assert "B is pushed up by 4" in caption(state)
    assert drawn.cells(stroke=Role.INK) == block((1, 4), (2, 4))
    assert drawn.cells(stroke=Role.CHANGED, dashed=True) == block((0, 3), (0, 3))
    assert drawn.cells(stroke=Role.CHANGED, dashed=False) == block((0, 3), (4, 7))
    (((x, start), (same_x, neck)),) = drawn.lines(Role.CHANGED)
    assert (x, same_x, start, neck) == pytest.approx((1.5, 1.5, 1.5, 5.3), abs=0.2)
    assert {"A", "B", "+4", "B: 3×3"} <= set(drawn.words)
    assert {"in the way", "push", "ruled out"} <= set(legend(drawn.figure))


def test_a_push_by_another_constraint_has_an_arrow_and_shades_what_is_lost(replay_of):
    m = cp.Model()
    x = m.int_var("x[1]", range(6))
    m.add(x >= 2)
    m.add(cp.no_overlap_2d([x, 0], [0, 2], [2, 1], [2, 1]))
    drawn = Drawn(calls(replay_of(m))[0])
    assert drawn.cells(fill=Role.CHANGED) == block((0, 2), (0, 2))
    (((start, _), (neck, _)),) = drawn.lines(Role.CHANGED)
    assert (start, neck) == pytest.approx((0, 1.9), abs=0.1)
    assert "1: +2" in drawn.words


def test_the_bound_is_a_line_from_the_step_that_sets_it(replay_of):
    replay, bounds = replay_of("strip-packing"), set()
    for position in list(stops(replay.trace, "node", 0, len(replay.trace.events)))[:-1]:
        state = replay.at(position)
        drawn = Drawn(state)
        heights = [round(y) for (_, y), _ in drawn.lines(Role.BOUND)]
        assert heights == ([] if state.bound is None else [state.bound])
        assert (f"bound: height ≤ {state.bound}" in drawn.words) == bool(heights)
        bounds.add(state.bound)
    assert bounds == {None, 8, 6}


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (thirty, {"node_limit": 40}),
        (floors, {}),
        (lambda: example("strip-packing"), {}),
        (lambda: example("strip-packing"), {"search": "fc", "node_limit": 30}),
        (lambda: example("strip-packing"), {"search": "tabu", "node_limit": 10}),
    ],
)
def test_it_is_legible_from_its_least_size_up(model, options, replay_of):
    replay = replay_of(model(), **options)
    for state, size in product(states_across(replay, 12), room(replay)):
        assert not faults(draw_view("packing", state, ViewOptions(*size)))


def test_each_of_thirty_rectangles_has_its_name_and_the_pointer_shows_a_range(replay_of):
    replay = replay_of(thirty(), node_limit=40)
    assert replay.trace.summary.stats.solutions
    figure = draw_view("packing", replay.at(-1), ViewOptions())
    names = [t.text for t in reading.shapes(figure, Text) if t.colour == Role.ON_SERIES]
    assert sorted(map(int, names)) == list(range(30))

    def ranges(**options):
        rects = reading.shapes(draw_view("packing", replay.at(0), ViewOptions(**options)), Rect)
        return [rect for rect in rects if rect.style.stroke == series(17)]

    assert (len(ranges()), len(ranges(lit=Subject("variable", 17)))) == (0, 1)


def test_of_many_containers_the_one_at_work_is_shown(replay_of):
    for state in calls(replay_of(floors())):
        if state.constraint is not None:
            texts = reading.shapes(draw_view("packing", state, ViewOptions()), Text)
            assert f"{state.constraint + 1} of 5: floor {state.constraint}" in [
                t.text for t in texts
            ]


def berths(cranes):
    """Ships lie along a quay for a time. Each needs a crane, or as much as it is long."""
    m, stays, lengths = cp.Model(), [2, 3, 2], [2, 2, 3]
    starts, places = m.int_vars("start", 3, range(8)), m.int_vars("place", 3, range(3))
    m.add(cp.no_overlap_2d(starts, places, stays, lengths))
    m.add(cp.cumulative(starts, stays, [1, 1, 1] if cranes else lengths, 1 if cranes else 5))
    m.add(cp.cumulative(places, lengths, stays, 10))
    return m


def test_redundant_cumulatives_make_no_schedule_and_a_true_one_keeps_its_chart(replay_of):
    redundant, schedule = replay_of(berths(cranes=False)), replay_of(berths(cranes=True))
    assert "gantt" not in views_of(redundant)
    assert [task.name for task in schedule.schedule.tasks] == [f"start[{i}]" for i in range(3)]
    for replay in (redundant, schedule):
        assert Planner(replay).ranked[0] == "packing"
        for state, view in product(calls(replay), {"packing", "gantt"} & set(views_of(replay))):
            assert draw_view(view, state, ViewOptions(500, 300)).shapes


@pytest.mark.parametrize("top", ["makespan", "variable", "maximum", "number", "of one"])
def test_the_container_is_found_however_it_is_stated(top, replay_of):
    m = cp.Model()
    xs, ys = m.int_vars("x", 2, range(1, 20)), m.int_vars("y", 2, range(9))
    side, ends = m.int_var("top", range(8)), [ys[0] + 2, ys[1] + 3]
    m.add(cp.no_overlap_2d(xs, ys, [2, 2], [2, 3]))
    m.add((xs[0] + 2 <= 6) & (xs[1] < 4))
    if top == "makespan":
        m.minimize(side := cp.maximum(ends))
    elif top == "maximum":
        m.add(side == cp.maximum(ends))
    else:
        for end in ends[: 1 if top == "of one" else 2]:
            m.add((7 if top == "number" else side) >= end)
    across, up = packings(replay_of(m, node_limit=1))[0].container
    assert across == (1, 6, None)
    assert up.high == (11 if top in ("makespan", "of one") else 7)
    assert str(up.side) == str(None if top in ("number", "of one") else side)
