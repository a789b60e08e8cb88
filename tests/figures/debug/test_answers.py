"""The chain of reasons, and the difference between two events."""

import pytest

from cpviz.diagnose.chains.explain import why_failed
from cpviz.figures.core.shapes import Path, Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.debug import chain as chain_figure
from cpviz.figures.debug.difference import draw_difference
from cpviz.model.domain import Domain
from cpviz.trace.records.events import Fail
from tests.figures.drawn import words
from tests.figures.read_back import events_of, states_across, text_rows, under, words_at
from tests.figures.steps.reading import shapes


@pytest.mark.parametrize("most", [100, 4])
def test_an_arrow_leads_from_each_premise_to_the_link_that_rests_on_it(
    most, replay_of, monkeypatch
):
    monkeypatch.setattr(chain_figure, "MAX_LINKS", most)
    replay = replay_of("queens", {"n": 4})
    chain = why_failed(replay.at(events_of(replay, Fail)[0].position), replay.model)
    doubted = chain.links[0]._replace(is_minimal=False)
    chain = chain._replace(links=[doubted, *chain.links[1:]])
    links, lit = {link.event: link for link in chain.links}, chain.links[1].event
    figure = chain_figure.draw_chain(chain, lit)
    boxes = {figure.spot_at(*rect.box.centre).event(): rect for rect in shapes(figure, Rect)}
    assert len(boxes) == min(most, len(links)) > 3

    def link_at(point):
        (event,) = (e for e, rect in boxes.items() if rect.box.inset(-0.01).contains(*point))
        return event

    paths = shapes(figure, Path)
    arrows = list(zip(paths[::2], paths[1::2], strict=True))
    for shaft, head in arrows:
        assert shaft.style.dashed == (link_at(head.points[0]) == doubted.event)
        assert (shaft.style.stroke == Role.INK) == (link_at(head.points[0]) == lit)
    assert {(link_at(shaft.points[0]), link_at(head.points[0])) for shaft, head in arrows} == {
        (premise, event) for event in boxes for premise in links[event].premises if premise in boxes
    }
    for event, (box, style, _) in boxes.items():
        link = links[event]
        assert words_at(figure, box) == [link.claim, link.source.strip("“”")]
        assert figure.spot_at(*box.centre).tip() == f"{link.claim}: {link.reason}."
        assert (style.fill == Role.FAILURE) == (link is chain.links[0])
        assert (style.fill == Role.CHOICE) == (link in chain.decisions)
        assert (style.stroke == Role.CHANGED) == (event == lit)
        assert all(boxes[p].box.right < box.x for p in link.premises if p in boxes)
    hidden = len(links) - len(boxes)
    assert (f"and {hidden} more links, which the sentences give" in words(figure)) == bool(hidden)
    left_out = (len(set(links[event].premises) - set(boxes)) for event in boxes)
    counted = sorted(each for each in words(figure) if each.startswith("+"))
    assert counted == sorted(f"+{number}" for number in left_out if number)


def test_a_value_is_under_the_heading_of_the_events_that_have_it(replay_of):
    replay = replay_of("queens", {"n": 6})
    marked, *states = states_across(replay, 7)[1:]
    for state in states:
        headings, *rows = text_rows(draw_difference(marked, state, ViewOptions(900)))
        wanted = {}
        for x in replay.model.variables:
            then, now = set(marked.domains[x.index]), set(state.domains[x.index])
            parts = {"only at the mark": then - now, "in both": then & now, "only here": now - then}
            if then != now:
                wanted[x.name] = {h: Domain.of(part).text({}) for h, part in parts.items() if part}
        assert wanted == {
            name.text: {heading: said.text for heading, said in under(headings, parts).items()}
            for name, *parts in rows
        }
    assert words(draw_difference(marked, marked, ViewOptions())) == ["The domains are the same."]
