"""Slides as an animated GIF. Frames are written as they are drawn, each as its changes alone."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cpviz.export.qt_libraries import require_qt
from cpviz.export.request import ExportRequest, Progress
from cpviz.export.slides.deck import Deck
from cpviz.export.slides.drawn import MEASURES, draw_slide
from cpviz.figures.core.theme import Role, Theme

MAX_FRAMES = 1000
_MILLISECONDS, _MILLISECONDS_TO_READ = 1200, 4000
# The last place in the palette stands for "as in the frame before".
_UNCHANGED = 255


def write_gif(request: ExportRequest, path: Path) -> Progress:
    deck = Deck(request, MAX_FRAMES, MEASURES)
    require_qt()
    from PIL import GifImagePlugin, Image

    from cpviz.export.painter import to_pixels

    palette, before = _Palette(request.colours), None
    with path.open("wb") as file:
        for number, slide in enumerate(deck.slides):
            frame = palette.nearest(to_pixels(draw_slide(deck, slide), request.colours))
            changes = frame if before is None else np.where(frame == before, _UNCHANGED, frame)
            image = Image.fromarray(changes.astype(np.uint8))
            image.putpalette(palette.colours.astype(np.uint8).tobytes().ljust(768, b"\0"))
            if before is None:
                file.writelines(GifImagePlugin.getheader(image, info={"loop": 0})[0])
            has_more_to_read = slide.note or slide.words or number == len(deck.slides) - 1
            duration = _MILLISECONDS_TO_READ if has_more_to_read else _MILLISECONDS
            file.writelines(
                GifImagePlugin.getdata(
                    image, duration=duration, transparency=_UNCHANGED, disposal=1
                )
            )
            before = frame
            yield (number + 1) / len(deck.slides)
        # The end of a GIF file.
        file.write(b";")


class _Palette:
    """The theme's colours, each with its blends into the paper. One palette means no flicker."""

    def __init__(self, theme: Theme) -> None:
        pure = _channels(np.array([int(colour[1:], 16) for colour in theme.values()]))
        paper = _channels(np.array([int(theme[Role.PAPER][1:], 16)]))
        shares = np.linspace(1, 0, _UNCHANGED // len(pure), endpoint=False)
        self.colours = np.concatenate([paper + (pure - paper) * share for share in shares]).round()
        # For each of the 2**24 colours that has come up, its place in the palette.
        self._places = np.full(2**24, _UNCHANGED, np.uint8)

    def nearest(self, pixels: NDArray[np.uint32]) -> NDArray[np.uint8]:
        new = np.unique(pixels[self._places[pixels] == _UNCHANGED])
        distances = ((_channels(new)[:, None] - self.colours) ** 2).sum(axis=2)
        self._places[new] = distances.argmin(axis=1)
        return self._places[pixels]


def _channels(colours: NDArray[np.uint32]) -> NDArray[np.float32]:
    return np.asarray(colours[:, None] >> np.array([16, 8, 0]) & 255, np.float32)
