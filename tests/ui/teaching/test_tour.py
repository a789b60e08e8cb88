from functools import partial

from cpviz.ui.shell.settings_file import load_preferences
from cpviz.ui.teaching.tour import TOUR_STEPS
from cpviz.ui.widgets.keys import IS_MAC

KEYS = {"forward": "Page Down", "back": "Page Up", "guide": "F1"}
if IS_MAC:
    KEYS = {"forward": "“.”", "back": "“,”", "guide": "“?”"}


def test_the_tour_comes_with_the_first_run_and_then_only_when_asked(user):
    tour = user.window.tour
    assert not tour.isVisible()
    user.open_card("thrashing")
    user.press("PgDown")
    assert user.cursor.position > 0
    for step in TOUR_STEPS:
        words = step.words.format(**KEYS)
        assert (tour.isVisible(), tour.words.text()) == (True, words)
        part = step.part(user.window.tour_parts())[0]
        middle = partial(part.mapTo, user.window, part.rect().center())
        user.wait(lambda middle=middle: tour.ring.geometry().contains(middle()))
        user.click(tour.next)
    user.open_card("queens")
    assert not tour.isVisible()
    user.choose("tour")
    assert tour.isVisible()
    user.click(tour.skip)
    user.window.close()
    assert load_preferences().has_seen_tour
