"""Sentences for the work of the consistency algorithms, and for the values that they remove."""

from functools import singledispatch

from cpviz.replay.meaning.step import Delta
from cpviz.replay.meaning.wording.network import arc_text, pair_text, path_text
from cpviz.replay.names import Names
from cpviz.trace.method_info import Trait
from cpviz.trace.records import work
from cpviz.trace.records.notes import BreaksUnary, FailedProbe, NoPair, NoSupport, Removal
from cpviz.words import count, listing

Changes = tuple[Delta, ...]

_WHY_A_PROBE_PASSES = {
    Trait.PROBES_SINGLETONS: "with it, the network can be made arc consistent",
    Trait.PROBES_SOLE_SUPPORTS: "it has its supports, and any sole one extends to a third variable",
    Trait.PROBES_PAIRS_OF_VARIABLES: "it extends to every two other variables",
}


def removal_text(names: Names, removal: Removal) -> str:
    subject = names.assignment(removal.variable, removal.value)
    others = listing(map(names.variable, removal.blamed), most=5)
    match removal:
        case BreaksUnary():
            return f"{subject} breaks a constraint on {names.variable(removal.variable)} alone."
        case NoSupport():
            return f"{subject} has no support in {others}."
        case NoPair():
            return f"{subject} is in no pair with {others} any more."
    if names.header.has_trait(Trait.PROBES_SINGLETONS):
        return f"With {subject}, arc consistency leaves no value for {others}, so that value goes."
    if names.header.has_trait(Trait.PROBES_SOLE_SUPPORTS) and len(removal.blamed) == 2:
        y, z = map(names.variable, removal.blamed)
        return f"{subject} has one support in {y}, and no value of {z} goes with both, so it goes."
    return f"{subject} does not extend to {others}, so it goes."


def _losses(names: Names, changes: Changes) -> str:
    """`removes 3 and 4 from x`."""
    gone = []
    for x, before, after in changes:
        values = listing(names.value(x, value) for value in before.minus(after))
        gone.append(f"{values} from {names.variable(x)}")
    return f"removes {listing(gone, most=3)}" if gone else "removes nothing"


@singledispatch
def work_text(done: work.Work, names: Names, changes: Changes, in_all: int) -> str:
    """`changes` are this unit's, and `in_all` counts the values that the algorithm has removed."""
    return f"The algorithm has done a unit of its work: {done.name}."


@work_text.register
def _unary_tested(done: work.UnaryTested, names: Names, changes: Changes, in_all: int) -> str:
    return f"Testing {names.quoted(done.constraint)} {_losses(names, changes)}."


@work_text.register
def _arcs_queued(done: work.ArcsQueued, names: Names, changes: Changes, in_all: int) -> str:
    return "Every arc starts in the queue."


@work_text.register
def _arc_revised(done: work.ArcWork, names: Names, changes: Changes, in_all: int) -> str:
    action = "The first look at" if isinstance(done, work.ArcSetUp) else "Revising"
    sentence = f"{action} {arc_text(names, done.x, done.y)} {_losses(names, changes)}"
    if changes:
        sentence += f", for want of a support in {names.variable(done.y)}"
    return f"{sentence}."


@work_text.register
def _taken_in(done: work.VariableTakenIn, names: Names, changes: Changes, in_all: int) -> str:
    name = names.variable(done.variable)
    return f"{name} is taken in, with its arcs to the earlier variables."


@work_text.register
def _loss_passed_on(done: work.LossPassedOn, names: Names, changes: Changes, in_all: int) -> str:
    lost = names.assignment(done.variable, done.value)
    return f"Passing on the loss of {lost} {_losses(names, changes)}."


@work_text.register
def _round_ended(done: work.RoundEnded, names: Names, changes: Changes, in_all: int) -> str:
    removed = "something, so another follows" if done.has_changed else "nothing"
    return f"Round {done.number} has removed {removed}."


@work_text.register
def _relations_completed(
    done: work.RelationsCompleted, names: Names, changes: Changes, in_all: int
) -> str:
    return "Every two variables now have a relation. With no constraint, it allows all pairs."


@work_text.register
def _path_revised(done: work.PathRevised, names: Names, changes: Changes, in_all: int) -> str:
    removed = count(done.pairs_removed, "pair") if done.pairs_removed else "nothing"
    return f"Revising {path_text(names, done.x, done.y, done.through)} has removed {removed}."


@work_text.register
def _pair_removed(done: work.PairRemoved, names: Names, changes: Changes, in_all: int) -> str:
    pair = pair_text(names, done.first, done.second)
    third = names.variable(done.through)
    return f"The pair {pair} is removed: no value of {third} goes with both."


@work_text.register
def _pair_passed_on(done: work.PairPassedOn, names: Names, changes: Changes, in_all: int) -> str:
    return f"The loss of {pair_text(names, done.first, done.second)} has been passed on."


@work_text.register
def _value_probed(done: work.ValueProbed, names: Names, changes: Changes, in_all: int) -> str:
    if not done.stays:
        return removal_text(names, FailedProbe(done.variable, done.value, done.blamed))
    traits = names.header.method.traits
    reasons = (words for trait, words in _WHY_A_PROBE_PASSES.items() if trait in traits)
    reason = next(reasons, "it extends to all of its neighbours at once")
    return f"{names.assignment(done.variable, done.value)} stays: {reason}."


@work_text.register
def _filtering_ended(done: work.FilteringEnded, names: Names, changes: Changes, in_all: int) -> str:
    sentence = f"The algorithm is done, and has removed {count(in_all, 'value')}."
    return f"{sentence} Its last step {_losses(names, changes)}." if changes else sentence
