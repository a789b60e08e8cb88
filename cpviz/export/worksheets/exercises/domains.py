"""The domains after propagation."""

from cpviz.export.worksheets.drawings import room
from cpviz.export.worksheets.drawings.picture import state_picture
from cpviz.export.worksheets.sheet import (
    Block,
    Exercise,
    Heading,
    NothingToAsk,
    SheetQuestion,
    SheetTable,
)
from cpviz.export.worksheets.statement.method import inference
from cpviz.export.worksheets.statement.problem import declared_values, state_problem, values_left
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.presenters import caption, step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace.records.events import PropagatorReturn
from cpviz.words import listing

_MOST_NODES, _MOST_CALLS = 12, 40


def pose(model: Model, options: Json) -> Exercise:
    with recording(without_objective(model), options | {"node_limit": _MOST_NODES}) as trace:
        replay = Replay(trace)
        tried = filter(trace.nodes.was_tried, range(len(trace.nodes)))
        for state in (replay.at(int(trace.nodes.last_event[node])) for node in tried):
            own = (c for c in state.node_changes if c.variable < len(model.variables))
            if any(change.cause >= 0 for change in own):
                return _exercise(state)
    raise NothingToAsk("propagation removes nothing")


def _exercise(state: ReplayState) -> Exercise:
    header, names = state.trace.header, state.names
    decisions = listing((names.node(level.node) for level in state.levels[1:]), most=_MOST_NODES)
    start = f"Decide {decisions}. Then " if decisions else "With no decision made, "
    how = "propagate to the fixpoint" if header.propagation == "full" else "check forward"
    task = f"{start}{how}, and give the values that are left, or say that this fails."
    rows = [
        [x.name, declared_values(names, x.index), values_left(state, x.index)]
        for x in header.model.search_order
    ]
    table = SheetTable(["Variable", "At first", "Left"], rows, [0.2, 0.4, 0.4])
    steps, has_failed = [], False
    for call in state.trace.events.within(state.node_start, state.position, PropagatorReturn):
        step = step_of(state.replay.at(call.position))
        has_failed = isinstance(step, CallFails)
        if has_failed or step.changes:
            steps.append(step.sentence(names))
    if state.failure and not has_failed:
        steps.append(caption(state))
    if len(steps) > _MOST_CALLS:
        raise NothingToAsk(f"propagation takes {len(steps):,} steps, too many to do by hand")
    way = SheetTable(
        ["Step", "One way to get there"], [[str(n), s] for n, s in enumerate(steps, 1)], [0.1, 0.9]
    )
    answer: list[Block] = ["It fails." if state.failure else table]
    if picture := state_picture(state):
        answer.append(picture)
    why = (
        "Show your working. List the steps in an order in which they can happen: for each, the "
        "constraint, and the values that it removes."
    )
    problem = state_problem(state.replay)
    return Exercise(
        problem.title("Propagation" if header.propagation == "full" else "Forward checking"),
        [*problem.blocks, Heading("The rule"), *inference(header, problem)],
        [
            SheetQuestion(task, [table.blank(2)], answer),
            SheetQuestion(why, [room.lines(min(len(steps) // 4 * 4 + 5, 24))], [way]),
        ],
        is_cut_short=state.failure is not None,
    )
