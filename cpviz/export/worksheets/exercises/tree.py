"""Draw the search tree under this method."""

from cpviz.export.worksheets import statement
from cpviz.export.worksheets.sheet import WIDTH, Exercise, Heading, NothingToAsk, SheetTable, Space
from cpviz.figures.tree.diagram import draw_diagram
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.runs.recording import recording
from cpviz.trace.records.events import End
from cpviz.words import count

_MOST_NODES, _FEWEST_NODES = 25, 4


def pose(model: Model, options: Json) -> Exercise:
    with recording(model, {"node_limit": _MOST_NODES} | options) as trace:
        replay, header = Replay(trace), trace.header
        given = [*statement.problem(replay.names), *statement.method(header)]
        tried = list(filter(trace.nodes.was_tried, range(len(trace.nodes))))
        if not _FEWEST_NODES <= len(tried) <= 2 * _MOST_NODES:
            raise NothingToAsk(f"its tree has {count(len(tried), 'node')}")
        numbers = {node: str(number) for number, node in enumerate(tried, 1)}
        rows = [
            [number, caption(replay.at(int(trace.nodes.last_event[node])))]
            for node, number in numbers.items()
        ]
        end, ending = replay.at(-1), trace.landmarks.latest(End)
        until = {
            "": "until the search ends",
            "first solution": "up to its first solution",
        }.get(ending.reason if ending else "", f"up to its node {len(tried)}, and stop there")
        if header.options.get("all_solutions") or header.model.objective:
            until += ", going on after each solution"
        task = (
            f"Draw the search tree {until}. Label each edge with its decision, mark failures and "
            "solutions, and number the nodes in the order of their visit. The root is node 1. "
            "A branch that is skipped or cut off gets no number."
        )
        return Exercise(
            [
                *given,
                Heading("Task"),
                task,
                Space(440),
            ],
            [
                draw_diagram(end, WIDTH, numbers),
                SheetTable(["Node", "What happens"], rows, [0.1, 0.9]),
            ],
        )
