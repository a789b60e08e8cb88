"""Each thing in a picture stands where its labels say, and carries its own number."""

import math
from collections import Counter
from itertools import combinations

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import Marks, Path, Rect, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.model.hints.pictures import Bins, Map, Ruler, Sites, Tour
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeBranches, NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import pheromones
from cpviz.trace.records.events import MoveMade
from cpviz.trace.records.notes import Subtour
from tests.figures.drawn import calls
from tests.figures.read_back import (
    along,
    arrows,
    behind,
    events_of,
    explained_by,
    legend,
    lines_in,
    nearest,
    places,
    scale,
    states_across,
    text_rows,
    without_legend,
    words_at,
)
from tests.figures.steps import reading


def drawn(view, state, **options):
    return draw_view(view, state, ViewOptions(**{"width": 900, "height": 1000} | options))


def texts(figure):
    return reading.shapes(without_legend(figure), Text)


def fixed(state, variables):
    return {x: state.domains[x].min for x in variables if state.domains[x].size == 1}


def after_moves(replay):
    """Each state at the end of a local search's move, with the values before it and after it."""
    states = [replay.at(move.position) for move in events_of(replay, MoveMade)]
    values = [[domain.min for domain in state.domains] for state in states]
    return list(zip(states[1:], values, values[1:], strict=False))


def assert_to_scale(drawn_at, points):
    """They keep their order from left to right, and from the bottom up."""
    for (a, p), (b, q) in combinations(zip(drawn_at, points, strict=True), 2):
        assert (round(a[0] - b[0], 6) < 0, round(a[1] - b[1], 6) > 0) == (p[0] < q[0], p[1] < q[1])


class Board:
    def __init__(self, state):
        self.figure = without_legend(drawn("board", state))
        self.columns = text_rows(self.figure)[0]
        self.rows = [words for words in texts(self.figure) if words.anchor == "end"]

    def square(self, point):
        return nearest(self.rows, y=point[1]).text, int(nearest(self.columns, x=point[0]).text)


def test_a_square_of_the_board_is_in_the_row_and_column_that_name_it(replay_of):
    replay = replay_of("queens", {"n": 5}, search="bt")
    for state in states_across(replay, 12):
        board, name = Board(state), replay.names.variable
        for (x, value), cell in reading.cells(board.figure).items():
            assert board.square(cell.box.centre) == (name(x), value)
        crowns = [marks for marks in reading.shapes(board.figure, Marks) if marks.outline]
        assert all((crown.style.fill is Role.SOLUTION) == state.is_solution for crown in crowns)
        red = {words.text for words in board.rows if words.colour is Role.FAILURE}
        frames = [
            r.box for r in reading.shapes(board.figure, Rect) if r.style.stroke is Role.FAILURE
        ]
        assert red == {board.square(frame.centre)[0] for frame in frames}


def test_a_queens_move_points_to_its_new_square_and_each_attack_is_joined(replay_of):
    replay = replay_of("stuck", search="tabu", node_limit=6)
    name = replay.names.variable
    for state, before, after in after_moves(replay):
        board = Board(state)
        moved = [x for x, value in enumerate(after) if value != before[x]]
        paths = [(tail, between(tail, tip, 1.001)) for tail, tip, _ in arrows(board.figure)]
        assert [tuple(map(board.square, path)) for path in paths] == [
            ((name(x), before[x]), (name(x), after[x])) for x in moved
        ]
        attacks = {
            frozenset(map(board.square, line)) for line in lines_in(board.figure, Role.FAILURE)
        }
        assert attacks == {
            frozenset({(name(x), a), (name(y), b)})
            for (x, a), (y, b) in combinations(enumerate(after), 2)
            if abs(a - b) in (0, y - x)
        }


def meaning_of_a_cell(state, x):
    domain, step = state.domains[x], step_of(state)
    changes = step.pruned if isinstance(step, NodeBranches) else step.changes
    before = next((change.before for change in changes if change.variable == x), domain)
    if not domain:
        return "no value left"
    if state.is_solution:
        return None
    if before != domain:
        return "restored" if before.size < domain.size else "narrowed now"
    if x in state.before_node:
        return "narrowed at this node"
    return "fixed" if domain.size == 1 else None


def test_a_cell_of_a_roster_stands_under_its_day_and_beside_its_nurse(replay_of):
    replay = replay_of("rostering")
    for state in states_across(replay, 8):
        figure = drawn("grid", state)
        days, keys = text_rows(figure)[0], legend(figure)
        nurses = [words for words in texts(figure) if words.anchor == "end"]
        meanings = {sample[0].style.fill: name for name, sample in keys.items()}
        for x, box in reading.boxes_of(figure, "variable").items():
            across, down = box.centre
            name = f"{nearest(nurses, y=down).text} {nearest(days, x=across).text}"
            assert name == replay.names.variable(x)
            (fill,) = reading.cell_at(figure, box).fills
            assert meanings.get(fill) == meaning_of_a_cell(state, x)


def test_a_cells_bar_is_as_long_as_its_share_of_values(replay_of):
    m = cp.Model()
    cells = m.int_vars("x", 3, range(20))
    m.add((cells[1] < 15) & (cells[2] < 5))
    m.show_grid([cells])
    figure = drawn("grid", replay_of(m).at_node(0))
    bars = [end[0] - start[0] for start, end in lines_in(without_legend(figure), Role.EDGE)]
    assert [20 * bar / bars[0] for bar in bars] == pytest.approx([20, 15, 5])


def test_a_sudoku_tells_what_is_given_and_rules_off_its_blocks(replay_of):
    replay = replay_of("sudoku")
    figure = drawn("grid", replay.at(0))
    boxes, given = reading.boxes_of(figure, "variable"), legend(figure)["given"][0].style.fill
    shaded = {x for x, box in boxes.items() if given in reading.cell_at(figure, box).fills}
    assert shaded == {x.index for x in replay.model.variables if x.domain.size == 1}
    lines = lines_in(without_legend(figure), Role.MUTED)
    for axis in (0, 1):
        centres = {box.centre[axis] for box in boxes.values()}
        borders = [a[axis] for a, b in lines if a[axis] == b[axis]]
        assert [sum(at < border for at in centres) for border in borders] == [0, 3, 6, 9]


def is_within(point, corners):
    """By how often a ray to the right crosses the outline."""
    (x, y), sides = point, zip(corners, [*corners[1:], corners[0]], strict=True)
    crossings = (a + (y - b) * (c - a) / (d - b) for (a, b), (c, d) in sides if (b > y) != (d > y))
    return sum(at > x for at in crossings) % 2 == 1


def test_a_region_has_its_name_its_shape_and_the_colour_that_is_written_on_it(replay_of):
    replay = replay_of("map-colouring")
    hint = replay.model.picture(Map)
    for state in [*states_across(replay, 8), replay.at(-1)]:
        figure = drawn("map", state)
        areas = [path for path in reading.shapes(figure, Path) if path.style.fill]
        for x, corners in zip(hint.variables, hint.outlines, strict=True):
            (name,) = (words for words in texts(figure) if words.text == replay.names.variable(x))
            (area,) = (area for area in areas if is_within((name.x, name.y), area.points))
            assert_to_scale(area.points, corners)
            if state.is_assigned(x):
                colour = replay.names.value(x, state.domains[x].min)
                assert (area.style.fill.value, area.style.opacity) == (colour, 1)
                assert nearest([w for w in texts(figure) if w.y > name.y], *name[:2]).text == colour
            elif area.style.opacity == 1:
                assert area.style.fill is (Role.SHADE if state.domains[x] else Role.FAILURE_SOFT)
        for spot in (spot for spot in figure.spots if spot.value is not None):
            x, value = spot.subject.number, spot.value
            if value in state.domains[x]:
                colour = replay.names.value(x, value)
                assert reading.marks_in(figure, spot.box)[-1].style.fill.value == colour
                assert words_at(figure, spot.box)[0] == colour[0].upper()


def test_items_are_stacked_to_scale_in_the_bins_that_their_variables_name(replay_of):
    replay = replay_of("steel", node_limit=20)
    hint = replay.model.picture(Bins)
    for state in [*states_across(replay, 10), replay.at(-1)]:
        figure = drawn("bins", state)
        height = scale([words for words in texts(figure) if words.anchor == "end"], "y")
        numbers = [w for w in texts(figure) if w.colour is Role.MUTED and w.anchor == "middle"]

        def place(box, numbers=numbers, height=height):
            return int(nearest(numbers, x=box.centre[0]).text), height(box.bottom), height(box.y)

        boxes, loads, colours = reading.boxes_of(figure, "variable"), Counter(), set()
        for x, size, group in zip(hint.variables, hint.sizes, hint.groups, strict=True):
            cell, domain = reading.cell_at(figure, boxes[x]), state.domains[x]
            assert cell.words == [str(size)]
            tip = figure.spot_at(*cell.box.centre).tip()
            assert tip == f"{replay.names.variable(x)} has size {size}."
            assert (Role.FAILURE in cell.fills) == (not domain)
            if domain:
                colours.add((group, cell.styles[-1].fill))
            if domain.size == 1:
                assert place(cell.box) == (domain.min, loads[domain.min], loads[domain.min] + size)
                loads[domain.min] += size
            else:
                (waiting,) = (words for words in texts(figure) if words.text == "to pack")
                assert cell.box.y < waiting.y < cell.box.bottom
        assert len(colours) == len(dict(colours)) == len({fill for _, fill in colours})
        unused = [place(rect.box) for rect in explained_by(figure, "room left unused").shapes]
        assert unused == [
            (number, load, min(c for c in hint.capacities if c > load))
            for number, load in sorted(loads.items())
            if load < max(hint.capacities) and load not in hint.capacities
        ]


def test_a_ruler_gives_each_distance_between_its_marks_and_repeats_are_red(replay_of):
    replay, repeats = replay_of("golomb", {"marks": 4}, search="bt", node_limit=60), 0
    for state in [*states_across(replay, 25), replay.at(-1)]:
        figure, marks = drawn("ruler", state), fixed(state, replay.model.picture(Ruler).variables)
        at = scale(text_rows(figure)[0], "x")
        assert [at(x) for x, _ in places(without_legend(figure))] == list(marks.values())
        assert {
            x: at(b.centre[0]) for x, b in reading.boxes_of(figure, "variable").items()
        } == marks
        for (x, value), cell in reading.cells(figure).items():
            assert at(cell.box.centre[0]) == value
            if Role.CHOICE_SOFT in cell.fills:
                assert f"possible for {replay.names.variable(x)}" in legend(figure)
        pairs = list(combinations(sorted(marks.values()), 2))
        lengths, spans = Counter(b - a for a, b in pairs), []
        for entry in legend(figure).keys() & {"distance", "same distance twice"}:
            for start, end, _ in reading.lines_of(explained_by(figure, entry)):
                length = at(end[0]) - at(start[0])
                assert int(nearest(texts(figure), *between(start, end, 0.5)).text) == length
                assert (entry == "same distance twice") == (lengths[length] > 1)
                spans.append((at(start[0]), at(end[0])))
        assert sorted(spans) == sorted(pairs)
        repeats += len(lengths) < len(pairs)
    assert repeats


def offices():
    m = cp.Model()
    teams = [m.int_var(name, range(5)) for name in ("art", "law", "maths", "music")]
    m.add(cp.all_different(teams))
    m.add(teams[0] > teams[2])
    flows = [[0, 7, 0, 2], [0, 0, 5, 0], [0, 0, 0, 9], [0, 0, 0, 0]]
    m.show_sites(teams, [(0, 0), (9, 1), (11, 7), (4, 11), (-2, 6)], flows)
    return m


def test_a_facility_stands_on_its_site_and_its_traffic_leads_to_its_partners(replay_of):
    replay = replay_of(offices())
    hint = replay.model.picture(Sites)
    for state in [*calls(replay), replay.at(-1)]:
        figure, site_of = drawn("sites", state), fixed(state, hint.variables)
        # The numbers on the lines have a blank behind them.
        labels = [w for w in texts(figure) if behind(figure, w)[-1].style != Style(Role.PAPER)]
        by_site = {int(words.text.split()[-1]): words for words in labels}
        assert_to_scale([by_site[site][:2] for site in range(5)], hint.points)
        names = {x: f"{replay.names.variable(x)} {site}" for x, site in site_of.items()}
        free = {str(site) for site in range(5) if site not in site_of.values()}
        assert {words.text for words in labels} == {*names.values(), *free}
        assert {
            words_at(figure, r.box)[0] for r in explained_by(figure, "free site").shapes
        } == free
        for x, box in reading.boxes_of(figure, "variable").items():
            assert figure.spot_at(*box.centre).tip() == names[x].replace(" ", " = ")
            assert reading.cell_at(figure, box).fills == {
                legend(figure)["placed, and its site"][0].style.fill
            }
        lines, traffic = explained_by(figure, "traffic").shapes, {}
        for number in (words for words in texts(figure) if words not in labels):
            line = min(lines, key=lambda n, at=number[:2]: min(math.dist(p, at) for p in along(n)))
            ends = frozenset(nearest(labels, *line.points[end]).text for end in (0, -1))
            traffic[ends] = int(number.text), line.style.line
        assert len(lines) == len(traffic)
        assert {ends: flow for ends, (flow, _) in traffic.items()} == {
            frozenset({names[a], names[b]}): flow
            for a, b, flow in hint.flows
            if {a, b} <= set(names)
        }
        assert sorted(traffic.values()) == sorted(traffic.values(), key=lambda each: each[1])


class Trip:
    def __init__(self, state, view="tour", **options):
        self.figure = drawn(view, state, **options)
        circles = places(without_legend(self.figure))
        self.cities = [words for words in texts(self.figure) if words[:2] in circles]

    def leg(self, *ends):
        return tuple(int(nearest(self.cities, *end).text) for end in ends)

    def _colour(self, entry):
        keys = legend(self.figure)
        return keys[entry][0].style.stroke if entry in keys else None

    def legs(self, entry):
        """The arrows of this entry of the legend."""
        found = arrows(self.figure)
        return {self.leg(a, b) for a, b, style in found if style.stroke is self._colour(entry)}

    def lines(self, entry):
        drawn = reading.lines_of(without_legend(self.figure))
        return {self.leg(a, b): s.line for a, b, s in drawn if s.stroke is self._colour(entry)}


def test_a_leg_points_from_a_city_to_its_successor(replay_of):
    replay = replay_of("tsp", {"cities": 6})
    hint = replay.model.picture(Tour)
    for state in [*states_across(replay, 14), replay.at(-1)]:
        trip, legs = Trip(state), set(fixed(state, hint.variables).items())
        assert [words.text for words in trip.cities] == list(map(str, range(6)))
        assert_to_scale([words[:2] for words in trip.cities], hint.points)
        for x, city in enumerate(trip.cities):
            domain = replay.names.domain(x, state.domains[x])
            assert trip.figure.spot_at(city.x, city.y).tip() == f"next[{x}]: {domain}"
        circles = reading.shapes(without_legend(trip.figure), Marks)
        red = [trip.leg((m.x[0], m.y[0]))[0] for m in circles if m.style.fill is Role.FAILURE]
        assert red == [x for x in hint.variables if not state.domains[x]]
        if state.is_solution:
            assert trip.legs("leg of the solution") == legs
            continue
        new = {(x, end) for x, end in legs if x in state.before_node}
        assert (trip.legs("at this node"), trip.legs("fixed")) == (new, legs - new)
        every = {(x, end) for x in hint.variables for end in state.domains[x]}
        assert set(trip.lines("possible")) == every - legs


@pytest.mark.parametrize("view", ["tour", "inside"])
def test_the_leg_that_closes_a_subtour_is_the_one_that_is_removed(view, replay_of):
    states = [s for s in calls(replay_of("tsp", {"cities": 6})) if step_of(s).rules]
    states = [s for s in states if isinstance(step_of(s).rules[0], Subtour) and all(s.domains)]
    assert states
    for state in states[:6]:
        closing = Trip(state, view).legs("closes a subtour")
        assert closing
        for last, first in closing:
            assert first in step_of(state).before(last) and first not in state.domains[last]


def test_a_move_marks_the_legs_that_are_new_and_not_those_that_are_only_reversed(replay_of):
    replay = replay_of("tsp", {"cities": 7}, search="tabu", node_limit=6)
    for state, before, after in after_moves(replay):
        trip, legs = Trip(state), set(enumerate(after))
        new = {(a, b) for a, b in legs if before[a] != b and before[b] != a}
        drawn = trip.legs("new in this move"), trip.legs("leg")
        assert drawn == (new, legs - new)


def test_a_leg_is_the_wider_the_more_pheromone_it_has(replay_of):
    replay = replay_of("tsp", {"cities": 12}, search="aco", node_limit=80)
    state = replay.at(events_of(replay, MoveMade)[-1].position)
    (usual, levels), widths = pheromones(state), Trip(state).lines("pheromone")
    assert set(widths) == {leg for leg, level in levels.items() if level > usual + 0.02} != set()
    assert len(set(widths.values())) > 1
    assert all(widths[a] <= widths[b] for a in widths for b in widths if levels[a] < levels[b])


def test_a_named_place_has_its_name_beside_its_number(replay_of):
    m, towns = cp.Model(), ["Ayr", "Bath", "Cork"]
    successors = m.int_vars("next", 3, towns)
    m.add(cp.circuit(successors))
    m.show_tour(successors, [(0, 0), (4, 0), (1, 3)])
    trip = Trip(replay_of(m).at(-1))
    names = [words for words in texts(trip.figure) if words.text in towns]
    assert [nearest(names, city.x, city.y).text for city in trip.cities] == towns


def test_an_item_in_the_bag_has_its_own_name_weight_and_worth(replay_of):
    replay = replay_of("knapsack")
    figure = drawn("knapsack", replay.at(-1))
    rows = {row[0].text: [words.text for words in row] for row in text_rows(figure)}
    packed = [rect.box for rect in reading.shapes(figure, Rect) if rect.style.fill is Role.BLUE]
    assert rows["item"][1:3] == ["weight", "value"] and packed
    for box in packed:
        name, weight = words_at(figure, box)[0].split()
        assert rows[name][1] == weight and rows[name][3] == "taken"
        tip = figure.spot_at(*box.centre).tip()
        assert tip == f"{name} weighs {weight}, and is worth {rows[name][2]}."


def test_only_a_queen_that_this_node_has_placed_stands_out_and_a_check_that_holds_is_dashed(
    replay_of,
):
    replay = replay_of("queens", {"n": 5}, search="bt")
    checks = [state for state in states_across(replay, 90) if len(step_of(state).tested) == 2]
    assert {step_of(state).is_violated for state in checks} == {False, True}
    for state in checks:
        board, step = Board(state), step_of(state)
        ((*ends, style),) = (line for line in reading.lines_of(board.figure) if line[2].line > 2)
        tested = {(replay.names.variable(x), value) for x, value in step.tested.items()}
        assert (set(map(board.square, ends)), style.dashed) == (tested, not step.is_violated)
        if not step.is_violated:
            new = [m for m in reading.shapes(board.figure, Marks) if m.style.fill is Role.CHOICE]
            rows = [
                board.square(at)[0] for crown in new for at in zip(crown.x, crown.y, strict=True)
            ]
            assert rows == list(map(replay.names.variable, state.before_node))


def test_a_candidate_keeps_its_own_place_in_its_cell(replay_of):
    figure = drawn("grid", calls(replay_of("sudoku"))[0])
    for box in reading.boxes_of(figure, "variable").values():
        candidates = reading.texts_in(figure, box)
        if len(candidates) > 1:
            for words in candidates:
                row, column = (words.y - box.y) / box.height, (words.x - box.x) / box.width
                assert divmod(int(words.text) - 1, 3) == (int(3 * row), int(3 * column))


def test_the_legend_of_a_grid_of_truths_matches_its_cells(replay_of):
    replay = replay_of("pigeons", {"holes": 2})
    for state in calls(replay):
        figure, step = drawn("grid", state), step_of(state)
        keys = legend(figure)
        for x, box in reading.boxes_of(figure, "variable").items():
            if state.domains[x].size == 1:
                (sign,) = (p for p in reading.shapes(figure, Path) if box.contains(*p.points[0]))
                sample = keys["true" if state.domains[x].min else "false"][0]
                assert len(sign.points) == len(sample.points)
        if step.constraint is not None:
            has_failed = isinstance(step, NodeFails | CallFails)
            frame = keys["constraint that fails" if has_failed else "this step's constraint"][0]
            scope = replay.model.constraints[step.constraint].condition.variables
            box = reading.boxes_of(figure, "variable")[scope[0].index]
            assert reading.cell_at(figure, box).outlines == {frame.style.stroke}


def test_only_what_this_node_has_packed_is_outlined_as_just_packed(replay_of):
    replay, seen = replay_of("steel", node_limit=6), 0
    for state in calls(replay)[::8]:
        figure = drawn("bins", state)
        for x, box in reading.boxes_of(figure, "variable").items():
            (outline,) = reading.cell_at(figure, box).outlines - {None}
            if outline in (Role.INK, Role.PAPER):
                is_new = x in state.before_node and state.domains[x].size == 1
                assert (outline is Role.INK) == is_new
                seen += is_new
    assert seen


def test_pointing_at_a_facility_lights_the_free_sites_that_it_can_take(replay_of):
    state = replay_of(offices()).at_node(0)
    figure = drawn("sites", state, lit=Subject("variable", 0))
    lit = [r.box for r in reading.shapes(figure, Rect) if r.style.fill is Role.CHOICE_SOFT]
    assert [int(words_at(figure, box)[0]) for box in lit] == list(state.domains[0]) == [1, 2, 3, 4]


def test_the_frozen_facilities_are_those_that_the_neighbourhood_keeps(replay_of):
    states = states_across(replay_of("qap", node_limit=40), 12)
    state = next(state for state in states if state.frozen and all(state.domains))
    figure = drawn("sites", state)
    boxes, fill = reading.boxes_of(figure, "variable"), legend(figure)["frozen"][0].style.fill
    frozen = {x for x, box in boxes.items() if fill in reading.cell_at(figure, box).fills}
    assert frozen == set(state.frozen) & set(boxes) != set()
