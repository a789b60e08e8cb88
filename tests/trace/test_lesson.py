import json
from contextlib import closing
from pathlib import Path

import cpviz as cp
from cpviz.trace import blocks
from cpviz.trace.lesson import Bookmark
from cpviz.trace.reader import TraceFile
from cpviz.trace.saving import save_trace

LESSON = {
    3: Bookmark(),
    5: Bookmark("One\nTwo", "Ask first.\nThen tell.", {"panels": ["tree", {"size": 2}]}),
    9: Bookmark(private_note="größe"),
}


def write_lesson(cpviz, name="lesson.cpviz"):
    cpviz("export queens -D n=4 -o plain.cpviz")
    with closing(TraceFile(Path("plain.cpviz"))) as trace:
        trace.set_bookmarks(LESSON)
        save_trace(trace, Path(name))


def bookmarks_in(name):
    with closing(TraceFile(Path(name))) as trace:
        return trace.whole_bookmarks()


def test_a_lesson_is_saved_over_its_own_trace(cpviz):
    cpviz("export queens -D n=4 --bookmark 5 --bookmark '9=größe = 2' -o q.cpviz")
    before = cp.open_trace("q.cpviz").domains(60)
    assert cpviz("export q.cpviz --bookmark 5=again -o q.cpviz")[0] == 0
    trace = cp.open_trace("q.cpviz")
    assert (trace.bookmarks, trace.domains(60)) == ({5: "again", 9: "größe = 2"}, before)


def test_harm_to_the_bookmarks_leaves_the_run_whole(cpviz, tmp_path):
    write_lesson(cpviz)
    plain, lesson = ((tmp_path / f"{name}.cpviz").read_bytes() for name in ("plain", "lesson"))
    events = cp.open_trace("plain.cpviz").event_count
    assert lesson.startswith(plain)
    for at in range(len(plain) + 1, len(lesson)):
        for harmed in (lesson[:at], lesson[:at] + bytes([lesson[at] ^ 1]) + lesson[at + 1 :]):
            (tmp_path / "harmed.cpviz").write_bytes(harmed)
            trace = cp.open_trace("harmed.cpviz")
            assert (trace.event_count, trace.bookmarks, trace.private_notes) == (events, {}, {})
            assert "The run itself is whole" in trace.warning


def test_private_notes_and_layouts_outlast_an_export_that_changes_the_notes(cpviz):
    write_lesson(cpviz)
    assert cpviz("export lesson.cpviz --bookmark 5= --bookmark 9=new -o copy.cpviz")[0] == 0
    changed = {5: LESSON[5]._replace(note=""), 9: LESSON[9]._replace(note="new")}
    assert bookmarks_in("copy.cpviz") == LESSON | changed
    with cp.open_trace("copy.cpviz") as trace:
        assert trace.private_notes == {5: "Ask first.\nThen tell.", 9: "größe"}


def test_a_copy_to_hand_out_lacks_the_private_notes_and_costs_the_teacher_none(cpviz, tmp_path):
    write_lesson(cpviz)
    public = {event: b._replace(private_note="") for event, b in LESSON.items()}
    assert cpviz("export lesson.cpviz --no-private-notes -o class.cpviz") == (0, "", "")
    assert (bookmarks_in("class.cpviz"), bookmarks_in("lesson.cpviz")) == (public, LESSON)
    assert "is kept as" in cpviz("export lesson.cpviz --no-private-notes -o lesson.cpviz")[2]
    assert (bookmarks_in("lesson.cpviz"), bookmarks_in("lesson.backup.cpviz")) == (public, LESSON)


def test_the_block_can_be_read_by_the_first_release_and_from_a_later_one(cpviz, tmp_path):
    write_lesson(cpviz)
    plain = (tmp_path / "plain.cpviz").read_bytes()
    with (tmp_path / "lesson.cpviz").open("rb") as file:
        entries = json.loads(blocks.read_block(file, len(plain)).content())["bookmarks"]
    assert [(e["event"], e["note"]) for e in entries] == [(3, ""), (5, "One\nTwo"), (9, "")]
    assert entries[0] == {"event": 3, "note": ""}
    later = [{"event": 3, "note": "kept", "layout": [1], "private": None, "colour": "red"}]
    block = blocks.frame(blocks.LESSON, json.dumps({"bookmarks": later}).encode())
    (tmp_path / "later.cpviz").write_bytes(plain + block)
    assert bookmarks_in("later.cpviz") == {3: Bookmark("kept")}
