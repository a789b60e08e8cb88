from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from cpviz.export import latex
from cpviz.export.pictures.tikz import to_fragment
from cpviz.export.request import ExportRequest
from cpviz.figures.core.theme import THEMES
from cpviz.figures.views import VIEWS, views_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request
from tests.export.tools import AWKWARD, compiled, needs_poppler, needs_tex, pages
from tests.formats import streams


def svg_texts(name):
    return [e.text for e in ElementTree.parse(name).iter("{http://www.w3.org/2000/svg}text")]


def test_a_subtree_holds_its_own_nodes_and_the_path_to_it(succeed):
    succeed("export queens -D n=4 --search bt --subtree 1 -o t.svg")
    assert [text for text in svg_texts("t.svg") if text.startswith("q[0]")] == ["q[0] = 0"]
    assert svg_texts("t.svg").count("q[3] = 0") == 1


def test_the_print_theme_has_only_greys(succeed):
    succeed("export project --view tree,gantt,domains --theme print -o p.png")
    pixels = np.array(Image.open("p.png").convert("RGB"))
    assert np.ptp(pixels, axis=2).max() == 0
    assert len(np.unique(pixels)) > 20


@needs_tex
def test_every_view_compiles_as_a_fragment(replay_of, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("other.bin").write_bytes(b"".join([streams.start(), *streams.small_tree()]))
    runs = [
        replay_of("queens", {"n": 4}, search="lds", node_limit=4),
        replay_of("jobshop", node_limit=1),
        replay_of("map-colouring", node_limit=3),
        replay_of("overload", detail="fine"),
        *(replay_of(name, node_limit=3) for name in ("tsp", "qap", "steel", "golomb", "teams")),
        replay_of("knapsack", node_limit=6),
        replay_of("strip-packing", node_limit=3),
        replay_of("tsp", search="aco", node_limit=20),
        replay_of("triangle", search="pc2"),
        replay_of("production", search="lp-bnb"),
        Replay(Request("other.bin").open_trace()),
    ]
    views = {name: replay for replay in reversed(runs) for name in views_of(replay)}
    for name, replay in views.items():
        text = to_fragment(ExportRequest(replay, (name,)).figure(), THEMES["light"])
        Path(f"{name}.tex").write_text(text, encoding="utf-8")
    body = [rf"\resizebox{{!}}{{5cm}}{{\input{{{name}}}}}\newpage" for name in views]
    Path("all.tex").write_text(latex.document([r"\documentclass{article}\usepackage{tikz}"], body))
    assert len(compiled("all.tex")) == len(views) == len(VIEWS)


def test_tikz_has_one_line_for_each_node(succeed):
    succeed("export queens -D n=4 --all --tex fragment -o t.tex")
    lines = Path("t.tex").read_text(encoding="utf-8").splitlines()
    counts = [sum(line.endswith(f"{{{n}}};") for line in lines) for n in ("failure", "solution")]
    # And one more of each in the legend.
    assert counts == [4 + 1, 2 + 1]


@needs_tex
@pytest.mark.parametrize("flags", ["--view domains", "--tex deck --to 20", "--tex table"])
def test_awkward_names_compile(succeed, awkward, flags):
    succeed(f"export {awkward} {flags} -o a.tex")
    found = compiled("a.tex")
    assert "[U+53D8][U+91CF]" in found[0]
    assert "</script><b>" in found[0]
    assert (len(found) > 1) == ("deck" in flags)


@needs_tex
def test_no_character_breaks_latex(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    characters = map(chr, [*range(0x400), *range(0x2000, 0x2300), 0xD800, 0x1F600])
    body = [f"{latex.escape(character * 2)}\n" for character in characters]
    Path("c.tex").write_text(latex.document([r"\documentclass{article}"], body), encoding="utf-8")
    assert "[U+1F600]" in compiled("c.tex")[-1]


@needs_poppler
def test_awkward_names_stay_text_in_svg_and_pdf(succeed, awkward):
    succeed(f"export {awkward} --view domains -o d.svg")
    succeed(f"export {awkward} --view domains -o d.pdf")
    assert set(AWKWARD) <= set(svg_texts("d.svg"))
    assert all(name in pages("d.pdf")[0] for name in AWKWARD[:4])
