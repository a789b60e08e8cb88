import numpy as np
from PIL import Image

import cpviz as cp
from cpviz.export import formats
from cpviz.export.formats import FORMATS
from cpviz.export.painter import to_pixels
from cpviz.export.request import ExportRequest
from cpviz.export.slides.deck import Deck
from cpviz.export.slides.drawn import MEASURES, draw_slide
from cpviz.figures.core.theme import THEMES
from tests.export.tools import needs_poppler, pages


@needs_poppler
def test_slides_have_a_page_for_each_step_with_its_caption(succeed):
    succeed("export queens -D n=4 -o q.cpviz")
    succeed("export q.cpviz --steps node -o q.pdf")
    trace = cp.open_trace("q.cpviz")
    events = [0, *(node.last_event for node in trace.nodes), trace.event_count - 1]
    backtracks = [e for e in range(trace.event_count) if "can try something" in trace.caption(e)]
    opening, *others = pages("q.pdf")
    assert "Place 4 queens" in opening
    for event, page in zip(sorted(events + backtracks), others, strict=True):
        assert " ".join(trace.caption(event).split()) in " ".join(page.split())


def test_a_gif_shows_the_slides(replay_of, tmp_path):
    request = ExportRequest(replay_of("three-tasks"), unit="call")
    list(formats.export(request, FORMATS["gif"], tmp_path / "t.gif"))
    deck = Deck(request, 99, MEASURES)
    with Image.open(tmp_path / "t.gif") as gif:
        assert gif.n_frames == len(deck.slides)
        for number, slide in enumerate(deck.slides):
            gif.seek(number)
            pixels = to_pixels(draw_slide(deck, slide), THEMES["light"])
            drawn = pixels[..., None] >> [16, 8, 0] & 255
            assert np.abs(np.array(gif.convert("RGB")) - drawn).mean() < 0.5
