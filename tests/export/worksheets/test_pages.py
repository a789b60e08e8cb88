"""Every kind of sheet and key, as it is printed."""

from functools import cache

import pytest

from cpviz.export.worksheets.drawings.tree import TreeNode, draw_tree
from cpviz.export.worksheets.headings import read_headings, to_worksheet
from cpviz.export.worksheets.pages import to_pages
from cpviz.export.worksheets.registry import EXERCISES
from cpviz.export.worksheets.sheet import TALLEST, WIDTH
from cpviz.export.worksheets.worksheet import pose_exercises
from cpviz.figures.common.glyphs import CURSOR
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, SQUARE, Box, Inset, Marks, Path, Text
from cpviz.runs.sources import Request
from cpviz.trace.nodes import NodeStatus
from tests.export.worksheets.reading import answers, figures, shapes, tables
from tests.figures.legibility import faults, ink
from tests.naive_search import NaiveSearch, Visit
from tests.support import example

EIGHT_POINTS = 8 * 96 / 72
# The exercise, the source, the method and the number of queens.
SHEETS = [
    "tree queens fc 4",
    "tree queens lds 6",
    "tree map-colouring bt",
    "tree thrashing bj",
    "tree magic-series",
    "tree jobshop",
    "domains queens fc 8",
    "domains map-colouring",
    "domains pigeons",
    "domains qap",
    "domains tsp fc",
    "bound knapsack",
    "bound golomb",
    "bound production fc",
    "ac3 ordered",
    "ac3 robot-dressing",
    "backjump queens bj 6",
    "backjump map-colouring cbj",
    "order leaves",
    "order sparse-set ilds",
    "timetable three-tasks",
    "timetable project",
    "trail exams fc",
    "trail knapsack",
]
each_sheet = pytest.mark.parametrize("sheet", SHEETS)


@cache
def posed(sheet):
    kind, source, method, n = [*sheet.split(), None, None][:4]
    request = Request(source, {"n": int(n)} if n else {}, {"search": method} if method else {})
    return pose_exercises(request, kind, None)[""]


def test_every_kind_is_among_them():
    assert {sheet.split()[0] for sheet in SHEETS} == set(EXERCISES)


@each_sheet
def test_every_page_can_be_read(sheet):
    marks = EXERCISES[sheet.split()[0]].marks
    assert len(marks) == len(posed(sheet).questions)
    for title, course in (("", ""), ("A long title " * 9, "A long course " * 8)):
        headings = read_headings(title, course, "", marks)
        questions, keys = to_worksheet({"Variant 10-200": posed(sheet)}, headings)
        for page in to_pages(questions + keys):
            assert faults(page, EIGHT_POINTS) == []
            assert all(marks.style != CURSOR for marks in shapes(page, Marks))
            insets = [shape.box for shape in page.shapes if isinstance(shape, Inset)]
            words = [ink(shape) for shape in page.shapes if isinstance(shape, Text)]
            assert not any(box.overlaps(other) for box in insets for other in words)
            assert all(box.bottom < page.height - 50 for box in insets + words)
            # More than the head of the page.
            assert max(box.bottom for box in insets + words) > 110
        first_page, *_ = to_pages(keys)
        assert "Question 1" in [label.text for label in shapes(first_page, Text)]


@each_sheet
def test_only_the_room_for_an_answer_is_empty_and_no_answer_comes_twice(sheet):
    exercise = posed(sheet)
    for rows in tables(exercise.given + answers(exercise)):
        assert all(cell for row in rows for cell in row)
    assert all(question.room for question in exercise.questions)
    told = [
        repr(block)
        for question in exercise.questions
        for block in question.answer
        if not figures([block])
    ]
    assert len(set(told)) == len(told)


def test_two_dead_ends_with_the_same_answer_are_not_both_asked():
    """The first two jumps of 6 queens both go from q[5] to q[3]."""
    (rows,) = tables(answers(posed("backjump queens bj 6")))
    assert [row[1:] for row in rows] == [["q[5]", "q[3]"], ["q[4]", "q[2]"]]


@pytest.mark.parametrize(
    ("sheet", "title"),
    [
        ("backjump queens bj 6", "Backjumping: 6 queens"),
        ("domains map-colouring", "Forward checking: colouring a map"),
        ("bound knapsack", "Branch and bound: packing a knapsack"),
        ("ac3 ordered", "Arc consistency with AC-3"),
    ],
)
def test_the_title(sheet, title):
    assert posed(sheet).title == title


def drawn_nodes(figure):
    """By the number inside it: the symbol of each node. Nothing may be drawn over that number."""
    found = {}
    for at, symbol in enumerate(figure.shapes):
        if isinstance(symbol, Marks) and isinstance(tag := figure.shapes[at + 1], Text):
            if (tag.x, tag.y) != (symbol.x[0], symbol.y[0]):
                continue
            assert ink(tag).width < 1.7 * symbol.radius
            for later in figure.shapes[at + 2 :]:
                if isinstance(later, Marks):
                    assert not Box.around(later.x[0], later.y[0], later.radius).overlaps(ink(tag))
                assert not isinstance(later, Path) or later.points[0][1] > figure.height - 30
            found[int(tag.text)] = symbol
    return found


@pytest.mark.parametrize("sheet", ["tree thrashing bj", "bound knapsack", "bound production fc"])
def test_every_node_of_a_key_shows_its_number(sheet):
    key = answers(posed(sheet))
    shown = [number for figure in figures(key) for number in drawn_nodes(figure)]
    assert sorted(shown) == [int(row[0]) for row in tables(key)[0]]


def test_the_drawn_tree_is_the_tree_of_a_naive_search():
    search = NaiveSearch(example("queens", n=4), "forward", search="fc")
    (figure,) = figures(answers(posed("tree queens fc 4")))
    nodes = drawn_nodes(figure)
    visits = [step for step in search.steps() if isinstance(step, Visit)][: len(nodes)]
    assert visits[-1].outcome == "solution"
    number_of = {visit.path: number for number, visit in enumerate(visits, 1)}
    outlines = {"branches": CIRCLE, "fails": SQUARE, "solution": DIAMOND}
    for number, visit in enumerate(visits, 1):
        x, y = nodes[number].x[0], nodes[number].y[0]
        assert nodes[number].outline == outlines[visit.outcome]
        if visit.path:
            above = (t for t in shapes(figure, Text) if t.x == x and y - 30 < t.y < y)
            assert [label.text for label in above] == [search.text(visit.path[-1])]
            edges = (edge.points for edge in shapes(figure, Path))
            ((start, _),) = (ends for ends in edges if ends[1][0] == x and y - 40 < ends[1][1] < y)
            parent = nodes[number_of[visit.path[:-1]]]
            assert start == (parent.x[0], parent.y[0] + parent.radius)


def test_the_bounds_under_the_nodes_are_those_of_the_table():
    key = answers(posed("bound knapsack"))
    (figure,) = figures(key)
    bold = [label for label in shapes(figure, Text) if label.bold]
    for number, node in drawn_nodes(figure).items():
        under = [t.text for t in bold if t.x == node.x[0] and 0 < t.y - node.y[0] < 30]
        bound = tables(key)[0][number - 1][2]
        assert under == {CIRCLE: [f"≤ {bound}"], DIAMOND: [bound], SQUARE: []}[node.outline]


def test_a_tree_too_wide_for_the_page_is_an_outline_with_every_label_whole():
    leaves = [
        TreeNode(n, f"the colour of Westmark = {n}", NodeStatus.FAILURE, str(n), "", [])
        for n in range(2, 51)
    ]
    parts = draw_tree(TreeNode(1, "", NodeStatus.BRANCH, "1", "", leaves))
    assert all(part.width <= WIDTH and part.height <= TALLEST for part in parts)
    assert [fault for part in parts for fault in faults(part)] == []
    assert [number for part in parts for number in drawn_nodes(part)] == list(range(1, 51))
    words = [label.text for part in parts for label in shapes(part, Text) if "=" in label.text]
    assert words == [leaf.decision for leaf in leaves]


def test_the_key_of_a_jump_names_the_earliest_attacker_of_each_square():
    first, _ = figures(answers(posed("backjump queens bj 6")))
    tree, _board = first.shapes
    queens = [0, 2, 4, 1, 3]
    attackers = [
        next(row for row, at in enumerate(queens) if abs(at - column) in (0, 5 - row))
        for column in range(6)
    ]
    notes = sorted((label.x, label.text) for label in shapes(tree, Text) if label.bold)
    assert [note for _, note in notes] == [f"q[{row}]" for row in attackers]
