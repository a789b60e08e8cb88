"""The window of an optional task, which holds only if the task is present.

An absent task's start is free, so a rule must not narrow the start of a task that is undecided.
It narrows a helper variable instead, the *window*. That is imposed on the start once the task is
present, and makes the task absent if it leaves the start no value.
"""

from typing import NamedTuple

from cpviz.engine.builder import Builder
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.filtering import picture
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant
from cpviz.model.analysis.schedule import task_key
from cpviz.model.constraints.scheduling import OnTasks
from cpviz.model.expressions import declared
from cpviz.model.serial import Json
from cpviz.trace.header import OPTIONAL_TASK
from cpviz.trace.records.notes import Rule, WindowImposed, WindowMissed


class OptionalStart(NamedTuple):
    """If `present` is 1, then `start` lies within the bounds of `window`."""

    start: IntVar
    window: IntVar
    present: IntVar

    @property
    def earliest(self) -> int:
        return max(self.start.min, self.window.min)

    @property
    def latest(self) -> int:
        return min(self.start.max, self.window.max)

    @property
    def is_undecided(self) -> bool:
        """False too if its window is empty, since it is then about to be made absent."""
        return not self.present.is_fixed and self.earliest <= self.latest


class WindowIfPresent(BasePropagator):
    """Ties a task's start and its presence to its window."""

    strength, cost = Strength.SOUND, "constant"

    def __init__(self, task: OptionalStart, key: str) -> None:
        self.task, self.key = task, key

    def subscribe(self) -> None:
        for x in self.task:
            x.when_bounds_change(self)

    def propagate(self) -> None:
        start, window, present = self.task
        if present.min:
            if start.min < window.min:
                self._note(WindowImposed(start.index, window.min, is_latest=False))
                start.remove_below(window.min)
            if start.max > window.max:
                self._note(WindowImposed(start.index, window.max, is_latest=True))
                start.remove_above(window.max)
        elif present.max and start.max < window.min:
            self._note(WindowMissed(start.index, window.min, False, start.max))
            present.fix(0)
        elif present.max and start.min > window.max:
            self._note(WindowMissed(start.index, window.max, True, start.min))
            present.fix(0)
        # From now on the rules work on the start itself, or leave the task alone.
        if present.is_fixed:
            self.entail()

    def inside(self) -> Json:
        return picture(OPTIONAL_TASK, self.task, task=self.key)

    def _note(self, rule: Rule) -> None:
        self.solver.record_note(rule, self.cause)


def _case(builder: Builder) -> str:
    """One start may have a window on each of several machines."""
    constraints = builder.model.constraints
    name = constraints[builder.cause].given_name if 0 <= builder.cause < len(constraints) else ""
    return f"on {name}" if name else "present"


def optional_starts(
    builder: Builder, resource: OnTasks, starts: list[IntVar]
) -> list[OptionalStart | None]:
    """One for each task of the resource, and None for a task that is always present."""
    found: list[OptionalStart | None] = [None] * len(starts)
    names = builder.model.task_names if resource.present else {}
    for place, start in enumerate(resource.starts):
        if (condition := resource.presence(place)) is not None:
            name = names.get(getattr(start, "index", -1), str(start))
            present = (
                builder.term(condition)
                if condition.variables
                else Constant(int(condition.value(())))
            )
            window = builder.helper(
                f"the start of {name} (if {_case(builder)})", *start.bounds(declared)
            )
            found[place] = task = OptionalStart(starts[place], window, present)
            key = task_key(start, resource.durations[place], condition)
            builder.post(WindowIfPresent(task, key), f"the window of {name}")
    return found
