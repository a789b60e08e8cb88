import re
from pathlib import Path

import pytest

from cpviz.export.worksheets.registry import EXERCISES
from cpviz.export.worksheets.worksheet import make_worksheet
from cpviz.runs.sources import Request
from tests.export.tools import compiled, needs_poppler, needs_tex, pages
from tests.export.worksheets import reading

SOURCES = {
    "tree": "queens -D n=4",
    "bound": "knapsack",
    "domains": "send-more-money",
    "backjump": "culprits",
    "order": "leaves",
    "timetable": "project",
    "trail": "map-colouring",
    "ac3": "ordered",
}


def tables(sheet):
    return reading.tables(sheet.blocks)


def key_of(source, exercise, parameters=None, **options):
    return make_worksheet(Request(source, parameters or {}, options), exercise, None).keys[0]


def test_the_timetable_key_of_three_tasks():
    key = key_of("three-tasks", "timetable")
    assert tables(key) == [
        [["A", "[2, 4)"], ["B", "[2, 4)"], ["C", "none"]],
        [["A", "0", "6"], ["B", "1", "5"], ["C", "4", "8"]],
    ]
    assert "The profile is 3 on [2, 4), and 0 elsewhere." in reading.paragraphs(key.blocks)


@pytest.mark.parametrize(
    ("search", "order"),
    [
        (
            "lds",
            "000 | 100 010 001 000 | 110 101 100 011 010 001 000 | 111 110 101 100 011 010 001 000",
        ),
        ("ilds", "000 | 001 010 100 | 011 101 110 | 111"),
        ("dds", "000 | 100 | 010 110 | 001 011 101 111"),
    ],
)
def test_the_order_key_is_the_published_order(search, order):
    iterations, (first,) = tables(key_of("leaves", "order", search=search))
    letters = re.sub("[01]{3}", lambda leaf: "abcdefgh"[int(leaf[0], 2)], order)
    assert " | ".join(row[1] for row in iterations) == letters
    firsts = list(dict.fromkeys(re.findall("[a-h]", letters)))
    assert first[1:] == [str(firsts.index(leaf) + 1) for leaf in "abcdefgh"]


def test_the_ac3_key_of_a_less_than_b():
    assert tables(key_of("ordered", "ac3", {"third": False})) == [
        [["1", "A → B", "A: 3..4", "B → A"], ["2", "B → A", "B: 4..5", "empty"]]
    ]


def test_the_other_keys_on_worked_examples():
    assert tables(key_of("thrashing", "backjump"))[0] == [
        ["(a) A = 1, B = 1, C = 1, D = 1", "E", "A"]
    ]
    assert tables(key_of("thrashing", "backjump", {"size": 40}))[0][0][1:] == ["E", "A"]
    assert len(tables(key_of("queens", "tree", {"n": 4}, search="fc", all_solutions=True))[0]) == 17
    left = [row[2] for row in tables(key_of("queens", "domains", {"n": 4}))[0]]
    assert left == ["0", "2..3", "{1, 3}", "1..2"]
    # With no propagation, a decision changes one domain of the five.
    assert tables(key_of("thrashing", "trail", search="bt"))[1] == [["4", "25"]]


@pytest.mark.parametrize("exercise", EXERCISES)
def test_variants_differ_and_follow_the_seed(exercise):
    def keys(seed):
        source, *size = SOURCES[exercise].split()
        request = Request(source, {"n": 4} if size else {}, {"seed": seed})
        return [repr(tables(key)) for key in make_worksheet(request, exercise, 3).keys]

    assert keys(1) == keys(1) != keys(2)
    assert len(set(keys(1))) == 3


@needs_tex
@pytest.mark.parametrize("exercise", EXERCISES)
def test_worksheets_compile(succeed, exercise):
    succeed(f"worksheet {SOURCES[exercise]} --exercise {exercise} -o w.tex")
    printed = compiled("w.tex")
    is_key = ["Answer key" in page for page in printed]
    assert is_key == sorted(is_key) and any(is_key) and not all(is_key)
    assert "Total:" in printed[0]


@needs_tex
def test_awkward_names_compile_from_a_trace(succeed, awkward):
    succeed("worksheet awkward.cpviz --exercise tree -o w.tex")
    assert "[U+53D8]" in compiled("w.tex")[0]


@needs_tex
@pytest.mark.parametrize(("ending", "read"), [("pdf", pages), ("tex", compiled)])
def test_the_title_the_course_and_the_marks_are_on_the_sheet_and_the_key(succeed, ending, read):
    flags = "--title 'Quiz #2: 50% & more' --course '[CS] {week} 3' --marks 15,1"
    succeed(f"worksheet ordered --exercise ac3 {flags} --key k.{ending} -o w.{ending}")
    for name in "wk":
        page = " ".join(read(f"{name}.{ending}"))
        assert page.startswith("[CS] {week} 3")
        assert "Quiz #2: 50% & more" in page
        assert re.findall(r"Total: \d+ marks|Question \d \(.*?\)", page) == [
            "Total: 16 marks",
            "Question 1 (15 marks)",
            "Question 2 (1 mark)",
        ]


def test_marks_can_be_left_out(succeed):
    succeed("worksheet ordered --exercise ac3 --marks none -o w.tex")
    assert not re.search(r"\d marks?", Path("w.tex").read_text(encoding="utf-8"))


@needs_poppler
def test_a_key_of_its_own_stays_out_of_the_questions(succeed):
    succeed("worksheet three-tasks --exercise timetable --key key.pdf -o sheet.pdf")
    assert "[2, 4)" in pages("key.pdf")[0]
    assert not any("[2, 4)" in page for page in pages("sheet.pdf"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("leaves --exercise backjump", "makes no jump"),
        ("leaves --exercise domains --variants 2", "only 0 variants"),
        ("queens --exercise timetable", "needs a resource"),
        ("queens -D n=20 --exercise tree", "Make it smaller"),
        ("queens --exercise order --search bt", "lds, ilds or dds"),
        ("queens --exercise tree --val-order random", "cannot be followed"),
        ("queens --exercise bound", "needs an objective"),
        ("project --exercise bound", "a weighted sum of variables"),
        ("knapsack --exercise bound --search bt", "more than 40 nodes"),
        ("knapsack --exercise bound -D capacity=0", "once there is an incumbent"),
        ("knapsack --exercise bound --marks 4,4", "has 3 questions"),
        ("leaves --exercise order --marks 4,0", "from 1 to 100"),
        ("leaves --exercise order --marks 4,two", "such as 7,3"),
        ("leaves --exercise order --marks ,", "has 2 questions"),
        (f"leaves --exercise order --title {'x' * 121}", "may have 120"),
        ("three-tasks --exercise timetable --key missing/k.pdf", "Cannot write"),
    ],
)
def test_what_cannot_be_set_is_refused(cpviz, line, message):
    status, _, error = cpviz(f"worksheet {line} -o w.pdf")
    assert (status, Path("w.pdf").exists()) == (2, False)
    assert message in error


def test_timetable_variants_take_equal_work_and_push_different_tasks():
    keys = make_worksheet(Request("three-tasks"), "timetable", 20).keys
    pushes = [[b for b in reading.paragraphs(key.blocks) if " so " in b] for key in keys]
    assert len(set(map(len, pushes))) == 1
    assert {re.search(r"; (\w) needs", own[0])[1] for own in pushes} == set("ABC")


def test_a_model_that_asks_for_dynamic_backtracking_gets_a_sheet_on_backtracking(succeed):
    succeed("worksheet islands --exercise tree -o sheet.tex")
    assert "Backtracking" in Path("sheet.tex").read_text(encoding="utf-8")
