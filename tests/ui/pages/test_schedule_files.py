"""A schedule's file in the window: the search that it opens on, and the names of its tasks."""

import pytest

import cpviz as cp
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.model.analysis.titles import Titles
from cpviz.replay.presenters import caption
from cpviz.runs.sources import Request, load
from tests.figures.drawn import words
from tests.figures.read_back import states_across
from tests.support import INSTANCES, needs_instances

FT06, J30 = str(INSTANCES / "jobshop" / "ft06"), str(INSTANCES / "rcpsp" / "j30_1_1.rcp")


@needs_instances
def test_a_job_shop_opens_on_one_tree_and_offers_the_faster_search(user):
    user.window.open(Request(FT06))
    user.wait_for_the_run()
    page, summary = user.window.page, user.cursor.trace.summary
    assert (summary.status, summary.stats.restarts) == ("optimal", 0)
    assert "--restarts geometric --optimize dichotomic" in page.banner.label.text()
    user.wait_for_the_run_after(lambda: user.click(page.faster_button))
    assert user.cursor.trace.summary.stats.nodes == cp.solve(load(Request(FT06))[0]).stats.nodes
    assert not user.window.page.banner.isVisible()


@needs_instances
def test_the_problem_says_so_where_the_file_counts_its_tasks_from_1():
    says_so = {
        name: "Task 0 is the file's number 1."
        in load(Request(str(INSTANCES / "rcpsp" / name)))[0].description
        for name in ("j301_1.sm", "pat1.rcp", "PSP1.SCH")
    }
    assert says_so == {"j301_1.sm": True, "pat1.rcp": True, "PSP1.SCH": False}


@needs_instances
def test_an_option_that_the_user_gives_stands():
    model, _ = load(Request(FT06, options={"restarts": "luby"}, is_for_watching=True))
    assert (model.search_hint["optimize"], "restarts" in model.faster_hint) == ("bnb", False)
    model, _ = load(Request(J30, options={"search": "lns"}, is_for_watching=True))
    assert (model.search_hint, model.faster_hint) == (load(Request(J30))[0].search_hint, {})


@needs_instances
@pytest.mark.parametrize("source", [FT06, J30], ids=["ft06", "j30"])
def test_no_panel_and_no_caption_calls_a_task_by_its_variable(source, replay_of):
    replay = replay_of(source)
    for state in states_across(replay, 5):
        read = [caption(state)]
        for view in views_of(replay):
            figure = draw_view(view, state, ViewOptions(700, 500))
            read += [*words(figure), *(spot.tip() for spot in figure.spots[:20] if spot.tip)]
        assert [text for text in read if "start[" in text] == []


@needs_instances
def test_either_name_can_be_typed_and_the_keys_stay(cpviz):
    for name in ("J0.0 + 1 ≤ J0.1", "start[0][0] + 1 ≤ start[0][1]"):
        assert len(load(Request(FT06, without=[name]))[0].constraints) == 30 + 6 - 1
    assert "start[5][0]" in cp.solve(load(Request(FT06))[0]).solution
    for name in ("J0.1", "start[0][1]"):
        assert "J0.1 cannot be 999" in cpviz(f"why {FT06} --solution {name}=999")[1]


def test_a_name_that_could_be_taken_for_another_is_not_used():
    m = cp.Model()
    s, saw = m.int_vars("s", 11, range(9)), m.int_var("saw", range(9))
    m.show_tasks(s, [1] * 11, ["saw", "glue", "twin", "twin", *"abcdefg"])
    titles = Titles(m)
    assert [titles.variable(x) for x in (*s[:4], saw)] == ["s[0]", "glue", "s[2]", "s[3]", "saw"]
    assert titles.formula("s[1] + s[10] ≤ xs[1] + s[1][0]") == "glue + g ≤ xs[1] + s[1][0]"
