"""The Theta tree of the running rule: each node's total duration and earliest completion."""

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.meaning.theta import ThetaCallEnds, rule_title
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.common.theta import records_trees, rule_of, tree_behind_push
from cpviz.replay.propagation.theta import completion
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.rows import LeafColour, ThetaLeaves

_HEAD, _KEY_SIZE, _KEY_LINE = 26, 11.5, 14
_MEANINGS = {
    LeafColour.WHITE: "White (solid outline): in the set Θ.",
    LeafColour.GREY: "Grey: tested against Θ, one at a time.",
    LeafColour.OUT: "Dashed: absent.",
}
_STATES = {LeafColour.WHITE: "white", LeafColour.GREY: "grey", LeafColour.OUT: "absent"}
_LEAF_STYLES = {
    LeafColour.OUT: Style(stroke=Role.EDGE, dashed=True),
    LeafColour.WHITE: Style(Role.PAPER, Role.INK, 1.5),
    LeafColour.GREY: Style(Role.EDGE, Role.MUTED),
}


def applies(replay: Replay) -> bool:
    return records_trees(replay.trace) and any(
        resource.is_machine for resource in replay.schedule.resources
    )


def room(replay: Replay) -> Room:
    return Room(Size(300, 170), Size(520, 300))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 760, view_options.height or 380)
    stored = state.stored(ThetaLeaves)
    if stored is None:
        centre = figure.width / 2, figure.height / 2
        figure.text(*centre, "No rule has built a tree yet.", 13, Role.MUTED, "middle")
        return figure
    step = step_of(state)
    cause = None if isinstance(step, ThetaCallEnds) else tree_behind_push(state)
    tree, is_new = cause or stored.row, stored.position == state.position
    machine = state.names.cause(state.trace.header.propagators[tree.propagator].cause)
    title = f"{rule_title(rule_of(tree, state.trace), tree.is_mirrored)} on {machine}"
    if cause:
        title += ": the tree that has caused this push"
    elif not is_new:
        title += ": the last tree built"
    figure.text(10, _HEAD / 2, title, 13, bold=True, room=figure.width - 20)
    key = text.wrap(_key(tree), figure.width - 20, _KEY_SIZE)
    # Room for two lines, so that the tree stays put as entries come and go.
    top = figure.height - max(len(key), 2) * _KEY_LINE - 2
    for number, line in enumerate(key):
        figure.text(10, top + (number + 0.5) * _KEY_LINE, line, _KEY_SIZE, Role.MUTED)
    _ThetaDrawing(figure, state, tree, is_new, top).draw_subtree(0, 0)
    return figure


def _key(tree: ThetaLeaves) -> str:
    """Defines what this tree shows, and nothing else."""
    colours = {leaf.colour for leaf in tree.leaves}
    entries = [meaning for colour, meaning in _MEANINGS.items() if colour in colours]
    if tree.is_mirrored:
        entries += ["lct: latest end.", "Σ, lst: total duration and latest start"]
    else:
        entries += ["est: earliest start.", "Σ, ect: total duration and earliest end"]
    entries[-1] += " of the white tasks below."
    if LeafColour.GREY in colours:
        entries.append("In brackets: with the worst grey task.")
    return " ".join(entries)


class _ThetaDrawing:
    """A node is given by its level, from 0 at the root, and the first of the leaves below it."""

    def __init__(
        self, figure: Figure, state: ReplayState, tree: ThetaLeaves, is_new: bool, bottom: float
    ) -> None:
        self.figure, self.state, self.tree = figure, state, tree
        # Whether this very event has changed a leaf.
        self.is_new = is_new
        self.levels = (len(tree.leaves) - 1).bit_length() + 1
        self.column = min((figure.width - 12) / len(tree.leaves), 150)
        self.left = (figure.width - self.column * len(tree.leaves)) / 2
        self.pitch = min((bottom - _HEAD - 8) / self.levels, 84)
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
            name = self.state.names.task(leaf.task)
            heading = f"{name}: {_STATES[leaf.colour]}"
            if text.width(heading, self.size) > box.width - 2:
                heading = name
            lines = [heading, bound, f"takes {leaf.duration}"]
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
