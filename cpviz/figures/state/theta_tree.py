"""The Theta tree of the running rule: each node's total duration and earliest completion."""

from cpviz.figures.common.fitting import (
    first_fitting,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state.theta_drawing import ThetaDrawing, room_for
from cpviz.model.expressions import declared, reach
from cpviz.replay.meaning.theta import ThetaCallEnds, rule_title
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.common.theta import records_trees, rule_of, tree_behind_push
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.notes import MachineOverload
from cpviz.trace.records.rows import LeafColour, ThetaLeaves

_HEAD, _LINE, _MARGIN = 24, 14, 10
# In a narrower figure the title takes two lines, and the key is brief.
_WIDE = 500
_MEANINGS = {
    LeafColour.WHITE: "White (solid outline): in the set Θ.",
    LeafColour.GREY: "Grey: tested against Θ, one at a time.",
    LeafColour.OUT: "Dashed: outside Θ.",
}
_BRIEF_MEANINGS = {
    LeafColour.WHITE: "White: in Θ.",
    LeafColour.GREY: "Grey: tested.",
    LeafColour.OUT: "Dashed: outside Θ.",
}


def applies(replay: Replay) -> bool:
    return records_trees(replay.trace) and any(
        resource.is_machine for resource in replay.schedule.resources
    )


def room(replay: Replay) -> Room:
    schedule = replay.schedule
    machines = [resource for resource in schedule.resources if resource.is_machine]
    names = [task.name for task in schedule.tasks]
    horizon = max(reach(task.start + task.duration, declared)[1] for task in schedule.tasks)
    least, wanted = room_for(max(len(m.demands) for m in machines), names, horizon)
    return bounded(
        Size(max(300, least.width), least.height + _HEAD + 4 * _LINE + 2),
        Size(max(_WIDE + 40, wanted.width), wanted.height + _HEAD + 3 * _LINE + 2),
    )


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 760, view_options.height or 380)
    stored = state.stored(ThetaLeaves)
    if stored is None:
        figure.show_message("No rule has built a tree yet.")
        return figure
    step = step_of(state)
    cause = None if isinstance(step, ThetaCallEnds) else tree_behind_push(state)
    tree, is_new = cause or stored.row, stored.position == state.position
    remark = "" if is_new else "the last tree built"
    if cause:
        remark = "the tree that has caused this push"
    elif any(isinstance(rule, MachineOverload) for rule in step.rules):
        # An overload ends the call at once, so no tree comes after the one that finds it.
        remark = "the tree that has found this overload"
    top = _draw_title(figure, state, tree, remark)
    room, is_wide = figure.width - 2 * _MARGIN, figure.width >= _WIDE
    is_brief = not is_wide and figure.height < 300
    key = text.wrap(_brief_key(tree) if is_brief else _key(tree), room, text.SMALLEST)
    # Room for the longest, so that the tree stays put as entries come and go.
    bottom = figure.height - max(len(key), 2 if figure.width > 680 else 3) * _LINE - 2
    for number, line in enumerate(key):
        figure.text(_MARGIN, bottom + (number + 0.5) * _LINE, line, text.SMALLEST, Role.MUTED)
    area = Box(4, top, figure.width - 8, bottom - top - 3)
    ThetaDrawing(figure, state, tree, is_new, area).draw()
    return figure


def _draw_title(figure: Figure, state: ReplayState, tree: ThetaLeaves, remark: str) -> float:
    """Gives the height that it takes."""
    machine = state.names.cause(state.trace.header.propagators[tree.propagator].cause)
    rule = rule_title(rule_of(tree, state.trace), tree.is_mirrored)
    room = figure.width - 2 * _MARGIN
    # A constraint with no name of its own goes by its text, which may have been shortened.
    title = rule if machine.endswith("…") else f"{rule} on {machine}"
    whole = f"{title}: {remark}" if remark else title
    if figure.width >= _WIDE and text.width(whole, 13, True) <= room:
        figure.text(_MARGIN, _HEAD / 2, whole, 13, bold=True)
        return _HEAD
    if text.width(title, 13, True) > room:
        title, remark = rule, first_fitting((whole.removeprefix(f"{rule} "), remark), room)
    figure.text(_MARGIN, _HEAD / 2 - 1, title, 13, bold=True, room=room)
    figure.text(_MARGIN, _HEAD / 2 + _LINE - 1, remark, text.SMALLEST, room=room)
    return _HEAD + _LINE - 3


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


def _brief_key(tree: ThetaLeaves) -> str:
    colours = {leaf.colour for leaf in tree.leaves}
    entries = [meaning for colour, meaning in _BRIEF_MEANINGS.items() if colour in colours]
    times = "lst, lct: latest start, end" if tree.is_mirrored else "est, ect: earliest start, end"
    entries += ["Σ: total duration.", f"{times}."]
    if LeafColour.GREY in colours:
        entries.append("In brackets: with the worst grey task.")
    return " ".join(entries)
