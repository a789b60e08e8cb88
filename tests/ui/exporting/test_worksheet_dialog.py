from cpviz.figures.core.shapes import Text


def test_the_title_the_course_and_the_marks_reach_the_preview_and_both_files(user, tmp_path):
    user.open_card("knapsack")
    dialog = user.open_dialog("worksheet")
    assert dialog.exercise.currentData() == "bound"
    user.wait(dialog.save_button.isEnabled)
    assert dialog.sheet_title.placeholderText() == "Branch and bound: packing a knapsack"
    assert dialog.marks.placeholderText() == "8,2,2"
    user.type(dialog.sheet_title, "Homework 4")
    user.type(dialog.course, "CS 101")
    user.type(dialog.marks, "10, 5")
    assert "has 3 questions" in dialog.message.text()
    assert not dialog.save_button.isEnabled()
    user.type(dialog.marks, "10, 5, 5")
    shown = {shape.text for shape in dialog.page.figure.shapes if isinstance(shape, Text)}
    assert {"Homework 4", "CS 101", "Total: 20 marks"} <= shown
    user.pick(dialog.ending, "LaTeX")
    user.expect_to_name(tmp_path / "sheet")
    user.click(dialog.save_button)
    for name in ("sheet.tex", "sheet-key.tex"):
        written = (tmp_path / name).read_text(encoding="utf-8")
        assert all(words in written for words in ("Homework 4", "CS 101", "(10 marks)"))
