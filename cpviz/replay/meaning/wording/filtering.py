"""Sentences for the work of the consistency algorithms, and for the values that they remove."""

from functools import singledispatch

from cpviz.model.domain import Domain
from cpviz.replay.meaning.step import Delta
from cpviz.replay.meaning.wording.network import arc_text, pair_text, path_text
from cpviz.replay.names import Names
from cpviz.trace.method_info import Trait
from cpviz.trace.records import work
from cpviz.trace.records.notes import BreaksUnary, FailedProbe, NoPair, NoSupport, Removal
from cpviz.words import count, listing

Changes = tuple[Delta, ...]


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
        return (
            f"With {subject}, arc consistency would leave no value for {others}. "
            f"So {subject} is removed."
        )
    if names.header.has_trait(Trait.PROBES_SOLE_SUPPORTS) and len(removal.blamed) == 2:
        y, z = map(names.variable, removal.blamed)
        return (
            f"{subject} has one support in {y}, and no value of {z} goes with both. "
            f"So {subject} is removed."
        )
    if len(removal.blamed) == 1:
        return f"{subject} has no support in {others}, so it is removed."
    return f"No values of {others} go with {subject} and with each other, so it is removed."


def _under(names: Names, causes: tuple[int, ...]) -> str:
    together = " together" if len(causes) > 1 else ""
    return f"under {listing(map(names.quoted, causes), most=3)}{together}"


def unsupported_text(
    names: Names, values: int, y: int, candidates: Domain, causes: tuple[int, ...]
) -> str:
    """Why so many values go, as a clause: `under “x < y”, they have no support in y, 1..5`."""
    subject = "it has" if values == 1 else "they have"
    domain = f"{'just ' if candidates.size == 1 else ''}{names.domain(y, candidates)}"
    return (
        f"{_under(names, causes)}, {subject} no support in {names.variable(y)}, "
        f"whose domain is {domain}"
    )


def probe_text(
    names: Names, probe: work.ValueProbed, witnesses: tuple[work.VariableValue, ...]
) -> str:
    """Why a value stays."""
    header = names.header
    if header.has_trait(Trait.PROBES_SINGLETONS):
        reason = "with it, arc consistency leaves every variable a value"
    elif header.has_trait(Trait.PROBES_PAIRS_OF_VARIABLES):
        is_alone = len(header.model.variables) < 3
        reason = "it has a support" if is_alone else "it extends to every two other variables"
        reason = reason if witnesses else "there is no other variable"
    elif not witnesses:
        reason = "no constraint joins it to another variable"
    elif header.has_trait(Trait.PROBES_SOLE_SUPPORTS):
        reason = (
            "it has a support in each neighbour, and where it has only one, "
            "that pair extends to each neighbour that they share"
        )
    else:
        values = listing((names.assignment(*witness) for witness in witnesses), most=5)
        reason = f"it extends to all of its neighbours at once, with {values}"
    return f"{names.assignment(probe.variable, probe.value)} stays: {reason}."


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
    name, constraint = names.variable(done.variable), names.quoted(done.constraint)
    return f"Testing {constraint} on each value of {name} {_losses(names, changes)}."


@work_text.register
def _arcs_queued(done: work.ArcsQueued, names: Names, changes: Changes, in_all: int) -> str:
    return (
        "Every arc starts in the queue. "
        "Revising one removes the values at its tail that have no support at its head."
    )


@work_text.register
def _arc_revised(done: work.ArcWork, names: Names, changes: Changes, in_all: int) -> str:
    action = "The first look at" if isinstance(done, work.ArcSetUp) else "Revising"
    sentence = f"{action} {arc_text(names, done.x, done.y)} {_losses(names, changes)}"
    if changes:
        return f"{sentence}."
    x, y = names.variable(done.x), names.variable(done.y)
    # AC-5 tests only the values that have lost a support.
    which = "" if isinstance(done, work.ArcSetUp) else " that is tested"
    under = _under(names, names.links[done.arc // 2].causes)
    return f"{sentence}: {under}, each value of {x}{which} has a support in {y}."


@work_text.register
def _taken_in(done: work.VariableTakenIn, names: Names, changes: Changes, in_all: int) -> str:
    name = names.variable(done.variable)
    return f"{name} is taken in. Any arcs between it and the earlier variables join the queue."


@work_text.register
def _loss_passed_on(done: work.LossPassedOn, names: Names, changes: Changes, in_all: int) -> str:
    lost = names.assignment(done.variable, done.value)
    sentence = f"The loss of {lost} is passed on to the values that it supported."
    if not changes:
        return f"{sentence} That removes nothing."
    left = f"with no support left in {names.variable(done.variable)}"
    return f"{sentence} That {_losses(names, changes)}, {left}."


@work_text.register
def _round_ended(done: work.RoundEnded, names: Names, changes: Changes, in_all: int) -> str:
    removed = "nothing, so it is the last"
    if done.has_changed:
        removed = "something. That may have been a support, so another round follows"
    return f"Round {done.number} has removed {removed}."


@work_text.register
def _relations_completed(
    done: work.RelationsCompleted, names: Names, changes: Changes, in_all: int
) -> str:
    return (
        "Every two variables now have a relation: the pairs of values that their constraints "
        "allow, or all pairs if they have none."
    )


@work_text.register
def _path_revised(done: work.PathRevised, names: Names, changes: Changes, in_all: int) -> str:
    path, third = path_text(names, done.x, done.y, done.through), names.variable(done.through)
    if not done.pairs_removed:
        return f"Revising {path} removes nothing: each of their pairs goes with a value of {third}."
    return (
        f"Revising {path} has removed {count(done.pairs_removed, 'pair')}. "
        f"Each pair that is left goes with a value of {third}."
    )


@work_text.register
def _pair_removed(done: work.PairRemoved, names: Names, changes: Changes, in_all: int) -> str:
    pair = pair_text(names, done.first, done.second)
    third = names.variable(done.through)
    return f"The pair {pair} is removed: no value of {third} goes with both."


@work_text.register
def _pair_passed_on(done: work.PairPassedOn, names: Names, changes: Changes, in_all: int) -> str:
    pair = pair_text(names, done.first, done.second)
    return f"The loss of {pair} has been passed on to the pairs that it helped to support."


@work_text.register
def _value_probed(done: work.ValueProbed, names: Names, changes: Changes, in_all: int) -> str:
    if not done.stays:
        return removal_text(names, FailedProbe(done.variable, done.value, done.blamed))
    return f"{names.assignment(done.variable, done.value)} stays."


@work_text.register
def _filtering_ended(done: work.FilteringEnded, names: Names, changes: Changes, in_all: int) -> str:
    total = f"has removed {count(in_all, 'value')}"
    if not changes:
        return f"The algorithm is done, and {total}."
    losers = listing((names.variable(x) for x, _, _ in changes), most=4)
    return (
        f"Last, {losers} {'loses' if len(changes) == 1 else 'lose'} each value that is in no pair "
        f"with some other variable. The algorithm is done, and {total}."
    )
