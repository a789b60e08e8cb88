"""Count the entries under trailing and under copying."""

from itertools import takewhile

from cpviz.export.worksheets import statement
from cpviz.export.worksheets.sheet import Exercise, Heading, NothingToAsk, SheetTable
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.state.replay import Replay
from cpviz.runs.recording import recording
from cpviz.trace.nodes import NodeStatus

_MOST_LEVELS = 5


def pose(model: Model, options: Json) -> Exercise:
    model, options = without_objective(model), options | {"node_limit": _MOST_LEVELS}
    with recording(model, options | {"state": "trail"}) as trace:
        header, trailed = trace.header, _entries(Replay(trace))
    with recording(model, options | {"state": "copy"}) as trace:
        copied = _entries(Replay(trace))
    totals = [sum(len(names) for _, names in way) for way in (trailed, copied)]
    if len(trailed) < 3 or totals[0] == totals[1]:
        raise NothingToAsk("its first branch is too short, or changes every domain")
    rows = [
        [str(level), decision, ", ".join(names) or "none", str(len(names)), str(len(copies))]
        for level, ((decision, names), (_, copies)) in enumerate(
            zip(trailed, copied, strict=True), 1
        )
    ]
    rows.append(["In all", "–", "–", *map(str, totals)])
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
            *statement.problem(header),
            *statement.method(header),
            Heading("Task"),
            task,
            table.blank(2),
        ],
        [table],
    )


def _entries(replay: Replay) -> list[tuple[str, list[str]]]:
    """Down the first branch, short of a failure: each decision, and the variables that it keeps."""
    nodes, own = replay.trace.nodes, replay.model.variables
    branch = takewhile(
        lambda n: (
            nodes.depth[n] == n and nodes.status[n] in (NodeStatus.BRANCH, NodeStatus.SOLUTION)
        ),
        range(len(nodes)),
    )
    levels = (replay.at(int(nodes.last_event[node])).levels[-1] for node in branch)
    return [
        (
            replay.names.node(level.node),
            [
                own[e.event.owner].name
                for e in level.entries
                if e.domain and e.event.owner < len(own)
            ],
        )
        for level in levels
    ]
