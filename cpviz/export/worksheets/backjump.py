"""Where does the search jump?"""

from cpviz.export.worksheets import statement
from cpviz.export.worksheets.sheet import WIDTH, Exercise, Heading, NothingToAsk, Space, Table
from cpviz.figures.tree.diagram import draw_diagram
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.captions import caption
from cpviz.replay.state.replay import Replay
from cpviz.replay.state.replay_state import ReplayState
from cpviz.runs.recording import recording
from cpviz.trace import codes

SEARCHES = ("bj", "gbj", "cbj")
_MOST_NODES, _MOST_JUMPS = 60, 3


def pose(model: Model, options: Json) -> Exercise:
    with recording(model, options | {"node_limit": _MOST_NODES}) as trace:
        replay, landmarks, header = Replay(trace), trace.landmarks, trace.header
        rows = [row for row in landmarks.rows(codes.BACKJUMP) if landmarks.b[row] != codes.NONE]
        jumps = [replay.at(int(landmarks.event[row])) for row in rows[:_MOST_JUMPS]]
        if not jumps:
            raise NothingToAsk(f"the search makes no jump in its first {_MOST_NODES} nodes")
        head = ["The assignment at the dead end", "No value is left for", "It jumps back to"]
        table = Table(head, list(map(_row, jumps)), [0.56, 0.22, 0.22])
        task = (
            "Run the search from the root. On its way it reaches each dead end below. Which "
            "variable has no value left there, and to which variable does the search go back?"
        )
        return Exercise(
            [
                *statement.problem(header),
                *statement.method(header),
                Heading("Task"),
                task,
                table.blank(1),
                Space(200),
            ],
            [table, *map(caption, jumps), draw_diagram(jumps[-1], WIDTH, {})],
        )


def _row(jump: ReplayState) -> list[str]:
    names, (stuck, *conflict) = jump.names, jump.event.payload
    assignment = ", ".join(names.node(level.node) for level in jump.levels[1:])
    return [assignment, names.variable(stuck), names.variable(conflict[-1])]
