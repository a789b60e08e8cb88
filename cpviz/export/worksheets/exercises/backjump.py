"""Where does the search jump?"""

from cpviz.export.worksheets import statement
from cpviz.export.worksheets.sheet import WIDTH, Exercise, Heading, NothingToAsk, SheetTable, Space
from cpviz.figures.tree.diagram import draw_diagram
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.backtracking import Jump
from cpviz.replay.presenters import caption, step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace.records.events import Backjump

SEARCHES = ("bj", "gbj", "cbj")
_MOST_NODES, _MOST_JUMPS = 60, 3


def pose(model: Model, options: Json) -> Exercise:
    with recording(without_objective(model), options | {"node_limit": _MOST_NODES}) as trace:
        replay, header = Replay(trace), trace.header
        states = [
            replay.at(e.position) for e in trace.events.within(0, len(trace.events), Backjump)
        ]
        asked = [
            (step, state)
            for state in states
            if isinstance(step := step_of(state), Jump) and step.culprits
        ][:_MOST_JUMPS]
        jumps = [state for _, state in asked]
        if not jumps:
            raise NothingToAsk(f"the search makes no jump in its first {_MOST_NODES} nodes")
        head = ["The assignment at the dead end", "No value is left for", "It jumps back to"]
        table = SheetTable(head, [_row(step, state) for step, state in asked], [0.56, 0.22, 0.22])
        task = (
            "Run the search from the root. On its way it reaches each dead end below. Which "
            "variable has no value left there, and to which variable does the search go back?"
        )
        return Exercise(
            [
                *statement.problem(replay.names),
                *statement.method(header),
                Heading("Task"),
                task,
                table.blank(1),
                Space(200),
            ],
            [table, *map(caption, jumps), draw_diagram(jumps[-1], WIDTH, {})],
        )


def _row(jump: Jump, state: ReplayState) -> list[str]:
    names = state.names
    assignment = ", ".join(names.node(level.node) for level in state.levels[1:])
    return [
        assignment,
        names.variable(jump.variable),
        names.variable(names.decided_by(jump.landing)),
    ]
