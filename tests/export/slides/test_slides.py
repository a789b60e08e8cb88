from itertools import pairwise

import numpy as np
import pytest
from PIL import Image

import cpviz as cp
from cpviz.export import formats
from cpviz.export.formats import FORMATS
from cpviz.export.painter import to_pixels
from cpviz.export.request import ExportRequest
from cpviz.figures.core.shapes import Inset, Marks
from cpviz.figures.core.theme import THEMES
from tests.export.tools import needs_poppler, pages


def tree_marks(shapes):
    for shape in shapes:
        if isinstance(shape, Inset) and shape.name in ("Figures", "Search tree"):
            yield from tree_marks(shape.shapes)
        elif isinstance(shape, Marks) and shape.name in ("failure", "solution"):
            yield from ((shape.name, x, y) for x, y in zip(shape.x, shape.y, strict=True))


@pytest.mark.parametrize("first", [0, 900])
def test_nodes_hold_still_from_slide_to_slide(replay_of, first):
    steps = ExportRequest(
        replay_of("queens", {"n": 6}, search="bj"), first=first, last=first + 300
    ).steps(99)
    frames = [set(tree_marks(steps.slide(number).shapes)) for number in range(len(steps))]
    assert all(before <= after for before, after in pairwise(frames))
    assert len(frames[-1]) > len(frames[0]) + 10


@needs_poppler
def test_slides_have_a_page_for_each_step_with_its_caption(succeed):
    succeed("export queens -D n=4 -o q.cpviz")
    succeed("export q.cpviz --steps node -o q.pdf")
    trace = cp.open_trace("q.cpviz")
    events = [0, *(node.last_event for node in trace.nodes), trace.event_count - 1]
    backtracks = [e for e in range(trace.event_count) if "can try something" in trace.caption(e)]
    for event, page in zip(sorted(events + backtracks), pages("q.pdf"), strict=True):
        assert " ".join(trace.caption(event).split()) in " ".join(page.split())


def test_a_gif_shows_the_slides(replay_of, tmp_path):
    request = ExportRequest(replay_of("three-tasks"), unit="call")
    list(formats.export(request, FORMATS["gif"], tmp_path / "t.gif"))
    steps = request.steps(99)
    with Image.open(tmp_path / "t.gif") as gif:
        assert gif.n_frames == len(steps)
        for number in range(len(steps)):
            gif.seek(number)
            drawn = to_pixels(steps.slide(number), THEMES["light"])[..., None] >> [16, 8, 0] & 255
            assert np.abs(np.array(gif.convert("RGB")) - drawn).mean() < 0.5
