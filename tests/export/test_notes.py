"""What becomes of a lesson's notes in each format."""

import csv
import re
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest

from cpviz.export import formats
from cpviz.export.formats import FORMATS
from cpviz.export.request import ExportRequest
from cpviz.replay.state.replay import Replay
from cpviz.trace.reader import TraceFile
from tests.export.tools import compiled, needs_graphviz, needs_tex, run

LINES = ["First | line", "[2] second"]
NOTE = "\n".join(LINES)


@pytest.fixture
def lesson(cpviz):
    cpviz("export three-tasks -o run.cpviz")
    with closing(TraceFile(Path("run.cpviz"))) as trace:
        trace.bookmarks |= {3: NOTE, 7: ""}
        yield trace


def write(trace, name):
    path = Path(f"out{FORMATS[name].ending}")
    list(formats.export(ExportRequest(Replay(trace), unit="bookmark"), FORMATS[name], path))
    return path


@pytest.mark.parametrize("name", FORMATS)
def test_private_notes_change_nothing_but_a_trace(name, lesson):
    def content():
        data = write(lesson, name).read_bytes()
        # A PDF's pages come with the time of writing and an identifier.
        stamps = rb"/(Creation|Mod)Date ?\(.*?\)|/ID ?\[.*?\]|(?s:<\?xpacket.*xpacket end)"
        return re.sub(stamps, b"", data)

    before = content()
    lesson.private_notes |= {3: "Ask them first.", 7: "Two minutes here."}
    assert (content() == before) == (name != "trace")


def test_a_note_of_several_lines_stays_in_its_cell(lesson):
    with write(lesson, "csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert (len(rows), rows[3]["bookmark"]) == (len(lesson.events), NOTE)
    _, _, *table = write(lesson, "markdown").read_text(encoding="utf-8").splitlines()
    assert len({row.replace("\\|", "").count("|") for row in table}) == 1
    assert "First \\| line<br>[2] second |" in table[2]
    graph = networkx.read_graphml(write(lesson, "graphml"))
    assert graph.nodes["n0"]["bookmark"].strip() == NOTE


@needs_graphviz
def test_graphviz_breaks_a_note_where_its_author_did(lesson):
    drawing = ElementTree.fromstring(run("dot", "-Tsvg", write(lesson, "dot")))
    texts = [text.text.strip() for text in drawing.iterfind(".//{*}text")]
    assert set(LINES) <= set(texts)


@needs_tex
def test_a_latex_table_breaks_a_note_where_its_author_did(lesson):
    compiled(tex := write(lesson, "table"))
    lines = run("pdftotext", "-layout", tex.with_suffix(".pdf"), "-").splitlines()
    assert LINES[1] in map(str.strip, lines)
