"""For each picture: holds what it draws to what is expected of the step."""

import math

from cpviz.figures.core.shapes import Marks, Path, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import draw_view
from cpviz.model.hints.pictures import Map, Ruler
from cpviz.trace.records.events import TrailEntry
from tests.figures.steps import reading
from tests.figures.steps.expected import tried_values

_CROWN_CORNERS = 11


def _draw(view, state):
    return draw_view(view, state, ViewOptions())


def _variables(pairs):
    return {x for x, _ in pairs}


def _where(cells, has_it):
    return {key for key, cell in cells.items() if has_it(cell)}


def _violating(expected):
    return expected.tested if expected.has_failed else set()


def _ruled_out_by_the_culprit(tried, expected):
    if not expected.culprits:
        return set()
    ruled_out = (key for key, clash in tried.items() if expected.latest_culprit in clash)
    return {(x, value) for x, value in ruled_out if x == expected.dead_end}


def _note(names, clash):
    return [", ".join(map(names.variable, clash))] if clash else []


def domains(state, expected):
    figure, names = draw_view("domains", state, ViewOptions(width=900)), state.names
    everything = reading.cells(figure)
    # The stretches of a bar have no text.
    bars = _variables(_where(everything, lambda cell: not cell.texts))
    cells = {(x, value): cell for (x, value), cell in everything.items() if x not in bars}
    for x in bars:
        for role, pairs in ((Role.ORANGE, expected.removed), (Role.TEAL, expected.restored)):
            values = {value for y, value in pairs if y == x}
            starts = _where(everything, lambda cell, role=role: role in cell.fills)
            assert {v for y, v in starts if y == x} == {v for v in values if v - 1 not in values}
    assert all(cell.words[0] == names.value(*key) for key, cell in cells.items())
    assert _where(cells, lambda c: Role.FAILURE in c.fills) == _violating(expected)
    assert _where(cells, lambda c: Role.CHOICE in c.outlines) == expected.restored & set(cells)
    culprit = {(x, state.domains[x].min) for x in expected.culprits[-1:]}
    assert _where(cells, lambda c: Role.BOUND in c.fills) == culprit
    kept = {(x, v) for x, v in cells if x == expected.saved and v in state.domains[x]}
    passed = expected.tested - _violating(expected)
    assert _where(cells, lambda c: Role.INK in c.outlines) == kept | passed
    coloured = {(t.text, t.colour) for t in reading.shapes(figure, Text) if t.x < 20}
    assert {n for n, c in coloured if c == Role.BOUND} == set(
        map(names.variable, expected.culprits)
    )
    rows = {x: reading.cell_at(figure, b) for x, b in reading.boxes_of(figure, "variable").items()}
    stuck = {x for x in rows if x == expected.dead_end or not state.domains[x]}
    assert _where(rows, lambda c: Role.FAILURE in c.outlines) == stuck
    assert _where(rows, lambda c: Role.BOUND in c.outlines) == set(expected.culprits[-1:])
    tints = {x: Role.FAILURE_SOFT for x in rows if not state.domains[x]}
    if expected.saved in rows:
        tints[expected.saved] = Role.CHANGED_SOFT
    assert {x: fill for x, row in rows.items() for fill in row.fills if fill} == tints
    if expected.dead_end is not None:
        assert (names.variable(expected.dead_end), Role.FAILURE) in coloured
        assert all(cell.is_struck for (x, _), cell in cells.items() if x == expected.dead_end)
    if (tried := tried_values(state)) is None:
        return
    removed = expected.removed & set(cells) - set(tried)
    assert _where(cells, lambda c: Role.ORANGE in c.fills) == removed
    assert _where(cells, lambda c: Role.TEAL in c.fills) == expected.restored & set(cells) - set(
        tried
    )
    outlined = _where(cells, lambda c: Role.BOUND in c.outlines)
    assert outlined == _ruled_out_by_the_culprit(tried, expected)
    for (x, value), cell in cells.items():
        clash = tried.get((x, value), ())
        # Short of room, it is only the latest.
        assert cell.words[1:] in (_note(names, clash), _note(names, clash[-1:]))
        if Role.PAPER in cell.fills:
            # Not tried: it is gone only because another value has its turn.
            assert state.removal_of(x, value).cause < 0
            assert (x, value) not in tried
        else:
            assert cell.is_struck == ((x, value) in tried or value not in state.domains[x])


def board(state, expected):
    figure, names = _draw("board", state), state.names
    cells = reading.cells(figure)
    queens = {
        key: marks.style.fill or marks.style.stroke
        for key, cell in cells.items()
        for marks in reading.marks_in(figure, cell.box)
        if len(marks.outline) == _CROWN_CORNERS
    }
    tried = {} if state.is_solution else tried_values(state)
    alone = {(x, v) for x, v in cells if list(state.domains[x]) == [v]}
    assert set(queens) == {key for key in alone if state.is_assigned(key[0]) or key not in tried}
    red = {key for key, role in queens.items() if role == Role.FAILURE}
    assert red == _violating(expected) & set(queens)
    rings = {m.style.stroke for m in reading.shapes(figure, Marks) if not m.outline}
    assert rings - {Role.BOUND} <= {Role.FAILURE if expected.has_failed else Role.SOLUTION}
    assert [x for (x, _), role in queens.items() if role == Role.BOUND] == [*expected.culprits[-1:]]
    ringed = _where(cells, lambda c: any(not m.outline for m in reading.marks_in(figure, c.box)))
    assert ringed == expected.tested | {key for key in queens if key[0] in expected.culprits}
    left = {key for key in tried if not (key in queens and state.is_assigned(key[0]))}
    open_rows = {key for key in cells if not state.is_assigned(key[0])} - set(tried)
    assert _where(cells, lambda c: Role.ORANGE in c.fills) == expected.removed & open_rows
    assert _where(cells, lambda c: Role.TEAL in c.fills) == expected.restored - set(tried)
    outlined = _where(cells, lambda c: Role.BOUND in c.outlines)
    assert outlined == _ruled_out_by_the_culprit(tried, expected)
    for (row, column), cell in cells.items():
        is_gone = (row, column) in open_rows and column not in state.domains[row]
        assert cell.is_struck == (is_gone or (row, column) in left)
        attackers = tried[row, column] if (row, column) in left else ()
        assert cell.words == _note(names, attackers)
        for attacker in attackers:
            assert abs(state.domains[attacker].min - column) in (0, row - attacker)


def map_(state, expected):
    figure, regions = _draw("map", state), state.replay.model.picture(Map).variables
    polygons = [path for path in reading.shapes(figure, Path) if path.closed]
    outlines = [path.points for path in polygons[: len(regions)]]
    drawn = {regions[outlines.index(p.points)]: p.style for p in polygons[len(regions) :]}
    wanted = dict.fromkeys(
        _variables(expected.tested), Role.FAILURE if expected.has_failed else Role.INK
    )
    wanted |= dict.fromkeys(expected.culprits, Role.BOUND)
    wanted |= {x: Role.FAILURE for x in regions if x == expected.dead_end or not state.domains[x]}
    assert {x: style.stroke for x, style in drawn.items()} == wanted
    spots = [spot for spot in figure.spots if spot.value is not None]
    swatches = {(s.subject.number, s.value): s.box for s in spots if s.box.width == s.box.height}
    tried = tried_values(state)
    for key, box in swatches.items():
        fills = {marks.style.fill for marks in reading.marks_in(figure, box)}
        is_gone = key[1] not in state.domains[key[0]]
        assert reading.cell_at(figure, box).is_struck == (is_gone or key in tried)
        assert (Role.CHANGED_SOFT in fills) == (key in expected.removed and key not in tried)
        assert (Role.TEAL in fills) == (key in expected.restored and key not in tried)
    listed = {(s.subject.number, s.value): s.box for s in spots if s.box.width != s.box.height}
    for x in {expected.dead_end} - {None}:
        assert set(listed) == {key for key in tried if key[0] == x}
    for key, box in listed.items():
        _, *note = reading.cell_at(figure, box).words
        clash = _note(state.names, tried[key])
        assert [words.removeprefix("against ") for words in note] == clash


def grid(state, expected):
    figure = _draw("grid", state)
    cells = {
        x: reading.cell_at(figure, box) for x, box in reading.boxes_of(figure, "variable").items()
    }
    alive = {x for x in cells if state.domains[x]}
    assert _where(cells, lambda c: Role.FAILURE in c.fills) == set(cells) - alive
    assert _where(cells, lambda c: Role.ORANGE in c.fills) == _variables(expected.removed) & alive
    assert _where(cells, lambda c: Role.TEAL in c.fills) == _variables(expected.restored) & alive
    stuck = {expected.dead_end} | _variables(_violating(expected))
    assert _where(cells, lambda c: Role.FAILURE_SOFT in c.fills) == stuck & alive
    framed = _where(
        cells, lambda c: (Role.FAILURE if expected.has_failed else Role.INK) in c.outlines
    )
    assert framed == _scope(state, expected) & set(cells)
    for x in alive:
        if state.names.is_truth(x):
            assert _truths(figure, cells[x]) == set(state.domains[x])
        else:
            assert set(cells[x].words) == {state.names.value(x, v) for v in state.domains[x]}


def _truths(figure, cell):
    """A dash is a line of two points, and a tick one of three."""
    lines = [p.points for p in reading.shapes(figure, Path) if cell.box.contains(*p.points[0])]
    return {0, 1} if cell.words == ["?"] else {{2: 0, 3: 1}[len(points)] for points in lines}


def _scope(state, expected):
    if expected.constraint is None:
        return set()
    return {
        x.index for x in state.replay.model.constraints[expected.constraint].condition.variables
    }


def knapsack(state, expected):
    figure = _draw("knapsack", state)
    # The row of an item comes after its place in the bag.
    for x, box in reading.boxes_of(figure, "variable").items():
        here = reading.texts_in(figure, box)[3].text
        assert here.startswith(
            {(0,): "left out", (1,): "taken", (0, 1): "open", (): "no value left"}[
                tuple(state.domains[x])
            ]
        )
        assert ("tested" in here) == (x in _variables(expected.tested))
        assert here.endswith("a dead end") == (x == expected.dead_end)
        assert here.endswith("the latest culprit") == (x == expected.latest_culprit)
        assert here.endswith("again") == (x in _variables(expected.restored))
        if "the bound" not in here:
            assert here.endswith("now") == (x in _variables(expected.removed))


def _outline(expected, x):
    """Of a variable that a picture shows as one thing."""
    if x == expected.dead_end or x in _variables(_violating(expected)):
        return Role.FAILURE
    if x == expected.latest_culprit:
        return Role.BOUND
    if x in _variables(expected.restored):
        return Role.CHOICE
    return Role.CHANGED if x in _variables(expected.removed) else None


def _outlined_things(view):
    def check(state, expected):
        figure = _draw(view, state)
        for x, box in reading.boxes_of(figure, "variable").items():
            styles = [rect.style for rect in reading.shapes(figure, Rect) if rect.box == box]
            styles += [marks.style for marks in reading.marks_in(figure, box)]
            assert _outline(expected, x) in [s.stroke if s.line > 1.5 else None for s in styles]

    return check


def ruler(state, expected):
    _outlined_things("ruler")(state, expected)
    cells = reading.cells(_draw("ruler", state))
    marks = state.replay.model.picture(Ruler).variables
    following = [x for x in marks if state.domains[x].size != 1][:1]
    removed = {key for key in expected.removed if key[0] in following}
    possible = {(x, value) for x in following for value in state.domains[x]}
    assert _where(cells, lambda c: Role.ORANGE in c.fills) == removed
    assert set(cells) - removed == possible - set(tried_values(state))


def _constraint_role(expected):
    return Role.FAILURE if expected.has_failed else Role.CHANGED


def graph(state, expected):
    figure = _draw("graph", state)
    places = reading.boxes_of(figure, "variable")
    for x, box in places.items():
        assert reading.cell_at(figure, box).styles[-1].stroke == _outline(expected, x)
    lit = [line for line in reading.lines_of(figure) if line[2].line == 3]
    assert {style.stroke for *_, style in lit} <= {_constraint_role(expected)}
    ends = [end for line in lit for end in line[:2]]
    joined = {x for x, box in places.items() if any(math.dist(box.centre, e) < 0.01 for e in ends)}
    assert joined == _scope(state, expected)


def constraints(state, expected):
    figure = _draw("constraints", state)
    rows = reading.boxes_of(figure, "constraint")
    lit = {
        (c, r.style.fill) for r in reading.shapes(figure, Rect) for c in rows if r.box == rows[c]
    }
    fill = Role.FAILURE_SOFT if expected.has_failed else Role.CHANGED_SOFT
    assert lit == {(c, fill) for c in {expected.constraint} - {None}}


def trail(state, expected):
    figure, names = _draw("trail", state), state.names
    rows = [reading.cell_at(figure, spot.box) for spot in figure.spots]
    lit = [number for number, row in enumerate(rows) if Role.CHANGED_SOFT in row.fills]
    assert lit == ([0] if expected.new_on_the_trail else [])
    if expected.new_on_the_trail:
        assert rows[0].words[0].startswith("Level") == (expected.new_on_the_trail == "level")
    if (x := expected.saved) is not None:
        assert rows[0].words[1:] == [f"was {names.domain(x, state.domains[x])}", "saved"]
    put_back = [
        (spot.subject, row.words[1])
        for spot, row in zip(figure.spots, rows, strict=True)
        if row.words[-1] == "put back"
    ]
    if expected.undone is None:
        assert not put_back
        return
    nodes = state.trace.nodes
    span = nodes.first_event[expected.undone], nodes.last_event[expected.undone] + 1
    assert len(put_back) == len(list(state.trace.events.within(*span, TrailEntry)))
    # Of several entries for one variable, the oldest is put back last.
    last = {subject.number: words for subject, words in put_back if subject}
    assert set(last) >= _variables(expected.restored)
    for x, words in last.items():
        assert f"was {names.domain(x, state.domains[x])}".startswith(words.rstrip("…"))


def sparse_set(state, expected):
    figure = _draw("sparse-set", state)
    for x, box in reading.boxes_of(figure, "variable").items():
        heading, size = reading.texts_in(figure, box)[0].text, state.domains[x].size
        assert heading.startswith(f"{state.names.variable(x)}: size {size}")
        gained = sum(y == x for y, _ in expected.restored)
        if gained:
            assert heading.endswith(f"was {size - gained}. No value moves.")
        elif lost := sum(y == x for y, _ in expected.removed):
            assert heading.endswith(f"was {size + lost}")


def theta(state, expected):
    figure = _draw("theta", state)
    leaves = {
        x: reading.cell_at(figure, b) for x, b in reading.boxes_of(figure, "variable").items()
    }
    assert _where(leaves, lambda c: Role.CHANGED in c.outlines) == {expected.leaf} - {None}


def tree(state, expected):
    drawn, nodes = reading.Tree(TreeDrawing(state, ViewOptions())), state.trace.nodes
    path = [level.node for level in state.levels]
    assert drawn.nodes_marked("here") == set(path[-1:])
    assert drawn.edges_in(Role.INK) == set(path[1:])
    # No edge leads to a root.
    undone = {node for node in {expected.undone} - {None} if nodes.parent[node] >= 0}
    assert drawn.edges_in(Role.TEAL) == undone
    assert drawn.edges_in(Role.ORANGE) == expected.passed_over
    values = set((nodes.parent == state.node).nonzero()[0].tolist())
    values = {node for node in values if nodes.first_event[node] <= state.position}
    assert drawn.nodes_framed(Role.FAILURE) == (set() if expected.dead_end is None else values)
    assigning = [next(n for n in path if nodes.variable[n] == x) for x in expected.culprits]
    assert drawn.nodes_marked("latest culprit") == set(assigning[-1:])
    assert drawn.nodes_marked("culprit") == set(assigning[:-1])
    has_ended = state.levels and state.position >= nodes.last_event[state.node]
    assert drawn.nodes_marked("undecided") == (set() if has_ended else set(path[-1:]))


PICTURES = {
    "tree": tree,
    "domains": domains,
    "board": board,
    "map": map_,
    "grid": grid,
    "graph": graph,
    "constraints": constraints,
    "trail": trail,
    "sparse-set": sparse_set,
    "theta": theta,
    "knapsack": knapsack,
    "ruler": ruler,
    **{view: _outlined_things(view) for view in ("bins", "sites", "tour")},
}
