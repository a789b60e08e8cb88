"""Where does the search jump?"""

from collections.abc import Iterator
from itertools import islice
from string import ascii_lowercase
from typing import NamedTuple

from cpviz.export.worksheets.drawings import room
from cpviz.export.worksheets.drawings.picture import state_picture
from cpviz.export.worksheets.drawings.tree import draw_tree, jumps_until, trees_of
from cpviz.export.worksheets.sheet import (
    WIDTH,
    Block,
    Exercise,
    NothingToAsk,
    SheetQuestion,
    SheetTable,
)
from cpviz.export.worksheets.statement.method import method
from cpviz.export.worksheets.statement.problem import state_problem
from cpviz.figures.core.figure import Figure
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.backtracking import Jump
from cpviz.replay.presenters import caption, step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace.records.events import Backjump

SEARCHES = ("bj", "gbj", "cbj")
# An answer follows from the assignment and the search below it, so only that has to be short.
_MOST_NODES, _SHORT, _LONG, _MOST_JUMPS = 300, 30, 60, 3
_TASK = (
    "On its way, the search reaches each assignment below. Go on from there until the variable "
    "that it chooses next has no value left. Which variable is that, and to which variable does "
    "the search jump back?"
)
_WHY = "Give the reason for each jump: say which variables are to blame, and which are jumped over."
_CLASHES = "In a tree, under a value that fails are the earlier variables that it clashes with."


class _DeadEnd(NamedTuple):
    state: ReplayState
    assignment: str
    # The variable with no value left, and the one that the search jumps back to.
    answer: tuple[str, str]
    # The path from where the jump lands, and the nodes that were tried below the assignment.
    nodes: list[int]
    # For each value of the variable that fails a check: the earlier variables of that check.
    clashes: dict[int, str]


def pose(model: Model, options: Json) -> Exercise:
    with recording(without_objective(model), options | {"node_limit": _MOST_NODES}) as trace:
        replay, header = Replay(trace), trace.header
        ends = list(islice(_dead_ends(replay, _SHORT), _MOST_JUMPS))
        ends = ends or list(islice(_dead_ends(replay, _LONG), 1))
        asked = dict(zip(ascii_lowercase, ends, strict=False))
        if not asked:
            raise NothingToAsk(
                f"in its first {_MOST_NODES} nodes, the search makes no jump that is short enough"
            )
        table = SheetTable(
            ["The assignment", "No value is left for", "It jumps back to"],
            [[f"({letter}) {end.assignment}", *end.answer] for letter, end in asked.items()],
            [0.58, 0.22, 0.2],
        )
        reasons: list[Block] = [_CLASHES] if any(end.clashes for end in ends) else []
        for letter, end in asked.items():
            reasons += [f"({letter}) {caption(end.state)}", *_figures(end)]
        problem = state_problem(replay)
        return Exercise(
            problem.title(header.method.title),
            [*problem.blocks, *method(header, problem)],
            [
                SheetQuestion(_TASK, [table.blank(1)], [table]),
                SheetQuestion(_WHY, [room.lines(2 * len(asked) + 1)], reasons),
            ],
            work=len(asked),
        )


def _dead_ends(replay: Replay, most_below: int) -> Iterator[_DeadEnd]:
    """Those from which the search jumps, but for any whose answer an earlier one has."""
    trace, names, answers = replay.trace, replay.names, set()
    for event in trace.events.within(0, len(trace.events), Backjump):
        state = replay.at(event.position)
        if not (isinstance(jump := step_of(state), Jump) and jump.culprits):
            continue
        answer = names.variable(jump.variable), names.variable(names.decided_by(jump.landing))
        since = range(jump.node + 1, trace.nodes.begun_by(event.position))
        below = list(filter(trace.nodes.was_tried, since))
        if answer not in answers and len(below) <= most_below:
            answers.add(answer)
            assignment = ", ".join(names.node(level.node) for level in state.levels[1:])
            path = [level.node for level in state.levels if level.node >= jump.landing]
            clashes = {
                tried.node: ", ".join(map(names.variable, tried.clashes_with))
                for tried in jump.tried
                if tried.clashes_with
            }
            yield _DeadEnd(state, assignment, answer, path + below, clashes)


def _figures(end: _DeadEnd) -> list[Figure]:
    """That part of the tree, and beside it the picture, if there is room."""
    (root,) = trees_of(end.state, end.nodes, {}, end.clashes)
    picture = state_picture(end.state)
    figures = draw_tree(root, jumps_until(end.state), WIDTH - (picture.width if picture else 0))
    tree = figures[0]
    if picture is None or tree.width + picture.width > WIDTH:
        return figures
    both = Figure(tree.width + picture.width, max(tree.height, picture.height))
    both.inset(tree, 0, 0, "tree")
    both.inset(picture, tree.width, (both.height - picture.height) / 2, "picture")
    return [both]
