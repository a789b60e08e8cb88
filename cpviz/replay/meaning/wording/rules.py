"""The argument of each rule that a note can name, with its numbers."""

from functools import singledispatch

from cpviz.model.domain import Domain
from cpviz.replay.meaning.wording.filtering import removal_text
from cpviz.replay.names import Names
from cpviz.replay.propagation.cycle import cycle_text
from cpviz.replay.propagation.inside import terms_of
from cpviz.trace.records import notes
from cpviz.words import count, listing

_ABOUT_A_SET = {
    notes.DetectablyAfter: "{who} must start before {task} can end, "
    "and {need} {work} from {begin} on, so {task} cannot start before {bound}.",
    notes.DetectablyBefore: "{who} cannot end before {task} starts, and {need} {work} by {end}, "
    "so {task} must start by {bound}.",
    notes.CannotBeLast: "{who} cannot be done before {end}, too late for {task} to come last, "
    "so {task} must start by {bound}.",
    notes.CannotBeFirst: "{who} must begin by {begin}, too soon for {task} to come first, "
    "so {task} cannot start before {bound}.",
    notes.EdgeAfter: "{who} {need} {work} of [{begin}, {end}), which leaves no room for {task}, "
    "so {task} comes last and cannot start before {bound}.",
    notes.EdgeBefore: "{who} {need} {work} of [{begin}, {end}), which leaves no room for {task}, "
    "so {task} comes first and must start by {bound}.",
}


@singledispatch
def rule_text(rule: notes.Rule, names: Names) -> str:
    """Empty for a rule that has no sentence."""
    return ""


@rule_text.register
def _remark(rule: notes.Remark, names: Names) -> str:
    return f"{names.string(rule.string).rstrip('.')}."


def _tasks(names: Names, tasks: tuple[int, ...], verb: str) -> tuple[str, str]:
    """Who they are, and the verb in their number."""
    return listing(map(names.task, tasks), most=5), f"{verb}s" if len(tasks) == 1 else verb


def _load(rule: notes.TimeTablePush | notes.ProfileOverload, names: Names) -> str:
    who, use = _tasks(names, rule.users, "use")
    begin, end, height = rule.stretch
    return f"{who} {use} {height} of {rule.capacity} on [{begin}, {end})"


@rule_text.register
def _push(rule: notes.TimeTablePush, names: Names) -> str:
    side = "before" if isinstance(rule, notes.PushLater) else "after"
    blocked = f"{names.task(rule.task)} needs {rule.demand}, so it cannot start {side} {rule.bound}"
    return f"{_load(rule, names)}; {blocked}."


@rule_text.register
def _profile_overload(rule: notes.ProfileOverload, names: Names) -> str:
    return f"{_load(rule, names)}, which is too much."


@rule_text.register
def _too_large(rule: notes.DemandTooLarge, names: Names) -> str:
    return f"{names.task(rule.task)} needs {rule.demand}, and the capacity is only {rule.capacity}."


@rule_text.register
def _pair_order(rule: notes.PairOrder, names: Names) -> str:
    first, second = names.task(rule.first), names.task(rule.second)
    if isinstance(rule, notes.MustFollow):
        result = f"{second} cannot start before {rule.bound}"
    else:
        result = f"must start by {rule.bound}"
    return (
        f"{second} cannot make way before {rule.earliest_end_of_second} and {first} starts by "
        f"{rule.latest_start_of_first}, so {first} goes first and {result}."
    )


@rule_text.register
def _no_order(rule: notes.NoOrder, names: Names) -> str:
    both = f"{names.task(rule.one)} and {names.task(rule.other)}"
    return f"{both} overlap whichever of them goes first."


@rule_text.register
def _machine_overload(rule: notes.MachineOverload, names: Names) -> str:
    begin, end, work, tasks = rule.task_set
    who, need = _tasks(names, tasks, "need")
    return f"{who} must run within [{begin}, {end}) and {need} {work}, which is too much."


@rule_text.register
def _about_a_set(rule: notes.SetRule, names: Names) -> str:
    who, need = _tasks(names, rule.task_set.tasks, "need")
    return _ABOUT_A_SET[type(rule)].format(
        task=names.task(rule.task), bound=rule.bound, who=who, need=need, **rule.task_set._asdict()
    )


def _hall_text(names: Names, rule: notes.HallRule, shared: Domain, kind: str) -> str:
    terms = terms_of(names.header, rule.propagator)
    members = [terms[place] for place in rule.places]
    labels = names.header.variables[members[0].variable].labels if members[0].is_plain else {}
    who, what = listing((term.text(names) for term in members), most=6), shared.text(labels, 8)
    if shared.size < len(members):
        shortage = f"{count(shared.size, 'value')} for {len(members)}"
        return f"{who} have only {what} between them: {shortage}."
    if len(members) == 1:
        return f"{who} needs {what}, so no other can have it."
    return f"{who} need all of {what} between them (a Hall {kind}), so no other can have those."


@rule_text.register
def _hall_set(rule: notes.HallSet, names: Names) -> str:
    return _hall_text(names, rule, Domain.of(rule.values), "set")


@rule_text.register
def _hall_interval(rule: notes.HallInterval, names: Names) -> str:
    return _hall_text(names, rule, Domain.between(rule.low, rule.high), "interval")


@rule_text.register
def _subtour(rule: notes.Subtour, names: Names) -> str:
    name = names.variable(rule.variable)
    first, last = names.value(rule.variable, rule.start), names.value(rule.variable, rule.end)
    if rule.length == 1:
        return f"{last} cannot follow itself, so {name} cannot be {last}."
    return (
        f"The path from {first} to {last} holds only {rule.length} of the {rule.place_count} "
        f"places, so {name} cannot be {first}: that would close it too soon."
    )


@rule_text.register
def _known_failure(rule: notes.KnownFailure, names: Names) -> str:
    between = listing(map(names.variable, rule.variables))
    return f"The check on {between} failed before with these same values, so it is not made again."


@rule_text.register
def _recent_conflict(rule: notes.RecentConflict, names: Names) -> str:
    return f"A decision on {names.variable(rule.variable)} failed lately, so it goes first."


@rule_text.register
def _postponed_in_vain(rule: notes.PostponedInVain, names: Names) -> str:
    return (
        f"{names.task(rule.task)} was postponed at {rule.earliest_start}, "
        "and nothing will now push it off that time."
    )


@rule_text.register
def _cycle(rule: notes.InequalityCycle, names: Names) -> str:
    return f"Here {cycle_text(names, rule)}, which no value satisfies."


@rule_text.register
def _slow_propagation(rule: notes.SlowPropagation, names: Names) -> str:
    return notes.slow_propagation_text([names.quoted(cause) for cause in rule.causes])


@rule_text.register
def _no_better_unrounded(rule: notes.NoBetterUnrounded, names: Names) -> str:
    return f"Unrounded, {names.objective} cannot beat the best solution's here."


@rule_text.register
def _removal(rule: notes.Removal, names: Names) -> str:
    return removal_text(names, rule)
