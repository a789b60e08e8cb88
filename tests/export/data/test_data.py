import csv
import json
from pathlib import Path

import networkx
import pytest
from markdown_it import MarkdownIt

import cpviz as cp
from tests.export.tools import AWKWARD, needs_graphviz, run
from tests.support import brute_force, example


def csv_rows(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def json_lines(name):
    return [json.loads(line) for line in Path(name).read_text().splitlines()]


@pytest.fixture
def trace(succeed):
    succeed("export queens -D n=5 --search cbj --all -o q.cpviz")
    return cp.open_trace("q.cpviz")


def test_solutions_are_those_of_the_definition(succeed, trace):
    succeed("export q.cpviz --view solutions -o s.csv")
    succeed("export q.cpviz --view solutions -o s.jsonl")
    expected = brute_force(example("queens", n=5))
    assert [tuple(map(int, row[2:])) for row in csv_rows("s.csv")[1:]] == expected
    assert [tuple(line["values"].values()) for line in json_lines("s.jsonl")] == expected


def test_events_and_nodes_have_a_row_each(succeed, trace):
    succeed("export q.cpviz -o e.csv")
    succeed("export q.cpviz --from 5 --to 8 -o e.jsonl")
    succeed("export q.cpviz --view nodes -o n.csv")
    assert [row[0] for row in csv_rows("e.csv")[1:]] == list(map(str, range(trace.event_count)))
    assert [line["event"] for line in json_lines("e.jsonl")] == [5, 6, 7, 8]
    assert [row[3:5] for row in csv_rows("n.csv")[1:]] == [[n.label, n.status] for n in trace.nodes]


def edges_of(trace):
    return {(f"n{n.parent}", f"n{i}", n.label) for i, n in enumerate(trace.nodes) if i}


def graphviz_edges(name):
    """With the labels as Graphviz would draw them."""
    graph = json.loads(run("dot", "-Tjson", name))
    names = [node["name"] for node in graph["objects"]]
    return {
        (names[edge["tail"]], names[edge["head"]], edge["_ldraw_"][-1]["text"].strip())
        for edge in graph["edges"]
    }


@needs_graphviz
def test_graphviz_reads_the_tree(succeed, trace, awkward):
    succeed("export q.cpviz -o q.dot")
    succeed(f"export {awkward} -o a.dot")
    assert graphviz_edges("q.dot") == edges_of(trace)
    assert graphviz_edges("a.dot") == edges_of(cp.open_trace("awkward.cpviz"))


def test_graphml_holds_the_tree(succeed, awkward):
    succeed(f"export {awkward} -o a.graphml")
    graph = networkx.read_graphml("a.graphml")
    assert set(graph.edges(data="label")) == edges_of(cp.open_trace("awkward.cpviz"))


@pytest.mark.parametrize("view", ["events", "nodes", "solutions"])
def test_no_cell_is_a_formula(succeed, awkward, view):
    succeed(f"export {awkward} --view {view} -o a.csv")
    cells = [cell for row in csv_rows("a.csv") for cell in row]
    assert any(cell.startswith("'=1+1") for cell in cells)
    assert not any(cell.startswith(("=", "+", "@")) for cell in cells)


def test_markdown_shows_names_and_notes_as_text(succeed, awkward):
    succeed(f"export {awkward} -o a.md")
    tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(Path("a.md").read_text("utf-8"))
    cells = [token.children for token in tokens if token.type == "inline"]
    assert all(part.type == "text" for cell in cells for part in cell)
    texts = ["".join(part.content for part in cell) for cell in cells]
    assert texts[3:9] == AWKWARD
    assert any(text.endswith("Note: [x](y) \\ & </script><!-- 100%") for text in texts)
