"""Decides how a tree is looked at: whole, through a camera, or through a lens."""

from functools import lru_cache

import numpy as np

from cpviz.figures.core.camera import Camera
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.lens import Lens, first_open_level
from cpviz.figures.tree.spacing import LOW_LEVEL, Spacing
from cpviz.figures.tree.viewport import Viewport
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes

_LENS_LEVEL = LOW_LEVEL + 2


def opening_camera(layout: TreeLayout, area: Box, spacing: Spacing) -> Camera | None:
    """The camera to start with: None if the whole tree can be read, else near the root."""
    whole = Viewport(layout, area)
    if spacing.suits(whole.column, whole.level):
        return None
    return whole.near_the_root(spacing.column, spacing.level)


def visible_nodes(
    layout: TreeLayout, area: Box, view: Box, spacing: Spacing, node: int, options: ViewOptions
) -> VisibleNodes:
    """`area` is for the nodes, and `view` for all that is drawn. `node` is the cursor's."""
    if (options.may_use_a_lens or options.is_paged) and _needs_a_lens(
        layout, area, spacing, options
    ):
        depth = 0 if node == codes.NONE else int(layout.nodes.depth[node])
        return _through_a_lens(
            layout, area, view, first_open_level(layout, area, _LENS_LEVEL, depth)
        )
    camera = options.camera
    if options.is_paged:
        camera = opening_camera(layout, area, spacing)
        if camera and node != codes.NONE:
            camera = Viewport(layout, area, camera).around(node)
    return _through_a_camera(layout, area, view, camera)


def _needs_a_lens(layout: TreeLayout, area: Box, spacing: Spacing, options: ViewOptions) -> bool:
    """If the tree is too deep to read, and panning sideways would add little."""
    if area.height >= LOW_LEVEL * layout.depth or area.height < 4 * _LENS_LEVEL:
        return False
    return layout.is_deep or options.is_paged or area.width >= spacing.wide_column * layout.width


# While the user steps, the view mostly stays where it is.
@lru_cache(4)
def _through_a_camera(
    layout: TreeLayout, area: Box, view: Box, camera: Camera | None
) -> VisibleNodes:
    return VisibleNodes(Viewport(layout, area, camera), view)


@lru_cache(4)
def _through_a_lens(layout: TreeLayout, area: Box, view: Box, first: int) -> VisibleNodes:
    lens = Lens(layout, area, _LENS_LEVEL, first)
    return VisibleNodes(lens, view, np.arange(lens.first, lens.last + 1))
