"""Draw the search tree under this method."""

from collections.abc import Mapping

from cpviz.export.worksheets.drawings import room
from cpviz.export.worksheets.drawings.tree import draw_tree, jumps_until, trees_of
from cpviz.export.worksheets.sheet import Block, Exercise, NothingToAsk, SheetQuestion, SheetTable
from cpviz.export.worksheets.statement.method import method
from cpviz.export.worksheets.statement.problem import state_problem, values_left
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import End
from cpviz.words import count

_MOST_NODES, _FEWEST_NODES = 25, 4
HOW_TO_DRAW = (
    "Label each edge with its decision, mark failures and solutions, and number the nodes in the "
    "order of their visit. The root is node 1."
)


def pose(model: Model, options: Json) -> Exercise:
    with recording(model, {"node_limit": _MOST_NODES} | options) as trace:
        replay, header, nodes = Replay(trace), trace.header, trace.nodes
        problem = state_problem(replay)
        given = [*problem.blocks, *method(header, problem)]
        numbers = node_numbers(replay)
        if not _FEWEST_NODES <= len(numbers) <= 2 * _MOST_NODES:
            raise NothingToAsk(f"its tree has {count(len(numbers), 'node')}")
        ending = trace.landmarks.latest(End)
        until = {
            "": "until the search ends",
            "first solution": "up to its first solution",
        }.get(ending.reason if ending else "", f"up to its node {len(numbers)}, and stop there")
        goes_on = header.options.get("all_solutions") or header.model.objective
        if goes_on:
            until += ", going on after each solution"
        task = f"Draw the search tree {until}. {HOW_TO_DRAW}"
        if header.has_trait(Trait.JUMPS_BACK) or header.has_trait(Trait.COUNTS_DISCREPANCIES):
            task += " A branch that is skipped or cut off gets no number."
        rows = [[number, caption(replay.at_node(node))] for node, number in numbers.items()]
        story = SheetTable(["Node", "What happens"], rows, [0.1, 0.9])
        failures = int(nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED).sum())
        found = [
            f"Node {numbers[node]} is the solution {solution_text(replay.at_node(node))}."
            for node in nodes.with_status(NodeStatus.SOLUTION).tolist()
        ]
        fail = f"{count(failures, 'node fails', 'nodes fail')}."
        questions = [
            SheetQuestion(task, [room_for(replay)], [*drawn_tree(replay, numbers, {}), story]),
            SheetQuestion(
                "How many nodes of your tree fail? Write down each solution in it, if it has any.",
                [room.lines(5 if goes_on else 2)],
                [fail, *(found or ["None is a solution."])],
            ),
        ]
        return Exercise(problem.title(header.method.title), given, questions)


def node_numbers(replay: Replay) -> dict[int, str]:
    """The nodes that were tried, numbered as the student does."""
    nodes = replay.trace.nodes
    tried = filter(nodes.was_tried, range(len(nodes)))
    return {node: str(number) for number, node in enumerate(tried, 1)}


def solution_text(state: ReplayState) -> str:
    variables = state.replay.model.own_variables
    return ", ".join(f"{x.name} = {values_left(state, x.index)}" for x in variables)


def room_for(replay: Replay) -> Block:
    """A frame to draw the tree in. It has one of two sizes, and so tells little of the tree."""
    nodes = replay.trace.nodes
    return room.frame(320 if len(nodes) <= 16 and nodes.depth.max() <= 4 else 520)


def drawn_tree(replay: Replay, numbers: Mapping[int, str], notes: Mapping[int, str]) -> list[Block]:
    """A figure for each iteration. What is cut off once the run is over is no part of it."""
    nodes, end = replay.trace.nodes, replay.at(-1)
    over = nodes.last_event[max(numbers)]
    left_out = nodes.has_status(NodeStatus.CUTOFF, NodeStatus.UNEXPLORED) & (
        nodes.first_event >= over
    )
    roots = trees_of(end, (n for n in range(len(nodes)) if not left_out[n]), numbers, notes)
    return [figure for root in roots for figure in draw_tree(root, jumps_until(end))]
