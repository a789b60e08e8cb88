import pytest

from cpviz.export import formats
from cpviz.export.formats import FORMATS
from cpviz.export.request import ExportRequest


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("queens --search bt --all -o old.gif", "a shorter range (--to "),
        ("queens --search bt --all -o old.tex", "Export a subtree"),
        ("queens --steps bookmark -o old.pdf", "There is no bookmark"),
        ("queens --from 9 --to 3 -o old.html", "ends before it begins"),
        ("queens --subtree 999 -o old.svg", "There is no node 999"),
        ("queens --at 3 --steps node -o old.pdf", "cannot be used"),
        ("queens --view domain -o old.svg", "Did you mean domains?"),
        ("queens --tex deck -o old.pdf", "--tex is for"),
        ("queens --bookmark here -o old.cpviz", "write EVENT"),
    ],
)
def test_a_refused_export_leaves_the_old_file(cpviz, tmp_path, line, message):
    (old := tmp_path / line.split()[-1]).write_text("old")
    status, _, error = cpviz(f"export {line}")
    assert (status, old.read_text(), list(tmp_path.iterdir())) == (2, "old", [old])
    assert message in error


@pytest.mark.parametrize("name", FORMATS)
def test_a_cancelled_export_leaves_the_old_file(replay_of, tmp_path, name):
    (old := tmp_path / "old").write_text("old")
    work = formats.export(ExportRequest(replay_of("queens", {"n": 4})), FORMATS[name], old)
    next(work)
    work.close()
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])
