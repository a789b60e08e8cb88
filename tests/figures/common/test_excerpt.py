"""A list that shows only some of its rows shows the right ones, and says which."""

from hypothesis import given
from hypothesis import strategies as st

from cpviz.figures.common.excerpt import some_of
from cpviz.figures.common.fitting import wrapped
from cpviz.figures.core import text


@given(st.integers(1, 40), st.integers(1, 12), st.integers(0, 50), st.data())
def test_the_rows_that_matter_most_are_on_show(total, most, first, data):
    wanted = data.draw(st.lists(st.integers(0, total - 1), unique=True))
    part = some_of(total, most, wanted, first)
    numbers = list(part.numbers)
    assert numbers == sorted(set(numbers) & set(range(total)))
    assert len(numbers) == min(total, most)
    assert set(wanted[:most]) <= set(numbers)
    if set(wanted) <= set(range(first, first + most)) and first + most <= total:
        assert numbers == list(range(first, first + most))


def test_the_note_tells_a_stretch_from_a_selection():
    assert some_of(12, 12).note() == ""
    assert some_of(12, 6, first=2).note() == "rows 3–8 of 12"
    assert some_of(12, 1, [4]).note("term") == "term 5 of 12"
    far_apart = some_of(81, 4, [40, 4, 76])
    assert (far_apart.numbers, far_apart.folds) == ([4, 39, 40, 76], [1, 3])
    assert far_apart.note() == "4 of 81 rows"


@given(st.text("ab W,", max_size=80), st.integers(15, 200))
def test_wrapping_loses_no_letter_and_leaves_no_line_too_long(words, room):
    lines = wrapped(words, room)
    assert "".join(lines).replace(" ", "") == words.replace(" ", "")
    assert all(text.width(line, text.SMALLEST) <= room + 1e-6 for line in lines)
