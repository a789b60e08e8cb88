import cpviz as cp


def test_a_lesson_is_saved_over_its_own_trace(cpviz):
    cpviz("export queens -D n=4 --bookmark 5 --bookmark '9=größe = 2' -o q.cpviz")
    before = cp.open_trace("q.cpviz").domains(60)
    assert cpviz("export q.cpviz --bookmark 5=again -o q.cpviz")[0] == 0
    trace = cp.open_trace("q.cpviz")
    assert (trace.bookmarks, trace.domains(60)) == ({5: "again", 9: "größe = 2"}, before)


def test_harm_to_the_bookmarks_leaves_the_run_whole(cpviz, tmp_path):
    cpviz("export queens -D n=4 -o plain.cpviz")
    cpviz("export plain.cpviz --bookmark 5=note -o lesson.cpviz")
    plain, lesson = ((tmp_path / f"{name}.cpviz").read_bytes() for name in ("plain", "lesson"))
    events = cp.open_trace("plain.cpviz").event_count
    assert lesson.startswith(plain)
    for at in range(len(plain) + 1, len(lesson)):
        for harmed in (lesson[:at], lesson[:at] + bytes([lesson[at] ^ 1]) + lesson[at + 1 :]):
            (tmp_path / "harmed.cpviz").write_bytes(harmed)
            trace = cp.open_trace("harmed.cpviz")
            assert (trace.event_count, trace.bookmarks) == (events, {})
            assert "The run itself is whole" in trace.warning
