from itertools import product

import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.clipping import clipped_in


def in_reading_order(page):
    QApplication.processEvents()
    cards = sorted((c for c in page.cards if c.isVisible()), key=lambda c: (c.y(), c.x()))
    return [card.example.name for card in cards]


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("branch bound", "knapsack"),
        ("timetable", "three-tasks"),
        ("Time-table", "three-tasks"),
        ("cumulative", "project"),
        ("backjump", "thrashing"),
    ],
)
def test_searching_the_examples(words, found, user):
    user.type(user.window.start_page.search, words)
    shown = [c.example.name for c in user.window.start_page.cards if c.isVisible()]
    assert found in shown
    assert "queens" not in shown


def test_every_card_gets_its_thumbnail(user):
    cards = user.window.start_page.cards
    user.wait(lambda: all(card.thumbnail.figure for card in cards))
    assert all(len(card.thumbnail.figure.shapes) > 5 for card in cards)


def test_the_best_match_stands_first_and_enter_opens_it(user):
    page = user.window.start_page
    everything = in_reading_order(page)
    user.type(page.search, "backjumping")
    assert in_reading_order(page) == ["culprits", "thrashing"]
    user.type(page.search, "no such thing")
    user.press("Return")
    assert (in_reading_order(page), user.window.page) == ([], None)
    assert page.outcome.isVisible()
    assert page.outcome.text().startswith("No example matches “no such thing”")
    user.type(page.search, "Tabu")
    (card,) = (card for card in page.cards if card.isVisible())
    assert (card.method.isVisible(), card.method.text()) == (True, "Opens with: Tabu search")
    user.press("Return")
    user.wait(lambda: user.cursor)
    assert user.cursor.trace.header.method.name == "tabu"
    user.press("Ctrl+T")
    page.search.clear()
    assert (in_reading_order(page), card.method.isVisible()) == (everything, False)
    assert card.offered == card.example


def test_it_offers_a_new_model(user, tmp_path):
    user.expect_to_name(tmp_path / "mine")
    user.click(user.window.start_page.new_model)
    assert user.document.request.source == str(tmp_path / "mine.py")


def test_no_text_is_cut_short(user):
    page = user.window.start_page
    page.show_recent([f"a long name for a model, number {n}.py" for n in range(4)])
    for text, width in product(("", "consistency"), (1366, 1024, 920, 870, 700)):
        user.window.resize(width, 510)
        page.search.setText(text)
        for _ in range(3):
            QApplication.processEvents()
        assert clipped_in(page) == []
        assert page.widget().width() <= page.viewport().width()


def test_a_card_pictures_the_run_that_it_would_open(user):
    page, sizes = user.window.start_page, []
    for text in ("thrashing", "thrashing backjumping", "singleton"):
        user.type(page.search, text)
        (card,) = (card for card in page.cards if card.isVisible())
        user.wait(lambda card=card: card.thumbnail.figure)
        sizes.append(len(card.thumbnail.figure.shapes))
    assert sizes[0] > sizes[1]
