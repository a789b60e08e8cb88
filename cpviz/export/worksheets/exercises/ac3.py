"""AC-3 by hand: the queue and the domains at each revision."""

from cpviz.export.worksheets.drawings import room
from cpviz.export.worksheets.sheet import (
    ROW_TO_WRITE_IN,
    Block,
    Exercise,
    Heading,
    NothingToAsk,
    SheetQuestion,
    SheetTable,
    StatedRule,
)
from cpviz.export.worksheets.statement.problem import state_problem, values_left
from cpviz.model.analysis import network
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.wording.network import arc_text
from cpviz.replay.presenters import caption, step_of
from cpviz.replay.presenters.common.network import queue
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace.records.events import Fail, WorkDone
from cpviz.trace.records.rows import QueuedArc
from cpviz.trace.records.work import ArcRevised, ArcsQueued

_MOST_REVISIONS = 30
_REVISING = "Revising the arc x → y removes the values of x that have no support in y."
_QUEUE = (
    "Take arcs from the front. If x loses a value, add each arc into x at the back, in the order "
    "of the first queue, but for the reverse arc and those that are waiting already. Stop when the "
    "queue or a domain is empty."
)
_UNARY = "First remove the values that break a constraint on one variable."

# By whether the constraints on the same two variables are taken together.
_ARCS = {
    True: "All that is required of two variables makes one constraint, with an arc each way.",
    False: "Each constraint gives an arc each way for each pair of variables that it joins.",
}


def pose(model: Model, options: Json) -> Exercise:
    with recording(without_objective(model), options) as trace:
        replay = Replay(trace)
        ends = trace.events.within(0, len(trace.events), WorkDone, Fail)
        states = [replay.at(event.position) for event in ends]
        start = next((s for s in states if isinstance(s.work, ArcsQueued)), None)
        revisions = [s for s in states if isinstance(s.work, ArcRevised) or s.failure]
        if start is None or not any(state.step_changes for state in revisions):
            raise NothingToAsk("no revision removes anything")
        if len(revisions) > _MOST_REVISIONS:
            raise NothingToAsk(f"AC-3 takes {len(revisions):,} revisions, too many to do by hand")
        writer = _RevisionRows(start)
        rows = [writer.row(number, state) for number, state in enumerate(revisions, 1)]
        table = SheetTable(
            ["Step", "Arc", "New domain, if any", "Queue after it"], rows, [0.08, 0.18, 0.24, 0.5]
        )
        problem, last = state_problem(replay), revisions[-1]
        given: list[Block] = [*problem.blocks, Heading("The rules")]
        if start.node_changes:
            given.append(StatedRule("Start", _UNARY))
        given += [
            StatedRule(
                "Arcs", f"{_ARCS[trace.header.options['same_pair'] == 'together']} {_REVISING}"
            ),
            StatedRule("Queue", _QUEUE),
        ]
        # More rows than are needed, so that their number does not give the answer away.
        spare = [[str(number), "", "", ""] for number in range(1, len(rows) // 4 * 4 + 5)]
        # Handwriting takes about twice the room of print.
        height = ROW_TO_WRITE_IN * (1 if len(writer.queue(start)) < 50 else 2)
        left = "; ".join(f"{x.name}: {values_left(last, x.index)}" for x in model.search_order)
        questions = [
            SheetQuestion(
                "Run AC-3, and fill in one row for each revision. You may not need every row. "
                f"The first queue is {writer.queue(start)}.",
                [table._replace(rows=spare, row_height=height)],
                [table],
            ),
            SheetQuestion(
                "Give the domains that AC-3 ends with, or say why it fails.",
                [room.lines(2)],
                [caption(last) if last.failure else f"What is left is {left}."],
            ),
        ]
        title = problem.title("Arc consistency with AC-3")
        return Exercise(title, given, questions, is_cut_short=last.failure is not None)


def _arcs(state: ReplayState) -> list[QueuedArc]:
    return [item for item in queue(state) if isinstance(item, QueuedArc)]


class _RevisionRows:
    """Words the rows of the key. Call `row` for each revision in turn."""

    def __init__(self, start: ReplayState) -> None:
        self._names, self._model = start.names, start.replay.model
        self._edges = network.links(
            self._model, start.trace.header.options["same_pair"] == "together"
        )
        self._waiting = _arcs(start)

    def row(self, number: int, state: ReplayState) -> list[str]:
        revised = self._waiting[0]
        self._waiting = _arcs(state)
        x = revised.x
        left = f"{self._names.variable(x)}: {values_left(state, x)}"
        return [
            str(number),
            self._arc(revised),
            left if step_of(state).changes else "no change",
            "–" if state.failure else self.queue(state),
        ]

    def queue(self, state: ReplayState) -> str:
        return ", ".join(map(self._arc, _arcs(state))) or "empty"

    def _arc(self, queued: QueuedArc) -> str:
        """With its constraint, if the pair has several."""
        edge = self._edges[queued.arc // 2]
        constraint = self._model.constraints[edge.parts[0].cause]
        text = arc_text(self._names, queued.x, queued.y)
        same_pair = [other for other in self._edges if (other.x, other.y) == (edge.x, edge.y)]
        if len(same_pair) > 1:
            text += f" ({constraint.given_name or constraint.index + 1})"
        return text
