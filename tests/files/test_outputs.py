"""What commands and functions may replace, and what they keep."""

import os
import shutil
import stat
from contextlib import contextmanager
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.cli import flatzinc_main
from cpviz.errors import RunError
from cpviz.export.formats import FORMATS
from cpviz.files import writing
from cpviz.trace.reader import TraceFile
from cpviz.trace.saving import save_trace
from tests.support import OLD_TRACES, example

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and limits")
SMALL = "queens -D n=4"
RECORDERS = [
    f"solve {SMALL} --trace {{}}",
    f"solve {OLD_TRACES[0].as_posix()} --trace {{}}",
    f"export {SMALL} -o {{}}",
    f"export {OLD_TRACES[0].as_posix()} -o {{}}",
]
CHECKED_AT_ONCE = ["check queens --trace {}", "listen --port 0 --trace {}"]
EXPORTERS = [
    f"export {SMALL} -o {{}}",
    f"why {SMALL} -o {{}}",
    f"compare {SMALL} --methods bt,fc -o {{}}",
    "worksheet three-tasks --exercise timetable -o {}",
    "worksheet three-tasks --exercise timetable -o sheet.tex --key {}",
]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def refused(cpviz, tmp_path):
    """The message of a command that must end with status 2, and change nothing."""

    def run(line):
        before = contents(tmp_path)
        status, _, errors = cpviz(line)
        assert (status, contents(tmp_path)) == (2, before), errors
        return errors

    return run


def notes_in(path):
    with cp.open_trace(path) as trace:
        return trace.bookmarks


@pytest.mark.parametrize("line", RECORDERS + CHECKED_AT_ONCE)
def test_a_trace_replaces_nothing_but_a_trace(line, refused):
    Path("k.cpviz").write_text("k = 3;")
    assert "k.cpviz: it is not a cpviz trace" in refused(line.format("k.cpviz"))


def test_nor_does_one_from_python_or_from_minizinc(tmp_path, capsys):
    (data := tmp_path / "k.dzn").write_text("k = 3;")
    (flat := tmp_path / "m.fzn").write_text("var 1..2: x :: output_var;\nsolve satisfy;")
    with pytest.raises(cp.InputError, match="not a cpviz trace"):
        cp.solve(example("queens", n=4), trace=data)
    with pytest.raises(SystemExit, match="2"):
        flatzinc_main([str(flat), "--trace", str(data)])
    assert data.read_text() == "k = 3;"


@pytest.mark.parametrize("line", RECORDERS)
def test_an_empty_file_and_a_trace_are_replaced(line, cpviz, tmp_path):
    Path("t.cpviz").touch()
    for _ in range(2):
        assert cpviz(line.format("t.cpviz"))[0] == 0
    assert (list(contents(tmp_path)), cpviz("info t.cpviz")[0]) == (["t.cpviz"], 0)


@pytest.mark.parametrize("line", RECORDERS + CHECKED_AT_ONCE + EXPORTERS)
def test_a_read_only_file_is_refused(line, refused):
    (path := Path("old.tex" if line in EXPORTERS else "old.cpviz")).touch()
    path.chmod(0o444)
    assert f"Cannot write {path}: it is read-only." in refused(line.format(path))


@pytest.mark.parametrize(
    ("name", "role"), [("m.svg", "the source"), ("d.svg", "data"), ("deep.svg", "included")]
)
@pytest.mark.parametrize("command", ["solve {} --trace", "export {} -o", "why {} -o"])
def test_no_part_of_the_model_is_replaced_even_if_it_is_empty(command, name, role, refused):
    Path("m.svg").write_text('include "lib.mzn";\nvar 1..3: x;\nsolve satisfy;')
    Path("lib.mzn").write_text('include "deep.svg";')
    Path("deep.svg").touch()
    Path("d.svg").touch()
    assert f"{name} is {role}" in refused(f"{command.format('m.svg d.svg')} {name}")


@pytest.mark.parametrize("line", EXPORTERS)
def test_an_export_replaces_no_trace_and_no_document(line, refused):
    shutil.copyfile(OLD_TRACES[0], "run.tex")
    assert "it is a trace" in refused(line.format("run.tex"))
    Path("thesis.tex").write_text("% Mine\n\\documentclass{book}\n")
    assert "a LaTeX document that cpviz did not write" in refused(line.format("thesis.tex"))


@pytest.mark.parametrize(
    ("name", "text"),
    [("README.md", "# Mine\n"), ("index.html", "<html><p>Mine"), ("cities.csv", "A;B\n0;7\n")],
)
def test_other_documents_written_by_hand_are_refused(name, text, refused):
    Path(name).write_text(text)
    assert "that cpviz did not write" in refused(f"export {SMALL} -o {name}")


def test_every_export_can_be_made_again(cpviz):
    cpviz("solve three-tasks --trace run.cpviz")
    flags = [f"-o out{kind.ending}" for kind in FORMATS.values()]
    flags += [f"--tex {name} -o out.tex" for name, kind in FORMATS.items() if kind.ending == ".tex"]
    flags += [f"--view {view} -o out.csv" for view in ("nodes", "solutions")]
    lines = [f"export run.cpviz {flag}" for flag in flags] + [EXPORTERS[3].format("out.tex")]
    for line in lines:
        assert (cpviz(line)[0], cpviz(line)[0]) == (0, 0), line


@pytest.mark.parametrize("line", [RECORDERS[0], RECORDERS[2]])
@pytest.mark.parametrize("has_links", [True, False])
def test_a_lesson_is_kept_as_a_backup(line, has_links, cpviz, tmp_path, monkeypatch):
    def no_links(*_):
        raise OSError("as on a memory stick")

    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", no_links)
    for note, backup in (("first", "lesson.backup.cpviz"), ("", "lesson.backup-2.cpviz")):
        cpviz(f"export three-tasks --bookmark 7={note} -o lesson.cpviz")
        lesson = Path("lesson.cpviz").read_bytes()
        status, _, errors = cpviz(line.format("lesson.cpviz"))
        assert (status, backup in errors, Path(backup).read_bytes()) == (0, True, lesson)
    assert (notes_in("lesson.backup.cpviz"), notes_in("lesson.cpviz")) == ({7: "first"}, {})
    assert len(contents(tmp_path)) == 3


def test_notes_behind_damage_are_kept_too(cpviz):
    cpviz("export three-tasks --bookmark 7=mine -o lesson.cpviz")
    data = Path("lesson.cpviz").read_bytes()
    Path("lesson.cpviz").write_bytes(damaged := data[:16] + b"\xff" * 4 + data[20:])
    cpviz(f"solve {SMALL} --trace lesson.cpviz")
    assert Path("lesson.backup.cpviz").read_bytes() == damaged


def test_a_lesson_is_edited_in_place(cpviz, tmp_path):
    cpviz(f"export {SMALL} --bookmark 7=kept --bookmark 8=gone -o lesson.cpviz")
    cpviz("export lesson.cpviz --bookmark 7 --bookmark 8= --bookmark 9 -o lesson.cpviz")
    assert notes_in("lesson.cpviz") == {7: "kept", 8: "", 9: ""}
    assert list(contents(tmp_path)) == ["lesson.cpviz"]


@contextmanager
def room_for(size):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@on_posix
def test_however_full_the_disk_a_trace_that_opens_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr("cpviz.trace.recorder._EVENTS_IN_A_BLOCK", 90)
    monkeypatch.setattr("cpviz.engine.solver._PULSE_SECONDS", 0)
    path, model, outcomes = tmp_path / "t", example("queens", n=5), set()
    cp.solve(example("three-tasks"), trace=path)
    old = path.read_bytes()
    for size in range(0, 4000, 200):
        path.write_bytes(old)
        with room_for(size), pytest.raises(RunError, match="file too large") as error:
            cp.solve(model, all_solutions=True, trace=path)
        outcomes.add(is_old := path.read_bytes() == old)
        assert ("nothing replaced" in str(error.value)) == is_old
        with cp.open_trace(path) as trace:
            assert (trace.event_count > 0, list(contents(tmp_path))) == (True, ["t"])
    assert outcomes == {True, False}


@on_posix
@pytest.mark.parametrize("line", [RECORDERS[0], RECORDERS[2], EXPORTERS[1]])
def test_a_link_and_a_mode_are_kept(line, cpviz):
    link, real = Path("link.svg" if line == EXPORTERS[1] else "link.cpviz"), Path("real")
    real.touch()
    real.chmod(0o640)
    link.symlink_to(real)
    assert cpviz(line.format(link))[0] == 0
    status = real.stat()
    assert (link.is_symlink(), stat.S_IMODE(status.st_mode)) == (True, 0o640)
    assert status.st_size


def test_a_trace_can_be_thrown_away(cpviz):
    assert cpviz(f"solve {SMALL} --trace {os.devnull}")[0] == 0


def test_a_reader_keeps_its_own_run_or_the_recording_is_refused(cpviz):
    cpviz(f"export {SMALL} --bookmark 7=mine -o t.cpviz")
    reader = TraceFile(Path("t.cpviz"))
    status, _, errors = cpviz("solve three-tasks --trace t.cpviz")
    assert (status, "it is open" in errors) == ((2, True) if os.name == "nt" else (0, False))
    again = TraceFile(reader.path_to_reopen())
    assert (again.header.model.name, again.bookmarks) == (reader.header.model.name, {7: "mine"})
    again.close()
    reader.close()
    assert cpviz("solve three-tasks --trace t.cpviz")[0] == 0


def test_a_refusal_like_that_of_windows_loses_nothing(cpviz, refused, monkeypatch):
    def is_open(*_):
        raise PermissionError(13, "Access is denied")

    cpviz(f"export {SMALL} --bookmark 7=mine -o t.cpviz")
    monkeypatch.setattr(writing, "_OPEN_FILES_ARE_LOCKED", True)
    monkeypatch.setattr(Path, "replace", is_open)
    assert "t.cpviz: it is open" in refused("solve three-tasks --trace t.cpviz")


def test_old_notes_are_never_saved_on_a_run_that_was_copied_over_theirs(cpviz, tmp_path):
    cpviz(f"export {SMALL} --bookmark 7=mine -o t.cpviz")
    cpviz("solve queens --trace other.cpviz")
    reader = TraceFile(Path("t.cpviz"))
    shutil.copyfile("other.cpviz", "t.cpviz")
    with pytest.raises(cp.InputError, match="has been overwritten"):
        save_trace(reader, Path("mixed.cpviz"))
    reader.close()
    assert set(contents(tmp_path)) == {"t.cpviz", "other.cpviz"}
