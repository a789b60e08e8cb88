"""What the scheduling rules say of a task that may be absent."""

from collections.abc import Mapping

from cpviz.model.domain import Domain
from cpviz.replay.meaning.wording.scheduling import load_text, setup_text
from cpviz.replay.names import Names
from cpviz.trace.records import notes


def _on(names: Names) -> str:
    """An operation has one name on all its machines, so the sentence must say which is meant."""
    return f" on “{names.resource}”" if names.resource else ""


def _bound_text(bound: int, is_latest: bool) -> str:
    return f"must start by {bound}" if is_latest else f"cannot start before {bound}"


def _if_present(names: Names, task: int, bound: int, is_latest: bool) -> str:
    return f"If it is present{_on(names)}, {names.task(task)} {_bound_text(bound, is_latest)}"


def _absent(names: Names, task: int) -> str:
    return f"{names.task(task)} cannot fit{_on(names)}, so it is absent"


def _load(rule: notes.TimeTablePush, names: Names) -> str:
    load = load_text(rule, names)
    return f"{load[0].lower()}{load[1:]}, and {names.task(rule.task)} needs {rule.demand}"


def presence_text(names: Names, cause: int, domains: Mapping[int, Domain]) -> str:
    """`A is absent from it`, if `domains` say no more than that of a task on this resource."""
    if len(domains) != 1:
        return ""
    ((x, domain),) = domains.items()
    if domain.size != 1 or not names.is_truth(x) or (cause, x) not in names.presences:
        return ""
    task = names.task(names.presences[cause, x])
    return f"{task} is present on it" if domain.min else f"{task} is absent from it"


def push_text(rule: notes.PushLaterIfPresent | notes.PushEarlierIfPresent, names: Names) -> str:
    is_latest = isinstance(rule, notes.PushEarlier)
    return f"{_if_present(names, rule.task, rule.bound, is_latest)}: {_load(rule, names)}."


def absent_by_profile_text(rule: notes.AbsentByProfile, names: Names) -> str:
    return (
        f"{_absent(names, rule.task)}: {_load(rule, names)}. It could not end by "
        f"{rule.stretch.begin}, and would have to start by {rule.bound}."
    )


def absent_by_demand_text(rule: notes.AbsentByDemand, names: Names) -> str:
    reason = f"it needs {rule.demand}, and the capacity is only {rule.capacity}"
    return f"{_absent(names, rule.task)}: {reason}."


def pair_order_text(rule: notes.FollowsIfPresent | notes.LeadsIfPresent, names: Names) -> str:
    first, second = names.task(rule.first), names.task(rule.second)
    is_latest = isinstance(rule, notes.MustLead)
    result = _if_present(names, rule.first if is_latest else rule.second, rule.bound, is_latest)
    back = setup_text(names, rule.second, rule.first)
    between = setup_text(names, rule.first, rule.second)
    subject = f"{second} and {back} after it" if back else second
    gap = f", with {between} between them" if between else ""
    return (
        f"{result}: {subject} cannot be done before {rule.earliest_end_of_second}, and {first} "
        f"must start by {rule.latest_start_of_first}, so {first} goes first{gap}."
    )


def absent_by_pair_text(rule: notes.AbsentByPair, names: Names) -> str:
    other = names.task(rule.other)
    has_setup = setup_text(names, rule.one, rule.other) or setup_text(names, rule.other, rule.one)
    return (
        f"{_absent(names, rule.one)}: {'with the set-up times, ' if has_setup else ''}it would be "
        f"done at {rule.earliest_end_of_one} at the earliest, but {other} must start by "
        f"{rule.latest_start_of_other}; and it would have to start by {rule.latest_start_of_one}, "
        f"but {other} cannot be done before {rule.earliest_end_of_other}."
    )


def imposed_text(rule: notes.WindowImposed, names: Names) -> str:
    return (
        f"{names.task(rule.task)} is present{_on(names)}, so what was found for that case now "
        f"holds: it {_bound_text(rule.bound, rule.is_latest)}."
    )


def missed_text(rule: notes.WindowMissed, names: Names) -> str:
    case = "would have to start by" if rule.is_latest else "could not start before"
    return (
        f"{_absent(names, rule.task)}: if present, it {case} {rule.bound}, but it "
        f"{_bound_text(rule.nearest_start, not rule.is_latest)}."
    )
