"""The argument of each rule that a note can name, with its numbers."""

from functools import singledispatch

from cpviz.model.domain import Domain
from cpviz.replay.meaning.wording import optional_tasks, rectangles, scheduling, task_sizes
from cpviz.replay.meaning.wording.filtering import removal_text
from cpviz.replay.names import Names
from cpviz.replay.propagation.cycle import cycle_text
from cpviz.replay.propagation.inside import terms_of
from cpviz.trace.records import notes
from cpviz.trace.records import rectangles as rectangle_notes
from cpviz.words import count, listing

_OPENING_WORDS = (
    *("The", "Unless", "Here", "Unrounded,", "Propagation", "Time-tabling"),
    *("If", "Wherever"),
)


@singledispatch
def rule_text(rule: notes.Rule, names: Names) -> str:
    """Empty for a rule that has no sentence."""
    return ""


def rule_clause(rule: notes.Rule, names: Names) -> str:
    """Its argument, to go on from a comma or a colon. A name that begins it keeps its capital."""
    first, space, rest = rule_text(rule, names).rstrip(".").partition(" ")
    is_a_word = first in _OPENING_WORDS or (first == "A" and rest.startswith("decision "))
    return f"{first.lower() if is_a_word else first}{space}{rest}"


@rule_text.register
def _remark(rule: notes.Remark, names: Names) -> str:
    return f"{names.string(rule.string).rstrip('.')}."


rule_text.register(notes.TimeTablePush, scheduling.push_text)
rule_text.register(notes.ProfileOverload, scheduling.profile_overload_text)
rule_text.register(notes.DemandTooLarge, scheduling.too_large_text)
rule_text.register(notes.PairOrder, scheduling.pair_order_text)
rule_text.register(notes.NoOrder, scheduling.no_order_text)
rule_text.register(notes.MachineOverload, scheduling.machine_overload_text)
rule_text.register(notes.DetectablyAfter | notes.DetectablyBefore, scheduling.detectable_text)
rule_text.register(notes.CannotBeLast, scheduling.not_last_text)
rule_text.register(notes.CannotBeFirst, scheduling.not_first_text)
rule_text.register(notes.EdgeAfter | notes.EdgeBefore, scheduling.edge_text)
rule_text.register(notes.PostponedInVain, scheduling.postponed_text)
rule_text.register(notes.PushLaterIfPresent | notes.PushEarlierIfPresent, optional_tasks.push_text)
rule_text.register(notes.AbsentByProfile, optional_tasks.absent_by_profile_text)
rule_text.register(notes.AbsentByDemand, optional_tasks.absent_by_demand_text)
rule_text.register(notes.FollowsIfPresent | notes.LeadsIfPresent, optional_tasks.pair_order_text)
rule_text.register(notes.AbsentByPair, optional_tasks.absent_by_pair_text)
rule_text.register(notes.WindowImposed, optional_tasks.imposed_text)
rule_text.register(notes.WindowMissed, optional_tasks.missed_text)
rule_text.register(notes.CapacityForProfile, task_sizes.capacity_for_profile_text)
rule_text.register(notes.CapacityForTask, task_sizes.capacity_for_task_text)
rule_text.register(notes.DemandAtMost, task_sizes.demand_text)
rule_text.register(notes.DemandWithinCapacity, task_sizes.demand_within_capacity_text)
rule_text.register(notes.TooLargeToRun, task_sizes.too_large_to_run_text)
rule_text.register(notes.EndsBeforeStretch, task_sizes.before_stretch_text)
rule_text.register(notes.EndsBeforeNext, task_sizes.before_next_text)

rule_text.register(rectangle_notes.RectanglePush, rectangles.push_text)
rule_text.register(rectangle_notes.ForbiddenOrigins, rectangles.forbidden_text)
rule_text.register(rectangle_notes.SizeLimit, rectangles.size_limit_text)
rule_text.register(rectangle_notes.MustBeEmpty, rectangles.must_be_empty_text)
rule_text.register(rectangle_notes.RectanglesOverlap, rectangles.overlap_text)


def _hall_text(names: Names, rule: notes.HallRule, shared: Domain, kind: str) -> str:
    terms = terms_of(names.header, rule.propagator)
    members = [terms[place] for place in rule.places]
    labels = names.labels(members[0].variable) if members[0].is_plain else {}
    who, what = listing((term.text(names) for term in members), most=5), shared.text(labels, 8)
    if shared.size < len(members):
        shortage = f"{count(shared.size, 'value')} for {len(members)}"
        return f"{who} have only {what} between them: {shortage}."
    if len(members) == 1:
        return f"{who} is {what}, so no other can be {what}."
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
    name = names.variable(rule.variable)
    return f"A decision on {name} failed lately, so the search branches on it next."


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
