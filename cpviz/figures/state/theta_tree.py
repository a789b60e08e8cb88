"""The Theta tree of the running rule: each node's total duration and earliest completion."""

from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.propagation.theta import completion
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.rows import LeafColour, ThetaLeaves

_HEAD, _FOOT = 30, 20
_LEAF_STYLES = {
    LeafColour.OUT: Style(Role.PAPER, Role.RULE, dashed=True),
    LeafColour.WHITE: Style(Role.PAPER, Role.INK, 1.5),
    LeafColour.GREY: Style(Role.EDGE, Role.MUTED),
}


def applies(replay: Replay) -> bool:
    is_recorded = replay.trace.header.options.get("detail") == "fine"
    return is_recorded and any(resource.is_machine for resource in replay.schedule.resources)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 760, view_options.height or 380)
    stored = state.stored(ThetaLeaves)
    if stored is None:
        centre = figure.width / 2, figure.height / 2
        figure.text(*centre, "No rule has built a tree yet.", 13, Role.MUTED, "middle")
        return figure
    tree = stored.row
    title = state.names.propagator(tree.propagator)
    if tree.is_mirrored:
        title += ", looking back from the deadlines"
    figure.text(10, _HEAD / 2, title, 13, bold=True, room=figure.width - 20)
    time = "lst: latest start" if tree.is_mirrored else "ect: earliest completion"
    key = f"Σ: total duration.  {time}.  In brackets: with the worst grey task."
    figure.text(10, figure.height - _FOOT / 2, key, 11.5, Role.MUTED, room=figure.width - 20)
    _ThetaDrawing(figure, state, tree, stored.position == state.position).draw_subtree(0, 0)
    return figure


class _ThetaDrawing:
    """A node is given by its level, from 0 at the root, and the first of the leaves below it."""

    def __init__(self, figure: Figure, state: ReplayState, tree: ThetaLeaves, is_new: bool) -> None:
        self.figure, self.state, self.tree = figure, state, tree
        # Whether this very event has changed a leaf.
        self.is_new = is_new
        self.levels = (len(tree.leaves) - 1).bit_length() + 1
        self.column = min((figure.width - 12) / len(tree.leaves), 150)
        self.left = (figure.width - self.column * len(tree.leaves)) / 2
        self.pitch = min((figure.height - _HEAD - _FOOT - 16) / self.levels, 84)
        self.size = min(13.0, self.pitch * 0.3, self.column / 5.2)

    def time(self, value: int | None) -> str:
        """The backward pass works on -t. Work that would have to begin before 0 has no time."""
        if value is None:
            return "–"
        if not self.tree.is_mirrored:
            return str(value)
        return str(-value) if value <= 0 else "< 0"

    def leaf_count(self, level: int, first: int) -> int:
        return min(2 ** (self.levels - 1 - level), len(self.tree.leaves) - first)

    def box(self, level: int, first: int) -> Box:
        leaf_count = self.leaf_count(level, first)
        width = min(self.column * leaf_count - 5, self.size * 8.5)
        x = self.left + (first + leaf_count / 2) * self.column - width / 2
        lines = 3 if level == self.levels - 1 else 2
        return Box(x, _HEAD + level * self.pitch, width, self.size * (lines * 1.15 + 0.35))

    def draw_subtree(self, level: int, first: int) -> None:
        figure = self.figure
        tree = self.tree
        box = self.box(level, first)
        stop = first + self.leaf_count(level, first)
        is_fresh = self.is_new and first <= tree.changed < stop
        values = completion(tree.leaves[first:stop])
        lines = [
            f"Σ {values.total}",
            f"{'lst' if tree.is_mirrored else 'ect'} {self.time(values.ect)}",
        ]
        if values.grey_total > values.total:
            lines = [
                f"{lines[0]} ({values.grey_total})",
                f"{lines[1]} ({self.time(values.grey_ect)})",
            ]
        style = Style(Role.CHOICE_SOFT)
        ink = Role.INK
        if level == self.levels - 1:
            leaf = tree.leaves[first]
            bound = f"{'lct' if tree.is_mirrored else 'est'} {self.time(leaf.est)}"
            lines = [self.state.names.task(leaf.task), bound, f"takes {leaf.duration}"]
            style = _LEAF_STYLES[leaf.colour]
            ink = {LeafColour.OUT: Role.EDGE, LeafColour.GREY: Role.ON_SERIES}.get(
                leaf.colour, Role.INK
            )
            figure.spots.append(
                Spot(box, Subject("variable", leaf.task) if leaf.task >= 0 else None)
            )
        else:
            for start in range(first, stop, 2 ** (self.levels - 2 - level)):
                child = self.box(level + 1, start)
                figure.line(
                    [(box.centre[0], box.bottom), (child.centre[0], child.y)],
                    Style(stroke=Role.EDGE),
                )
                self.draw_subtree(level + 1, start)
        figure.rect(box, style._replace(stroke=Role.CHANGED, line=2.4) if is_fresh else style, 5)
        for number, line in enumerate(lines):
            y = box.y + self.size * (0.75 + 1.15 * number)
            figure.text(box.centre[0], y, line, self.size, ink, "middle", room=box.width - 2)
