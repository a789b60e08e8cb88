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
    choose(user, "It tries q[0] = 0")
    # The verdict stays with its question, and does not answer the next one.
    assert (quiz.prompt.text(), quiz.verdict.text(), user.cursor.position) == (
        "What does the search do next?",
        "✓ It tries q[0] = 0. It is the heuristic's first choice.",
        position,
    )
    user.press("1")
    assert quiz.score.text() == "1 of 1 right"
    user.press("Return")
    assert (quiz.prompt.text(), quiz.verdict.isVisible()) == ("What becomes of q[0] = 0?", False)
    user.press(next(b.text()[1] for b in quiz.buttons if b.text().endswith("It fails")))
    user.wait(lambda: user.cursor.position > position)
    assert user.caption.startswith("After q[0] = 0")
    assert (quiz.prompt.text(), quiz.verdict.text(), quiz.score.text()) == (
        "What becomes of q[0] = 0?",
        f"✗ Not “It fails”, but “It branches”. {user.caption}",
        "1 of 2 right",
    )
    user.click(quiz.next_button)
    assert (quiz.prompt.text(), quiz.verdict.isVisible()) == (
        "What does the search do next?",
        False,
    )


def choose(user, answer):
    buttons = user.workspace.quiz.buttons
    user.click(next(b for b in buttons if b.isVisible() and b.text().endswith(answer)))


def test_the_quiz_asks_where_a_jump_lands_before_it_draws_it(user):
    user.open_card("thrashing")
    user.pick_method("bj")
    user.press("Ctrl+R")
    user.wait_for_the_run()
    user.press("Home", *["Shift+Down"] * 3, "Q")
    quiz = user.workspace.quiz
    choose(user, "It reaches a dead end")
    user.press("Return")
    assert quiz.prompt.text() == "No value is left for E. Where does the search go back?"
    assert "jump" not in user.caption
    choose(user, "To D = 1")
    assert quiz.verdict.text().startswith("✗ Not “To D = 1”, but “To A = 1”. Dead end.")
    user.press("PgUp")
    assert (quiz.prompt.text(), quiz.verdict.isVisible()) == (
        "What does the search do next?",
        False,
    )
