"""The Packing picture in the window, with real keys and clicks."""

from cpviz.figures.core.figure import Subject


def test_a_pushed_rectangle_lights_its_variable_and_a_click_says_why(user):
    user.open_card("strip-packing")
    user.press("PgDown")
    assert "B is pushed up by 4" in user.caption
    canvas = user.canvas("packing")
    name = next(word for word in user.words("packing") if word.text == "B")
    user.hover(canvas, (name.x, name.y))
    y = next(x for x in user.cursor.replay.model.variables if x.name == "B.y")
    user.wait(lambda: user.cursor.highlighted == Subject("variable", y.index))
    assert canvas.figure.spot_at(name.x, name.y).tip() == (
        "The size of B is 3×3, with x in 0..3 and y in 4..6. It has no core. "
        "3 was removed from B.y by “no overlap”, at the root. Click to see why."
    )
    user.click(canvas, (name.x, name.y))
    assert user.answer().message.text().startswith("Why is 3 gone from B.y?")
