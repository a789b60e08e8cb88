"""What a consistency algorithm shows leaves no doubt about which arc or value is meant."""

from cpviz.figures.core.shapes import Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption
from tests.support import sections


def revisions(replay):
    return list(map(replay.at, stops(replay.trace, "node", 1, len(replay.trace.events) - 1)))


def test_arcs_on_one_pair_are_told_apart_by_their_constraints(replay_of):
    queued, *revised, _, end = revisions(replay_of("same-pair"))
    arcs = [(arc, name) for name in ("“x = y”", "“x ≠ y”") for arc in ("x → y", "y → x")]
    assert [line.label for line in sections(queued)["Queue"]] == [f"{a} under {c}" for a, c in arcs]
    for state, (arc, constraint) in zip(revised, arcs, strict=True):
        assert arc in caption(state) and constraint in caption(state)
    assert "“x = y” and “x ≠ y” were taken one at a time" in caption(end)


def test_the_end_does_not_claim_that_a_chain_needs_a_search(replay_of):
    sentence = caption(replay_of("ordered").at(-1))
    assert "search" not in sentence and "one at a time" not in sentence


def test_the_only_numbers_in_a_relation_are_values(replay_of):
    figure = draw_view("relations", revisions(replay_of("triangle"))[0], ViewOptions())
    texts = [shape.text for shape in figure.shapes if isinstance(shape, Text)]
    # Three matrices, each with two rows and two columns.
    assert sorted(filter(str.isdigit, texts)) == ["1"] * 6 + ["2"] * 6
    assert (texts.count("yes"), texts.count("no")) == (6, 6)
