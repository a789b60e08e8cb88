"""The tree for graph tools: DOT and GraphML."""

from pathlib import Path

import numpy as np

from cpviz.errors import InputError
from cpviz.export.request import ExportRequest, Progress, with_progress
from cpviz.figures.core.text import printable
from cpviz.figures.core.theme import THEMES, Role
from cpviz.model.serial import Json
from cpviz.replay.descriptions import node_as_json
from cpviz.replay.tree import excerpts

MAX_NODES = 50_000
_SHAPES_AND_COLOURS = {
    "branch": ("circle", Role.CHOICE),
    "failure": ("square", Role.FAILURE),
    "solution": ("diamond", Role.SOLUTION),
    "skipped": ("point", Role.EDGE),
    "cutoff": ("hexagon", Role.RULE),
}


def write_dot(request: ExportRequest, path: Path) -> Progress:
    lines = [
        f"digraph {_quoted(request.replay.names.run)} {{",
        "  ordering=out;",
        '  node [label="", style=filled, penwidth=0, width=0.25, height=0.25, fontname=Helvetica];',
        '  edge [arrowhead=none, color="#a3adba", fontname=Helvetica, fontsize=10];',
    ]

    def add(node: Json) -> None:
        shape, role = _SHAPES_AND_COLOURS[node["status"]]
        attributes = f'shape={shape}, fillcolor="{THEMES["light"][role]}", tooltip={node["status"]}'
        note = f", xlabel={_quoted(node['bookmark'])}" if node.get("bookmark") else ""
        lines.append(f"  n{node['node']} [{attributes}{note}];")
        if node["parent"] is not None:
            label = _quoted(f" {node['label']}")
            lines.append(f"  n{node['parent']} -> n{node['node']} [label={label}];")

    yield from with_progress(_nodes(request), add)
    path.write_text("\n".join([*lines, "}\n"]), encoding="utf-8")


def write_graphml(request: ExportRequest, path: Path) -> Progress:
    # Imported here, because it takes longer to load than all of the rest.
    import networkx

    graph = networkx.DiGraph()

    def add(node: Json) -> None:
        number, parent = node.pop("node"), node.pop("parent")
        facts = {k: _printable_lines(v) if isinstance(v, str) else v for k, v in node.items()}
        graph.add_node(f"n{number}", **facts)
        if parent is not None:
            graph.add_edge(f"n{parent}", f"n{number}", label=facts["label"])

    yield from with_progress(_nodes(request), add)
    with path.open("wb") as file:
        networkx.write_graphml_xml(graph, file)


def _nodes(request: ExportRequest) -> list[Json]:
    """Level by level, and siblings in the heuristic's order, as the window draws them."""
    replay, nodes = request.replay, request.replay.trace.nodes
    chosen = np.arange(len(nodes))
    if request.subtree is not None:
        chosen = np.flatnonzero(excerpts.subtree(nodes, request.subtree))
    if len(chosen) > MAX_NODES:
        raise InputError(
            f"This tree has {len(chosen):,} nodes, and a graph export holds {MAX_NODES:,}. "
            "Export a subtree (--subtree), or the nodes as CSV."
        )
    notes: dict[int, list[str]] = {}
    for event, note in sorted(replay.trace.bookmarks.items()):
        notes.setdefault(replay.at(event).node, []).append(note)
    ordered = chosen[np.lexsort((nodes.rank[chosen], nodes.depth[chosen]))].tolist()
    records = []
    for node in ordered:
        record = node_as_json(replay.names, node)
        if node in notes:
            record["bookmark"] = " ".join(notes[node])
        records.append(record)
    return records


def _printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))


def _quoted(text: str) -> str:
    """Graphviz reads backslashes and HTML entities even between quotes."""
    plain = _printable_lines(text).replace("\\", "\\\\").replace('"', '\\"')
    plain = plain.replace("&", "&amp;").replace("\n", "\\n")
    return f'"{plain}"'
