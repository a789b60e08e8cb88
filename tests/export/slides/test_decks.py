"""What stands on the slides of a deck, and that it can be read."""

import re
from pathlib import Path

import pytest

from cpviz.export.request import ExportRequest
from cpviz.export.slides import beamer, drawn
from cpviz.export.slides.deck import Deck
from cpviz.figures.layout.panes import Pane, in_front, to_json
from cpviz.model.analysis.description import problem_statement
from cpviz.replay.presenters import caption
from cpviz.runs.sources.examples import examples
from tests.export.tools import compiled, needs_tex, run
from tests.figures.drawn import words
from tests.figures.legibility import faults


def written(deck, slide):
    """The words of a slide under its title, without those of its figures."""
    return " ".join(words(drawn.draw_slide(deck, slide))[2:])


@pytest.mark.parametrize("name", examples())
def test_every_example_makes_a_legible_deck_that_opens_with_its_problem(name, replay_of):
    card = examples()[name]
    replay = replay_of(name, card.parameters, **card.options)
    last = min(len(replay.trace.events) - 1, 1500)
    request = ExportRequest(replay, lead=card.panel, problem=card.title, unit=card.unit, last=last)
    for measures in (drawn.MEASURES, beamer.MEASURES):
        deck = Deck(request, 1000, measures)
        opening = [slide for slide in deck.slides if slide.counter == "The problem"]
        assert " ".join(written(deck, s) for s in opening).strip() == problem_statement(
            replay.model
        )
        assert opening[-1].stage
        steps = deck.slides[len(opening) :]
        for slide in (*opening, *steps[:: len(steps) // 3 + 1], steps[-1]):
            assert faults(drawn.draw_slide(deck, slide)) == [], slide.counter
        assert written(deck, steps[-1]) == caption(replay.at(deck.steps.positions[-1]))


def test_views_that_are_asked_for_take_turns_where_they_have_no_room(replay_of):
    views = ("tree", "board", "domains", "algorithm", "trail")
    deck = Deck(ExportRequest(replay_of("queens", {"n": 4}), views), 99, beamer.MEASURES)
    third = [slide for slide in deck.slides if slide.counter.startswith("step 3 of")]
    assert len(third) > 1
    assert sorted(view for slide in third for view in in_front(slide.stage.layout)) == sorted(views)
    assert [faults(drawn.draw_slide(deck, slide)) for slide in third] == [[]] * len(third)


def test_a_lesson_keeps_its_layouts_and_its_lines_and_a_long_note_turns_the_page(replay_of):
    replay, long_note = replay_of("queens", {"n": 4}), " ".join(f"word{n}" for n in range(400))
    replay.trace.bookmarks |= {20: "First line.\nSecond line.", 40: long_note}
    replay.trace.bookmark_layouts[40] = {"layout": to_json(Pane.of("trail"))}
    deck = Deck(ExportRequest(replay, unit="bookmark"), 99, drawn.MEASURES)
    _, first, second, *overleaf = deck.slides
    assert first.note.lines == ["First line.", "Second line."]
    assert ("tree" in in_front(first.stage.layout), in_front(second.stage.layout)) == (
        True,
        ["trail"],
    )
    assert " ".join(written(deck, slide) for slide in overleaf) == long_note
    assert [fault for s in deck.slides for fault in faults(drawn.draw_slide(deck, s))] == []


@needs_tex
def test_in_beamer_no_text_is_under_8_points_and_the_figures_fill_the_page(succeed):
    succeed("export jobshop --tex deck --from 330 --to 400 -o deck.tex")
    assert compiled("deck.tex")[0].startswith("Job shop · Branch and bound The problem")
    assert "Overfull" not in Path("deck.log").read_text(errors="replace")
    # At this zoom, its greatest, a font's size is in thirds of a point.
    found = run("pdftohtml", "-xml", "-stdout", "-zoom", "3", "-i", "deck.pdf")
    sizes = {font: int(size) for font, size in re.findall(r'id="(\d+)" size="(\d+)"', found)}
    assert min(sizes.values()) >= 3 * 8
    width, height = map(int, re.search(r'height="(\d+)" width="(\d+)"', found).groups()[::-1])
    for page in found.split("<page ")[1:]:
        boxes = re.findall(r'top="(\d+)" left="(\d+)" width="(\d+)" height="(\d+)"', page)
        assert max(int(top) + int(high) for top, _, _, high in boxes) > 0.9 * height
        assert max(int(left) + int(wide) for _, left, wide, _ in boxes) > 0.9 * width


def test_a_title_replaces_the_problem_and_the_method(succeed):
    succeed("export queens -D n=4 --tex deck --steps solution --title Week_3 -o deck.tex")
    titles = re.findall(r"begin\{frame\}\{(.*?)\\hskip", Path("deck.tex").read_text("utf-8"))
    assert set(titles) == {r"Week\_3"}


def test_a_still_has_a_cursor_only_if_asked(succeed):
    for flag, has_ring in (("", False), ("--cursor", True)):
        succeed(f"export queens -D n=4 {flag} -o still.tex")
        text = Path("still.tex").read_text(encoding="utf-8")
        assert (bool(re.search(r"\\pic at \S+ \{here", text)), "{here};" in text) == (has_ring,) * 2
