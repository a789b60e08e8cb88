import cpviz as cp
from tests.ui.dialogs import answer_with, write_note


def test_a_lesson_is_written_saved_and_presented(user, tmp_path):
    user.open_card("queens")
    for words in ("<b>First</b>", "Second"):
        user.press("Shift+Right")
        write_note(user, words)
    answer_with(user, "Cancel")
    user.press("Ctrl+W")
    user.come_back()
    answer_with(user, "Save")
    user.expect_to_name(tmp_path / "lesson")
    user.press("Ctrl+W")
    assert user.window.page is None
    user.drop(tmp_path / "lesson.cpviz")
    user.come_back()
    user.press("Shift+F11")
    assert (user.workspace.caption_bar.note.text(), user.window.isFullScreen()) == (
        "<b>First</b>",
        True,
    )
    user.press("PgDown")
    assert (user.workspace.caption_bar.note.text(), user.caption[:10]) == ("Second", "Solution 2")
    write_note(user, "Changed")
    user.expect_to_name(tmp_path / "other")
    user.press("Ctrl+Shift+S")
    assert list(cp.open_trace(tmp_path / "other.cpviz").bookmarks.values())[1] == "Changed"


def test_the_quiz_hides_the_future_until_it_is_predicted(user):
    user.open_card("queens")
    user.press("PgDown", "Q")
    quiz, position = user.workspace.quiz, user.cursor.position
    assert not any(word.text.startswith("q[1]") for word in user.words("tree"))
    assert max(int(w.text) for w in user.words("events") if w.text.isdigit()) == position + 1
    assert not user.workspace.panels["timeline"].isVisible()
    user.click(next(button for button in quiz.buttons if button.text().endswith("q[0] = 0")))
    assert (quiz.verdict.text(), user.cursor.position) == ("✓ Right", position)
    user.press(next(b.text()[1] for b in quiz.buttons if b.text().endswith("It fails")))
    user.wait(lambda: user.cursor.position > position)
    assert (quiz.verdict.text(), quiz.score.text()) == (
        "✗ That one was: It branches",
        "1 of 2 right",
    )
    assert user.caption.startswith("After q[0] = 0")
