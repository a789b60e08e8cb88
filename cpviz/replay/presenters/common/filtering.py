"""Sentences for the work of the consistency algorithms, and for the values that they remove."""

from functools import singledispatch

from cpviz.replay.names import Names
from cpviz.replay.presenters.common.network import arc_text, pair_text, path_text
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records import work
from cpviz.trace.records.notes import BreaksUnary, FailedProbe, NoPair, NoSupport, Removal
from cpviz.words import count, listing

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


def _losses(state: ReplayState) -> str:
    """`removes 3 and 4 from x`."""
    names, gone = state.names, []
    for x, before in state.before_step.items():
        values = listing(names.value(x, value) for value in before.minus(state.domains[x]))
        gone.append(f"{values} from {names.variable(x)}")
    return f"removes {listing(gone, most=3)}" if gone else "removes nothing"


@singledispatch
def work_text(done: work.Work | None, state: ReplayState) -> str:
    """Empty for a unit of work that has no sentence."""
    return ""


@work_text.register
def _unary_tested(done: work.UnaryTested, state: ReplayState) -> str:
    return f"Testing {state.names.quoted(done.constraint)} {_losses(state)}."


@work_text.register
def _arcs_queued(done: work.ArcsQueued, state: ReplayState) -> str:
    return "Every arc starts in the queue."


@work_text.register
def _arc_revised(done: work.ArcWork, state: ReplayState) -> str:
    action = "The first look at" if isinstance(done, work.ArcSetUp) else "Revising"
    sentence = f"{action} {arc_text(state.names, done.x, done.y)} {_losses(state)}"
    if state.before_step:
        sentence += f", for want of a support in {state.names.variable(done.y)}"
    return f"{sentence}."


@work_text.register
def _taken_in(done: work.VariableTakenIn, state: ReplayState) -> str:
    name = state.names.variable(done.variable)
    return f"{name} is taken in, with its arcs to the earlier variables."


@work_text.register
def _loss_passed_on(done: work.LossPassedOn, state: ReplayState) -> str:
    lost = state.names.assignment(done.variable, done.value)
    return f"Passing on the loss of {lost} {_losses(state)}."


@work_text.register
def _round_ended(done: work.RoundEnded, state: ReplayState) -> str:
    removed = "something, so another follows" if done.has_changed else "nothing"
    return f"Round {done.number} has removed {removed}."


@work_text.register
def _relations_completed(done: work.RelationsCompleted, state: ReplayState) -> str:
    return "Every two variables now have a relation. With no constraint, it allows all pairs."


@work_text.register
def _path_revised(done: work.PathRevised, state: ReplayState) -> str:
    removed = count(done.pairs_removed, "pair") if done.pairs_removed else "nothing"
    return f"Revising {path_text(state.names, done.x, done.y, done.through)} has removed {removed}."


@work_text.register
def _pair_removed(done: work.PairRemoved, state: ReplayState) -> str:
    pair = pair_text(state.names, done.first, done.second)
    third = state.names.variable(done.through)
    return f"The pair {pair} is removed: no value of {third} goes with both."


@work_text.register
def _pair_passed_on(done: work.PairPassedOn, state: ReplayState) -> str:
    return f"The loss of {pair_text(state.names, done.first, done.second)} has been passed on."


@work_text.register
def _value_probed(done: work.ValueProbed, state: ReplayState) -> str:
    if not done.stays:
        return removal_text(state.names, FailedProbe(done.variable, done.value, done.blamed))
    traits = state.trace.header.method.traits
    reasons = (words for trait, words in _WHY_A_PROBE_PASSES.items() if trait in traits)
    reason = next(reasons, "it extends to all of its neighbours at once")
    return f"{state.names.assignment(done.variable, done.value)} stays: {reason}."


@work_text.register
def _filtering_ended(done: work.FilteringEnded, state: ReplayState) -> str:
    sentence = f"The algorithm is done, and has removed {count(len(state.node_changes), 'value')}."
    return f"{sentence} Its last step {_losses(state)}." if state.before_step else sentence
