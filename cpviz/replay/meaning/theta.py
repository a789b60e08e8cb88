"""The steps of a scheduling rule that works on a Theta tree, told in the chart's own time.

A rule makes two passes. The second looks from the deadlines backwards, and finds for the first task
what the other finds for the last. No window changes until a pass is over.
"""

from typing import NamedTuple

from cpviz.replay.meaning.propagation import CallEnds, RowChanges, effect_text
from cpviz.replay.meaning.wording.scheduling import overflow_text, overrun_text, who
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.trace.records.notes import TaskSet
from cpviz.trace.records.rows import LeafColour

OVERLOAD, DETECTABLE = "overload", "detectable"
NOT_LAST, EDGE_FINDING = "not-first-last", "edge-finding"
# Forwards, and backwards.
_TITLES = {
    OVERLOAD: ("Overload checking", "Overload checking"),
    DETECTABLE: ("Detectable precedences", "Detectable precedences, backwards"),
    NOT_LAST: ("Not-last", "Not-first"),
    EDGE_FINDING: ("Edge finding", "Edge finding, backwards"),
}
_CUT = "its window will be cut after this pass"


def rule_title(rule: str, is_backwards: bool) -> str:
    return _TITLES[rule][is_backwards]


class TaskWindow(NamedTuple):
    """A task as the pass has found it: its earliest start and its latest end."""

    task: int
    est: int
    lct: int
    duration: int

    @property
    def ect(self) -> int:
        return self.est + self.duration

    @property
    def lst(self) -> int:
        return self.lct - self.duration


class ThetaTreeChanges(RowChanges):
    """One task's leaf gets another colour. The tasks of the set Theta are the white ones."""

    # One of the four above.
    rule: str
    window: TaskWindow
    colour: LeafColour
    is_backwards: bool
    # The white tasks that take longest, run back to back: as early as they can, or backwards as
    # late as they can. None if no task is white.
    packed: TaskSet | None
    # When all white tasks must be done. Backwards: before when none of them can start.
    limit: int | None
    # Detectable precedences and not-last test each task in turn, against the white ones. This is
    # that task. It is None when the test is over, and the task only comes back into the tree.
    in_turn: TaskWindow | None = None
    # What edge finding detects: tasks whose work does not fit into the window. They are all bound
    # to it but for `suspect`, which therefore comes after all white tasks, or backwards before.
    overflow: TaskSet | None = None
    suspect: int = codes.NONE
    # Whether `packed` gives a tighter bound to the suspect, or to a task that leaves for its test.
    is_tighter: bool = False

    @property
    def task(self) -> int:
        return self.window.task

    @property
    def overload(self) -> TaskSet | None:
        """`packed` in the window that is too short for it, if overload checking finds that."""
        if self.rule == OVERLOAD and self.packed and self.packed.end > self.window.lct:
            return self.packed._replace(end=self.window.lct)
        return None

    def sentence(self, names: Names) -> str:
        title, task = rule_title(self.rule, self.is_backwards), names.task(self.task)
        if self.rule == OVERLOAD:
            verdict = "an overload" if self.overload else "in time"
            return (
                f"{title} adds the tasks by deadline: {task}, due by {self.window.lct}, joins the "
                f"Θ-tree. {self._standing(names)}. That is {verdict}."
            )
        if self.rule == EDGE_FINDING:
            return f"{title}: {self._edge_finding(names)}."
        if not self.in_turn:
            return f"{title}: the test of {task} is over, and it joins the Θ-tree again."
        if self.colour is LeafColour.OUT:
            return f"{title}: {self._test(names)}."
        return f"{title}: {self._joining(names, self.in_turn)}. {self._standing(names)}."

    def _standing(self, names: Names) -> str:
        if not self.packed:
            return "No white task is left"
        begin, end, work, tasks = self.packed
        need = f"{who(names, tasks)} {'needs' if len(tasks) == 1 else 'need'} {work}"
        if not self.is_backwards:
            return f"The white tasks cannot be done before {end}: {need} from {begin} on"
        start = f"must start by {begin}" if begin >= 0 else "has no time to start"
        return f"The first white task {start}: {need} by {end}"

    # Detectable precedences and not-last.

    def _joining(self, names: Names, tested: TaskWindow) -> str:
        if self.is_backwards:
            time = f"must start by {tested.lst}"
            if self.rule == NOT_LAST:
                time = f"cannot start before {tested.est}"
            reason = f"its earliest end, {self.window.ect}, is after that"
        else:
            time = f"cannot end before {tested.ect}"
            if self.rule == NOT_LAST:
                time = f"must end by {tested.lct}"
            reason = f"its latest start, {self.window.lst}, is before that"
        joiner = names.task(self.task) + (" itself" if tested == self.window else "")
        return (
            f"the task to test is {names.task(tested.task)}, which {time}. "
            f"{joiner} joins the Θ-tree, since {reason}"
        )

    def _test(self, names: Names) -> str:
        task, place = names.task(self.task), "first" if self.is_backwards else "last"
        if self.rule == DETECTABLE:
            side = "after" if self.is_backwards else "before"
            purpose, verdict = f"which now holds the tasks that come {side} it", self._news(task)
        else:
            purpose = f"to test whether it can be {place}"
            verdict = f"{task} can be done by then" if self.is_backwards else f"{task} can wait"
            if self.is_tighter:
                time = f"must start by {self.window.lst}"
                if self.is_backwards:
                    time = f"cannot end before {self.window.ect}"
                verdict = f"{task} {time}, so it is not {place}, and {_CUT}"
            else:
                verdict += ", so nothing follows"
        if not self.packed:
            return f"{task} leaves the Θ-tree, {purpose}. No white task is left, so nothing follows"
        return f"{task} leaves the Θ-tree, {purpose}. {self._standing(names)}. {verdict}"

    def _news(self, task: str) -> str:
        if self.is_tighter:
            return f"That moves {task}: {_CUT}"
        return f"That does not move {task}"

    # Edge finding.

    def _edge_finding(self, names: Names) -> str:
        task = names.task(self.task)
        if self.colour is LeafColour.WHITE:
            return f"{task} joins the Θ-tree, as all tasks do at first. {self._standing(names)}"
        if self.colour is LeafColour.GREY:
            rank = f"is due later than {task}, at {self.window.lct}"
            if self.is_backwards:
                rank = f"can start earlier than {task}, at {self.window.est}"
            return f"no white task {rank}, so {task} turns grey. {self._finding(names)}"
        side = "before" if self.is_backwards else "after"
        because = ""
        if self.overflow and self.overflow.tasks != (self.suspect,):
            because = f"since {overrun_text(self.overflow)}, "
        elif self.overflow:
            because = f"{self._apart(names, self.overflow)}. So "
        return (
            f"{because}{task} comes {side} all the white tasks, and leaves the Θ-tree. "
            f"{self._standing(names)}. {self._news(task)}"
        )

    def _finding(self, names: Names) -> str:
        """What comes of adding any one grey task to the white ones."""
        if self.overflow and self.overflow.tasks == (self.suspect,):
            return self._apart(names, self.overflow)
        if self.overflow:
            end = "first" if self.is_backwards else "last"
            return overflow_text(names, self.suspect, end, self.overflow)
        if not self.packed or self.limit is None:
            return self._standing(names)
        if self.is_backwards and self.packed.begin >= self.limit:
            return f"The rest have room for any one grey task from {self.limit} on"
        if not self.is_backwards and self.packed.end <= self.limit:
            return f"The rest have room for any one grey task by their deadline, {self.limit}"
        # They overload the machine by themselves, which the next step tells.
        return self._standing(names)

    def _apart(self, names: Names, overflow: TaskSet) -> str:
        """The suspect's own window settles it."""
        (begin, end, work, _), task = overflow, names.task(self.suspect)
        if self.is_backwards:
            return f"{task} must start by {end - work}, and no white task can start before {begin}"
        return f"{task} cannot end before {begin + work}, and each white task must end by {end}"


class ThetaCallEnds(CallEnds):
    """The end of a call whose pushes have each been a step of their own. It only sums them up."""

    def sentence(self, names: Names) -> str:
        effect = effect_text(names, self.changes)
        return f"“{names.propagator(self.propagator)}” has made both passes. In all, it {effect}."
