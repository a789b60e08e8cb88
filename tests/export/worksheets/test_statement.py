"""Words and a picture take the place of formulas only where they say the same."""

import re
from copy import copy
from dataclasses import replace
from itertools import combinations

import pytest

import cpviz as cp
from cpviz.export.worksheets.registry import EXERCISES
from cpviz.export.worksheets.statement.classics import classic_of
from cpviz.export.worksheets.worksheet import pose_exercises
from cpviz.figures.core.shapes import Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.runs.sources import Request
from tests.export.worksheets.reading import answers, figures, numbers, prose, shapes, tables
from tests.support import example


def given(source, exercise="domains", parameters=None, **request):
    (posed,) = pose_exercises(Request(source, parameters or {}, **request), exercise, None).values()
    return posed.given


def words_in(picture):
    return {label.text for label in shapes(picture, Text)}


@pytest.mark.parametrize("source", ["queens", "map-colouring", "knapsack"])
def test_a_classic_has_a_picture_that_names_every_variable_and_no_formulas(source):
    blocks, model = given(source), example(source)
    (picture,) = figures(blocks)
    assert {x.name for x in model.variables} <= words_in(picture)
    assert not tables(blocks)
    assert not any(str(c.condition) in prose(blocks) for c in model.constraints)


@pytest.mark.parametrize("source", ["queens", "map-colouring", "knapsack"])
def test_one_constraint_more_or_fewer_or_other_makes_it_no_classic(source):
    model = example(source)
    assert classic_of(model)
    first, *rest = model.constraints
    x, y = first.condition.variables[:2]
    other = replace(first, condition=x <= y)
    for constraints in (rest, [other, *rest], [first, *rest, other], [first, first, *rest]):
        changed = copy(model)
        changed.constraints = constraints
        assert classic_of(changed) is None


def test_a_knapsack_whose_picture_has_other_numbers_is_no_classic():
    model = example("knapsack")
    (bag,) = model.pictures
    for wrong in ({"capacity": 21}, {"weights": bag.weights[::-1]}, {"values": bag.values[::-1]}):
        model.pictures = [replace(bag, **wrong)]
        assert classic_of(model) is None


@pytest.mark.parametrize(
    ("corner", "are_neighbours"), [((1, 0), True), ((1, 0.5), True), ((1, 1), False)]
)
def test_regions_are_neighbours_along_a_side_but_not_at_a_corner(corner, are_neighbours):
    def square(x, y):
        return [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]

    for differ in (True, False):
        model = cp.Model()
        a, b = (model.int_var(name, ["red", "blue"]) for name in "AB")
        if differ:
            model.add(a != b)
        model.show_map({a: square(0, 0), b: square(*corner)})
        assert (classic_of(model) is not None) == (differ == are_neighbours)


def test_a_board_with_a_constraint_switched_off_has_its_formulas():
    blocks = given("queens", parameters={"n": 4}, without=["no attack(0, 3)"])
    pairs = [pair for pair in combinations(range(4), 2) if pair != (0, 3)]
    assert [row[0] for row in tables(blocks)[0]] == [f"no attack{pair}" for pair in pairs]
    assert "Switched off in this run: “no attack(0, 3)”" in prose(blocks)
    assert "q[3]" in words_in(*figures(blocks))


def test_variants_of_queens_from_the_board_and_the_words_alone():
    """The black squares give the domains, and the rule in words gives the key."""
    for exercise in pose_exercises(Request("queens", {"n": 5}), "domains", 8).values():
        (board,) = figures(exercise.given)
        labels = list(shapes(board, Text))
        black = [rect.box for rect in shapes(board, Rect) if rect.style.fill == Role.MUTED]
        columns = {int(label.text): label.x for label in labels if label.text.isdigit()}
        rows = {numbers(label.text)[0]: label.y for label in labels if label.text[0] == "q"}
        left = {
            row: [c for c, x in sorted(columns.items()) if not any(b.contains(x, y) for b in black)]
            for row, y in rows.items()
        }
        key = {numbers(name)[0]: cells for name, *cells in tables(answers(exercise))[0]}
        listed = {row: numbers(at_first) for row, (at_first, _) in key.items()}
        assert listed == left
        assert "When a row has only one square left, remove the squares" in prose(exercise.given)
        for row, sign, value in re.findall(r"q\[(\d)\] ([=≠]) (\d)", exercise.questions[0].text):
            left[int(row)] = [c for c in left[int(row)] if (c == int(value)) == (sign == "=")]
        for _ in range(25):
            for row, other in ((r, o) for r in left for o in left if r != o and len(left[r]) == 1):
                attacked = (0, abs(row - other))
                left[other] = [c for c in left[other] if abs(c - left[row][0]) not in attacked]
        assert {row: numbers(values) for row, (_, values) in key.items()} == left


def test_every_domain_and_the_order_of_a_variant_are_stated():
    for exercise in pose_exercises(Request("map-colouring"), "domains", 4).values():
        sentence = re.search(r"in order, are (.*?)\. ", prose(exercise.given))[1]
        stated = [
            [name, values]
            for names, values in re.findall(r"([^;]*?)(?:, each)? in (\{.*?\})", sentence)
            for name in re.findall(r"[A-Z]\w+", names)
        ]
        assert stated == [row[:2] for row in tables(answers(exercise))[0]]


@pytest.mark.parametrize(
    ("source", "kept", "left_out"),
    [
        ("same-pair", "(1) x = y; (2) x ≠ y", "There is no solution"),
        ("exams", "each from its two neighbours in the ring", "own branching"),
        ("tsp", "next[i] is the city after city i", "once it is chosen"),
    ],
)
def test_a_description_loses_what_is_about_the_lesson(source, kept, left_out):
    assert left_out in example(source).description
    stated = prose(given(source, options={"search": "fc"}))
    assert kept in stated and left_out not in stated


def test_a_variant_does_not_repeat_the_numbers_of_the_description():
    (exercise,) = pose_exercises(Request("send-more-money"), "domains", 1).values()
    assert "different digit" not in prose(exercise.given)


def test_many_short_constraints_are_all_listed_in_order():
    model = example("pigeons")
    (rows,) = tables(EXERCISES["domains"].pose(model, {"search": "fc"}).given)
    listed = [row[:2] for row in rows] + [row[2:] for row in rows]
    assert listed == [[str(c.index + 1), str(c.condition)] for c in model.constraints]
