"""Every example, under every method that takes it, in every view."""

import json
import random
from contextlib import suppress
from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import pytest

import cpviz as cp
from cpviz.engine.methods import METHODS
from cpviz.engine.settings import missing_requirement
from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core.theme import THEMES
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import views_of
from cpviz.model.text.reading import spelt
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.replay.tree.layout import TreeLayout
from cpviz.runs.sources.examples import examples
from cpviz.trace.reader import TraceFile
from tests.support import OLD_TRACES, record, small_example

LOOK = ViewOptions(width=500, height=300, helpers=True)


def check_export(figure, which):
    svg = to_svg(figure, THEMES["dark"])
    assert len(ElementTree.fromstring(svg)), which
    assert "nan" not in svg.replace("anchor", ""), which


@pytest.mark.parametrize("name", examples())
def test_every_method_draws_and_exports_every_view(name, tmp_path):
    model, rng = small_example(name), random.Random(name)
    methods = [method for method in METHODS if not missing_requirement(model, "search", method)]
    rng.shuffle(methods)
    exported = set()
    for method in methods:
        replay = record(model, tmp_path / method, search=method, node_limit=10)
        count = len(replay.trace.events)
        firsts = (UNITS[unit].step(replay.trace, 0, True) or 0 for unit in ("failure", "solution"))
        states = list(map(replay.at, sorted({0, count - 1, *firsts, rng.randrange(count)})))
        assert all(map(caption, states)), method
        view_options = replace(LOOK, layout=TreeLayout(replay.trace.nodes))
        for view in views_of(replay).values():
            figures = [view.draw(state, view_options) for state in states]
            if (kind := (METHODS[method].group, view.title)) not in exported:
                exported.add(kind)
                check_export(rng.choice(figures), (method, view.title))
        replay.trace.close()
    assert len(methods) > 20


@pytest.mark.parametrize("path", OLD_TRACES, ids=lambda path: path.stem)
def test_every_view_draws_in_the_smallest_panel(path):
    replay = Replay(TraceFile(path))
    for view in views_of(replay).values():
        for size in ((110, 45), (110, 900), (2000, 45)):
            figure = view.draw(replay.at(len(replay.trace.events) // 2), ViewOptions(*size))
            check_export(figure, view.title)


@pytest.mark.parametrize("method", METHODS)
def test_every_question_is_answered_or_refused(method, tmp_path):
    model, path = small_example(METHODS[method].example), tmp_path / "run"
    result = cp.solve(model, search=method, node_limit=40, trace=path)
    trace, x = cp.open_trace(path), model.variables[0]
    questions = [
        lambda: trace.effort(),
        lambda: trace.why(trace.event_count - 2, x.name, x.domain.max),
        lambda: trace.why_not({x.name: x.domain.min}),
        lambda: trace.difference(0, len(trace.nodes) - 1),
        lambda: trace.find(f"{spelt(x.name)} changes"),
        *(partial(trace.why, event) for event in trace.find("failure")[-2:]),
    ]
    for ask in questions:
        with suppress(cp.InputError):
            json.dumps(ask())
    if result.solution:
        assert trace.why_not(result.solution)["fate"] == "found"
