import pytest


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
