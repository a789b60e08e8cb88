"""Count the entries under trailing and under copying."""

from typing import NamedTuple

from cpviz.export.worksheets.sheet import (
    Exercise,
    NothingToAsk,
    SheetQuestion,
    SheetTable,
    StatedRule,
)
from cpviz.export.worksheets.statement.method import method
from cpviz.export.worksheets.statement.problem import state_problem
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.propagation import DomainKept
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.recording import recording
from cpviz.trace.nodes import NodeStatus

_MOST_LEVELS = 5
_SAVING = (
    "The search saves the state before it works on the root, and before each decision. Trailing "
    "makes an entry for a domain when it first changes after a save. Copying makes an entry for "
    "every domain at every save. Count only the domains of the problem's variables."
)


class _SavedLevel(NamedTuple):
    decision: str
    # The names of those whose domains are kept at this level.
    variables: list[str]


def pose(model: Model, options: Json) -> Exercise:
    model, options = without_objective(model), options | {"node_limit": _MOST_LEVELS}
    with recording(model, options | {"state": "trail"}) as trace:
        replay = Replay(trace)
        trailed = _first_branch(replay)
        problem = state_problem(replay)
        given = [*problem.blocks, *method(trace.header, problem), StatedRule("Saving", _SAVING)]
    with recording(model, options | {"state": "copy"}) as trace:
        copied = _first_branch(Replay(trace))
    total_trailed = sum(len(level.variables) for level in trailed)
    total_copied = sum(len(level.variables) for level in copied)
    if len(trailed) < 3 or total_trailed == total_copied:
        raise NothingToAsk("its first branch is too short, or changes every domain")
    rows = [
        [str(number), decision, ", ".join(variables) or "none", str(len(variables))]
        for number, (decision, variables) in enumerate(trailed, 1)
    ]
    head = ["Level", "Decision", "Domains that change", "Trail entries"]
    levels = SheetTable(head, rows, [0.1, 0.24, 0.5, 0.16])
    totals = SheetTable(
        ["Under trailing", "Under copying"], [[str(total_trailed), str(total_copied)]], [0.5, 0.5]
    )
    questions = [
        SheetQuestion(
            "The search makes the decisions below, one after another. For each level, name the "
            "domains that change there, and count the entries that the trail gains.",
            [levels.blank(2)],
            [levels],
        ),
        SheetQuestion(
            "How many entries are held in all at the end of the last of these levels?",
            [totals.blank(0)],
            [totals],
        ),
    ]
    return Exercise(problem.title("Trailing and copying"), given, questions)


def _first_branch(replay: Replay) -> list[_SavedLevel]:
    """The levels from the root down, up to but not including the first failure."""
    nodes, own = replay.trace.nodes, replay.model.variables
    levels = []
    for node in range(len(nodes)):
        # Nodes are numbered as they are visited, so on the first branch the number is the depth.
        is_on_it = nodes.depth[node] == node
        if not is_on_it or nodes.status[node] not in (NodeStatus.BRANCH, NodeStatus.SOLUTION):
            break
        level = replay.at(int(nodes.last_event[node])).levels[-1]
        steps = (step_of(replay.at(entry.event.position)) for entry in level.entries)
        kept = sorted(step.variable for step in steps if isinstance(step, DomainKept))
        names = [own[variable].name for variable in kept if variable < len(own)]
        levels.append(_SavedLevel(replay.names.node(level.node), names))
    return levels
