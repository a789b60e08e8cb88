"""The argument of each scheduling rule, with its numbers. Time always runs forwards in them."""

from collections.abc import Iterable

from cpviz.replay.names import Names
from cpviz.trace.records import notes
from cpviz.words import listing


def who(names: Names, tasks: Iterable[int]) -> str:
    return listing(map(names.task, tasks), most=4)


def _they(names: Names, tasks: tuple[int, ...], verb: str) -> str:
    """`A needs`, or `A and B need`."""
    return f"{who(names, tasks)} {verb}{'s' if len(tasks) == 1 else ''}"


def _starts_by(names: Names, task: int, bound: int) -> str:
    if bound < 0 <= names.header.variables[task].domain.min:
        return "has no time left to start"
    return f"must start by {bound}"


def overrun_text(tasks: notes.TaskSet) -> str:
    begin, end, work, _ = tasks
    return f"{begin} + {work} = {begin + work} > {end}"


def overflow_text(names: Names, task: int, place: str, tasks: notes.TaskSet) -> str:
    """Edge finding's detection. `tasks` holds `task` too, and `place` is "first" or "last"."""
    others = list(tasks.tasks)
    others.remove(task)
    return (
        f"Unless {names.task(task)} is {place}, it runs with {who(names, others)} within "
        f"[{tasks.begin}, {tasks.end}), but they need {tasks.work}, and {overrun_text(tasks)}"
    )


def edge_overflow(names: Names, rule: notes.SetRule) -> notes.TaskSet | None:
    """The set with the task in it. None if the model leaves that task's duration open."""
    if (duration := names.task_times.duration(rule.task)) is None:
        return None
    begin, end, work, tasks = rule.task_set
    return notes.TaskSet(begin, end, work + duration, (*tasks, rule.task))


# Time-tabling.


def load_text(
    rule: notes.TimeTablePush | notes.ProfileOverload | notes.EndsBeforeStretch, names: Names
) -> str:
    begin, end, height = rule.stretch
    load = f"{_they(names, rule.users, 'use')} {height} of {rule.capacity} on [{begin}, {end})"
    wherever = "wherever it starts" if len(rule.users) == 1 else "wherever they start"
    return f"Time-tabling finds that {load}, {wherever}"


def push_text(rule: notes.TimeTablePush, names: Names) -> str:
    result = f"cannot start before {rule.bound}"
    if isinstance(rule, notes.PushEarlier):
        result = _starts_by(names, rule.task, rule.bound)
    return f"{load_text(rule, names)}; {names.task(rule.task)} needs {rule.demand}, so it {result}."


def profile_overload_text(rule: notes.ProfileOverload, names: Names) -> str:
    return f"{load_text(rule, names)}, which is too much."


def too_large_text(rule: notes.DemandTooLarge, names: Names) -> str:
    return f"{names.task(rule.task)} needs {rule.demand}, and the capacity is only {rule.capacity}."


# Two tasks on a machine.


def setup_text(names: Names, first: int, second: int) -> str:
    """Empty if nothing has to pass between them."""
    setup = names.task_times.setup(first, second)
    if setup is None:
        return "the set-up time"
    return f"a set-up time of {setup}" if setup else ""


def other_order_text(names: Names, first: int, second: int, start: int, end: int) -> str:
    """Why `second` cannot go first: it is done at `end`, after the latest `start` of `first`."""
    back = setup_text(names, second, first)
    subject = f"{names.task(second)} and {back} after it" if back else names.task(second)
    return f"{subject} cannot be done before {end}, and {names.task(first)} must start by {start}"


def pair_order_text(rule: notes.PairOrder, names: Names) -> str:
    first, second = names.task(rule.first), names.task(rule.second)
    between = setup_text(names, rule.first, rule.second)
    if isinstance(rule, notes.MustFollow):
        after = f"after {between}, " if between else ""
        result = f", and {after}{second} cannot start before {rule.bound}"
    else:
        room = f", to leave room for {between}" if between else ""
        result = f" and {_starts_by(names, rule.first, rule.bound)}{room}"
    times = rule.latest_start_of_first, rule.earliest_end_of_second
    reason = other_order_text(names, rule.first, rule.second, *times)
    return f"{reason}. So {first} goes first{result}."


def no_order_text(rule: notes.NoOrder, names: Names) -> str:
    both = f"{names.task(rule.one)} and {names.task(rule.other)}"
    times = names.task_times
    if times.setup(rule.one, rule.other) == times.setup(rule.other, rule.one) == 0:
        return f"{both} overlap whichever of them goes first."
    return f"{both} leave no room for the set-up time, whichever of them goes first."


# Sets of tasks on a machine.


def machine_overload_text(rule: notes.MachineOverload, names: Names) -> str:
    begin, end, work, tasks = rule.task_set
    need = "needs" if len(tasks) == 1 else "need"
    within = f"{who(names, tasks)} must run within [{begin}, {end})"
    return f"{within} and {need} {work}, but {overrun_text(rule.task_set)}."


def detectable_text(rule: notes.DetectablyAfter | notes.DetectablyBefore, names: Names) -> str:
    begin, end, work, tasks = rule.task_set
    task, need = names.task(rule.task), "needs" if len(tasks) == 1 else "need"
    if isinstance(rule, notes.DetectablyAfter):
        return (
            f"{who(names, tasks)} must start before {task} can end, and {need} {work} "
            f"from {begin} on, so {task} cannot start before {rule.bound}."
        )
    return (
        f"{who(names, tasks)} cannot end before {task} starts, and {need} {work} by {end}, "
        f"so {task} {_starts_by(names, rule.task, rule.bound)}."
    )


def not_last_text(rule: notes.CannotBeLast, names: Names) -> str:
    begin, end, work, tasks = rule.task_set
    task, other = names.task(rule.task), "one of them" if len(tasks) > 1 else who(names, tasks)
    duration = names.task_times.duration(rule.task)
    latest = "" if duration is None else f", at {rule.bound + duration} at the latest"
    return (
        f"{_they(names, tasks, 'need')} {work} from {begin} on, and {task} cannot wait until "
        f"{end}. So {task} is not last: it ends before {other} starts{latest}, "
        f"and so {_starts_by(names, rule.task, rule.bound)}."
    )


def not_first_text(rule: notes.CannotBeFirst, names: Names) -> str:
    begin, end, work, tasks = rule.task_set
    task, other = names.task(rule.task), "one of them" if len(tasks) > 1 else who(names, tasks)
    start = f"must start by {begin}, before" if begin >= 0 else "must start before"
    return (
        f"{_they(names, tasks, 'need')} {work} by {end}, so {other} {start} {task} can end. "
        f"So {task} is not first: it waits until {other} ends, at {rule.bound} at the earliest."
    )


def edge_text(rule: notes.EdgeAfter | notes.EdgeBefore, names: Names) -> str:
    begin, end, work, tasks = rule.task_set
    task, place = names.task(rule.task), "last" if isinstance(rule, notes.EdgeAfter) else "first"
    if overflow := edge_overflow(names, rule):
        detection = overflow_text(names, rule.task, place, overflow)
    else:
        need = f"{_they(names, tasks, 'need')} {work} of [{begin}, {end})"
        detection = f"{need}, which leaves no room for {task}"
    result = f"cannot start before {rule.bound}, the earliest that the others can be done"
    if place == "first":
        result = f"{_starts_by(names, rule.task, rule.bound)}, to end before the others must begin"
    return f"{detection}. So {task} comes {place}, and {result}."


def postponed_text(rule: notes.PostponedInVain, names: Names) -> str:
    return (
        f"{names.task(rule.task)} was postponed at {rule.earliest_start}, "
        "and nothing will now push it off that time."
    )


def tasks_of(rule: notes.Rule) -> tuple[int, ...]:
    """The start variables that a rule's argument names. Empty for any other kind of rule."""
    match rule:
        case notes.TimeTablePush():
            return (*rule.users, rule.task)
        case notes.ProfileOverload():
            return rule.users
        case notes.PairOrder():
            return rule.first, rule.second
        case notes.NoOrder():
            return rule.one, rule.other
        case notes.SetRule():
            return (*rule.task_set.tasks, rule.task)
        case notes.MachineOverload():
            return rule.task_set.tasks
        case notes.DemandAtMost() | notes.EndsBeforeStretch():
            return (*rule.users, rule.task)
        case notes.EndsBeforeNext():
            return rule.first, rule.second
        case notes.WindowBound():
            return (rule.task,)
    return ()
