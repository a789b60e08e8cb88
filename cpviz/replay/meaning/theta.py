"""A change to the Theta tree of a scheduling rule, told in the chart's own time."""

from cpviz.replay.meaning.propagation import RowChanges
from cpviz.replay.meaning.wording.scheduling import overflow_text, overrun_text, who
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.trace.records.notes import TaskSet
from cpviz.trace.records.rows import LeafColour

_CHANGES = {
    LeafColour.OUT: "leaves the Θ-tree",
    LeafColour.WHITE: "joins the Θ-tree",
    LeafColour.GREY: "is set aside as a grey task",
}


class ThetaTreeChanges(RowChanges):
    """One task's leaf gets another colour. The tasks of the set Theta are the white ones.

    A rule makes two passes. The second looks from the deadlines backwards, and finds for the
    first task what the other finds for the last.
    """

    task: int
    colour: LeafColour
    is_backwards: bool
    # The white tasks that take longest, run back to back: as early as they can, or backwards as
    # late as they can. None if no task is white.
    packed: TaskSet | None
    # What edge finding detects: tasks whose work does not fit into the window. They are all bound
    # to it but for `suspect`, which therefore comes after all white tasks, or backwards before.
    overflow: TaskSet | None = None
    suspect: int = codes.NONE
    # Whether the bound that `packed` sets for the suspect is tighter than the one that it has.
    is_tighter: bool = False

    def sentence(self, names: Names) -> str:
        task = names.task(self.task)
        if self.overflow and self.colour is LeafColour.OUT:
            return f"{self._conclusion(names)} It leaves the Θ-tree."
        change = f"{task} {_CHANGES[self.colour]}"
        change = f"Looking back from the deadlines, {change}" if self.is_backwards else change
        if self.overflow and self.overflow.tasks == (self.suspect,):
            return f"{change}. {self._apart(names, self.overflow)}."
        if self.overflow:
            end = "first" if self.is_backwards else "last"
            return f"{change}. {overflow_text(names, self.suspect, end, self.overflow)}."
        return f"{change}. {self._standing(names)}."

    def _standing(self, names: Names) -> str:
        if not self.packed:
            return "No white task is left"
        begin, end, work, tasks = self.packed
        need = f"{who(names, tasks)} {'needs' if len(tasks) == 1 else 'need'} {work}"
        if not self.is_backwards:
            return f"The white tasks cannot be done before {end}: {need} from {begin} on"
        start = f"must start by {begin}" if begin >= 0 else "has no time to start"
        return f"The first white task {start}: {need} by {end}"

    def _apart(self, names: Names, overflow: TaskSet) -> str:
        """The suspect's own window settles it."""
        (begin, end, work, _), task = overflow, names.task(self.suspect)
        if self.is_backwards:
            return f"{task} must start by {end - work}, and no white task can start before {begin}"
        return f"{task} cannot end before {begin + work}, and each white task must end by {end}"

    def _conclusion(self, names: Names) -> str:
        assert self.overflow and self.packed
        task = names.task(self.task)
        because = f"Since {overrun_text(self.overflow)}, {task} comes"
        if self.overflow.tasks == (self.suspect,):
            because = f"{self._apart(names, self.overflow)}. So {task} comes"
        bound = f"after all the white tasks, and cannot start before {self.packed.end}"
        if self.is_backwards:
            bound = f"before all the white tasks, and must end by {self.packed.begin}"
        return f"{because} {bound}{'' if self.is_tighter else ', which is nothing new'}."
