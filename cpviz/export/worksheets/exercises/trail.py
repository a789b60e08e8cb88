"""Count the entries under trailing and under copying."""

from typing import NamedTuple

from cpviz.export.worksheets import statement
from cpviz.export.worksheets.sheet import Exercise, Heading, NothingToAsk, SheetTable
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.propagation import DomainKept
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.recording import recording
from cpviz.trace.nodes import NodeStatus

_MOST_LEVELS = 5


class _SavedLevel(NamedTuple):
    decision: str
    # The names of those whose domains are kept at this level.
    variables: list[str]


def pose(model: Model, options: Json) -> Exercise:
    model, options = without_objective(model), options | {"node_limit": _MOST_LEVELS}
    with recording(model, options | {"state": "trail"}) as trace:
        replay = Replay(trace)
        trailed = _first_branch(replay)
        given = [*statement.problem(replay.names), *statement.method(trace.header)]
    with recording(model, options | {"state": "copy"}) as trace:
        copied = _first_branch(Replay(trace))
    total_trailed = sum(len(level.variables) for level in trailed)
    total_copied = sum(len(level.variables) for level in copied)
    if len(trailed) < 3 or total_trailed == total_copied:
        raise NothingToAsk("its first branch is too short, or changes every domain")
    rows = []
    for number, (level, copy) in enumerate(zip(trailed, copied, strict=True), 1):
        changed = ", ".join(level.variables) or "none"
        counts = str(len(level.variables)), str(len(copy.variables))
        rows.append([str(number), level.decision, changed, *counts])
    rows.append(["In all", "–", "–", str(total_trailed), str(total_copied)])
    head = ["Level", "Decision", "Domains that change", "Trailing", "Copying"]
    table = SheetTable(head, rows, [0.1, 0.2, 0.42, 0.14, 0.14])
    task = (
        "The search makes the decisions below. It saves the state before each decision, and before "
        "it works on the root. Trailing keeps a domain when it first changes after a save; copying "
        "keeps every domain at every save. Give the entries of each level. Count only the domains "
        "of the problem's variables."
    )
    return Exercise(
        [
            *given,
            Heading("Task"),
            task,
            table.blank(2),
        ],
        [table],
    )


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
