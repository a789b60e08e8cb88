"""What the scheduling rules say when they narrow a duration, a demand or a capacity."""

from cpviz.replay.meaning.wording.scheduling import load_text, setup_text, who
from cpviz.replay.names import Names
from cpviz.trace.records import notes


def _use_text(names: Names, users: tuple[int, ...], height: int) -> str:
    return f"{who(names, users)} {'uses' if len(users) == 1 else 'use'} at least {height}"


def _lasts(longest: int) -> str:
    return f"lasts at most {longest}" if longest else "can only have length 0"


def capacity_for_profile_text(rule: notes.CapacityForProfile, names: Names) -> str:
    begin, end, height = rule.stretch
    return (
        f"Time-tabling finds that {_use_text(names, rule.users, height)} on [{begin}, {end}) in "
        f"any case, so the capacity is at least {height}."
    )


def capacity_for_task_text(rule: notes.CapacityForTask, names: Names) -> str:
    need = f"{names.task(rule.task)} needs {rule.demand} or more while it runs"
    return f"{need}, so the capacity is at least {rule.demand}."


def demand_text(rule: notes.DemandAtMost, names: Names) -> str:
    (begin, end, height), task = rule.stretch, names.task(rule.task)
    return (
        f"{task} runs on [{begin}, {end}) wherever it starts, and there "
        f"{_use_text(names, rule.users, height)} of at most {rule.capacity}. So {task} can use "
        f"at most {rule.capacity - height}."
    )


def demand_within_capacity_text(rule: notes.DemandWithinCapacity, names: Names) -> str:
    return f"The capacity is at most {rule.capacity}, so {names.task(rule.task)} can use no more."


def too_large_to_run_text(rule: notes.TooLargeToRun, names: Names) -> str:
    return (
        f"{names.task(rule.task)} would need {rule.demand} to run, and the capacity is only "
        f"{rule.capacity}, so it {_lasts(0)}."
    )


def before_stretch_text(rule: notes.EndsBeforeStretch, names: Names) -> str:
    return (
        f"{load_text(rule, names)}; {names.task(rule.task)} needs {rule.demand}, and starts before "
        f"{rule.stretch.end} but not before {rule.earliest_start}, so it {_lasts(rule.longest)}."
    )


def before_next_text(rule: notes.EndsBeforeNext, names: Names) -> str:
    first, second = names.task(rule.first), names.task(rule.second)
    order = "goes before" if rule.is_ordered else "has no room after"
    between = setup_text(names, rule.first, rule.second)
    gap = f"with {between} between them, " if between else ""
    return (
        f"{first} {order} {second}, which must start by {rule.latest_start_of_second}. {first} "
        f"cannot start before {rule.earliest_start_of_first}, so {gap}it {_lasts(rule.longest)}."
    )
