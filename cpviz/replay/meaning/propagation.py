"""The steps within a node: calls, checks, domain changes, working data and the trail."""

from collections.abc import Mapping
from dataclasses import field

from cpviz.model.domain import Domain
from cpviz.replay.meaning.failures import BoundMissed, FailureReason, emptying_text
from cpviz.replay.meaning.step import Delta, Step
from cpviz.replay.meaning.sums import SumArgument
from cpviz.replay.meaning.task_pairs import KnownOrder, OnlyOrder
from cpviz.replay.meaning.wording.filtering import work_text
from cpviz.replay.meaning.wording.optional_tasks import presence_text
from cpviz.replay.meaning.wording.rows import deletion_text, row_text
from cpviz.replay.meaning.wording.rules import rule_clause, rule_text
from cpviz.replay.names import Names
from cpviz.replay.propagation.inside import is_a_proper_hall_set, told_rule
from cpviz.trace import codes
from cpviz.trace.records.notes import HallRule, Remark
from cpviz.trace.records.rectangles import ForbiddenOrigins, RectangleRule
from cpviz.trace.records.rows import TableRow
from cpviz.trace.records.work import Work
from cpviz.words import capital, count, listing

# In characters. After a longer one, a caption has room for little more.
_LONG_ARGUMENT, _LONG_EFFECT = 150, 70
_NOT_FALSE = codes.NOT_EQUAL, 0


def _narrowing_text(names: Names, x: int, before: Domain, after: Domain) -> str:
    """`x from 1..5 to 2..5`. A domain too long to give whole would hide what has gone."""
    was, now = names.domain(x, before), names.domain(x, after)
    if "…" in was and "…" not in (lost := names.domain(x, before.minus(after))):
        return f"{names.quantity(x)} by removing {lost}"
    return f"{names.quantity(x)} from {was} to {now}"


def effect_text(names: Names, changes: tuple[Delta, ...], most: int = 3) -> str:
    """`narrows x from 1..5 to 2..5 and makes b false`."""
    truths = [delta for delta in changes if names.is_truth(delta.variable)]
    orders = [names.within(x, after) for x, _, after in changes if names.is_order(x)]
    narrowed = [
        _narrowing_text(names, x, before, after)
        for x, before, after in changes
        if not (names.is_truth(x) or names.is_order(x))
    ]
    parts = [f"puts {listing(orders, most=most)}"] if orders else []
    if len(narrowed) > most:
        narrowed[most - 1 :] = [f"{len(narrowed) - most + 1:,} more variables"]
    if narrowed:
        parts.append(f"narrows {listing(narrowed)}")
    for value in (1, 0):
        if made := [names.variable(x) for x, _, after in truths if value in after]:
            parts.append(f"makes {listing(made, most=most + 1)} {'true' if value else 'false'}")
    return listing(parts)


def _leaves_text(names: Names, changes: tuple[Delta, ...], most: int = 3) -> str:
    """`x = 3 and y in 2..4, and narrows 2 more`. Those with the fewest values come first."""
    ranked = sorted(changes, key=lambda delta: delta.after.size)
    left = [names.task_within(x, after) for x, _, after in ranked]
    if len(left) <= most:
        return listing(left)
    return f"{listing(left[: most - 1])}, and narrows {len(left) - most + 1:,} more"


def _doer(names: Names, cause: int) -> str:
    return f"“{names.enforced(cause)}”" if cause == codes.BY_BOUND else names.quoted(cause)


def _presence_found(step: "Pruning | CallEnds", names: Names) -> str:
    """`finds that A is absent from it`, where its helper would only repeat the condition."""
    found = presence_text(names, step.cause, {x: after for x, _, after in step.changes})
    return found and f"finds that {found}"


def _given(step: "Pruning | CallEnds", names: Names) -> str:
    """What a change with no rule and no sum rests on, to end its sentence."""
    if step.pair:
        return f": {step.pair.clause(names.on(step.cause))}"
    presence = presence_text(names, step.cause, step.others)
    return f", since {presence}" if presence else names.given(step.others)


def _argument(step: Step, names: Names, cause: int) -> str:
    """That of the last rule to fire in the step. Empty if it has no sentence."""
    if not isinstance(rule := step.rules[-1], Remark):
        return rule_text(rule, names.on(cause))
    left = [names.within(x, after) for x, _, after in step.changes]
    result = f" In all, the call leaves {listing(left, most=3)}." if left else ""
    return f"{names.quoted(cause)} says: {names.string(rule.string).rstrip('.')}.{result}"


def _is_told_by_a_rule(step: "Pruning | CallEnds") -> bool:
    """A Hall set of one is only a fixed variable, which its clashes name more plainly."""
    return bool(step.rules) and (not step.clashes or any(map(is_a_proper_hall_set, step.rules)))


class Pruning(Step):
    """One change of one domain. No solution of its cause, within the domains before, is lost."""

    cause: int
    # The change makes `variable`, `relation`, `value` true.
    relation: int
    value: int
    # Whether it is the bound itself that is imposed, on the objective.
    is_the_bound: bool = False
    # For a linear constraint: its other terms, and this variable's weight.
    argument: SumArgument | None = None
    weight: int = 0
    # For any other: the domains of its other variables, if they are few.
    others: Mapping[int, Domain]
    # For an `all_different`: the fixed variables whose values are the ones that are removed.
    clashes: Mapping[int, int] = field(default_factory=dict)
    # For a machine, where no rule has left a note.
    pair: OnlyOrder | KnownOrder | None = None

    def sentence(self, names: Names) -> str:
        if _is_told_by_a_rule(self) and (argument := _argument(self, names, self.cause)):
            if isinstance(self.rules[-1], HallRule | ForbiddenOrigins):
                return f"{argument} That {self._action(names)}."
            return argument
        grounds = self.grounds(names)
        reason = f": {grounds}" if grounds else _given(self, names)
        return f"{capital(self._subject(names))} {self._action(names)}{reason}."

    def grounds(self, names: Names) -> str:
        """The argument alone, if it says more than the constraint and the domains do."""
        ((x, before, after),) = self.changes
        if self.clashes and not _is_told_by_a_rule(self):
            lost = names.within(x, before.minus(after))
            return f"{lost} would clash with {names.assignments(self.clashes)}"
        if self.rules:
            return rule_clause(self.rules[-1], names.on(self.cause))
        if self.is_the_bound and not after:
            return f"it must be {names.bound(self.value)}"
        if not self.argument:
            return ""
        if not after:
            return self.argument.excess(names)
        return self.argument.room(names, x, self.weight, lost=before.minus(after).min)

    def _subject(self, names: Names) -> str:
        return "the bound" if self.is_the_bound else _doer(names, self.cause)

    def _action(self, names: Names) -> str:
        ((x, before, after),) = self.changes
        name, label = names.quantity(x), names.value(x, self.value)
        if not after:
            return emptying_text(names, x, before)
        if names.is_truth(x) and self.argument and (self.relation, self.value) == _NOT_FALSE:
            # A check has failed for false, and may be about to fail for true as well.
            return f"rules out {names.assignment(x, 0)}"
        if names.is_truth(x) or names.is_order(x):
            return _presence_found(self, names) or effect_text(names, self.changes)
        if self.relation == codes.EQUAL:
            return f"fixes {name} to {label}"
        action = {
            codes.AT_LEAST: f"needs {name} to be at least {label}",
            codes.AT_MOST: f"needs {name} to be at most {label}",
        }.get(self.relation, f"removes {label} from {name}")
        only = "only " if after.size == 1 else ""
        return f"{action}, which leaves {only}{names.domain(x, after)}"


class Assignment(Step):
    """A decision, or freezing, takes values away. It needs no reason."""

    cause: int

    def sentence(self, names: Names) -> str:
        ((x, _, after),) = self.changes
        subject = "Freezing" if self.cause == codes.BY_FREEZING else "The decision"
        if not after:
            return f"{subject} leaves no value for {names.variable(x)}."
        if after.size == 1 and not names.is_order(x):
            return f"{subject} sets {names.assignment(x, after.min)}."
        return f"{subject} {effect_text(names, self.changes)}."


class PropagatorQueued(Step):
    propagator: int

    def sentence(self, names: Names) -> str:
        return f"“{names.propagator(self.propagator)}” joins the queue."


class CallBegins(Step):
    propagator: int

    def sentence(self, names: Names) -> str:
        return f"“{names.propagator(self.propagator)}” runs."


class CallEnds(Step):
    """All that one call has removed. No solution of its constraint is lost."""

    propagator: int
    cause: int
    # Whether the propagator holds for all values that are left, and so goes to sleep.
    is_entailed: bool
    moves_a_watch: bool = False
    # For a linear constraint that has pruned: all its terms, before the call.
    argument: SumArgument | None = None
    # For any other: the domains of the variables that it has left as they were, if they are few.
    others: Mapping[int, Domain]
    # For an `all_different`: the variables, fixed by now, whose values are all that it has removed.
    clashes: Mapping[int, int] = field(default_factory=dict)
    # For a machine, where no rule has left a note.
    pair: OnlyOrder | KnownOrder | None = None

    def sentence(self, names: Names) -> str:
        if _is_told_by_a_rule(self) and (argument := self._by_rules(names)):
            return argument
        subject = capital(_doer(names, self.cause))
        if not self.changes and names.is_part(self.propagator):
            # Or the idle calls of its parts would all read alike.
            subject = f"“{names.propagator(self.propagator)}”"
        sentence = f"{subject} {self._effect(names)}."
        if self.is_entailed:
            what = "This part of it" if names.is_part(self.propagator) else "It"
            sentence += f" {what} now always holds."
        return sentence

    def _by_rules(self, names: Names) -> str:
        """One rule's argument, and what the whole call comes to if that is more."""
        if isinstance(self.rules[-1], Remark):
            return _argument(self, names, self.cause)
        different = list({repr(rule): rule for rule in self.rules}.values())
        told = told_rule(different)
        argument = rule_text(told, names.on(self.cause))
        if not (argument and self.changes):
            return argument
        if len(different) > 1:
            most = 3 if len(argument) < _LONG_ARGUMENT else 2
            return f"{argument} In all, the call leaves {_leaves_text(names, self.changes, most)}."
        if isinstance(told, HallRule | RectangleRule) or len(self.changes) > 1:
            return f"{argument} That leaves {_leaves_text(names, self.changes)}."
        return argument

    def _effect(self, names: Names) -> str:
        if self.moves_a_watch and not self.changes:
            return "moves a watch from a false literal to one that is not, so nothing follows yet"
        if not self.changes:
            return "finds nothing to remove"
        if self.clashes:
            left = _leaves_text(names, self.changes)
            return f"removes what clashes with {self._clashing(names)}. That leaves {left}"
        if not self.argument:
            effect = _presence_found(self, names) or effect_text(names, self.changes)
            return effect + _given(self, names)
        effect, (x, *_) = effect_text(names, self.changes), self.changes[0]
        if len(effect) > _LONG_EFFECT:
            effect = effect_text(names, self.changes, most=2)
        if len(self.changes) == 1 and self.argument.totals(x):
            others = tuple(term for term in self.argument.terms if term.variable != x)
            weight = next(term.weight for term in self.argument.terms if term.variable == x)
            return f"{effect}: {self.argument._replace(terms=others).room(names, x, weight)}"
        return f"{effect}: {self.argument.slack(names)}"

    def _clashing(self, names: Names) -> str:
        """Those that the call itself has fixed come last, since they follow from the others."""
        later = {x: value for x, value in self.clashes.items() if self.before(x)}
        first = {x: value for x, value in self.clashes.items() if x not in later}
        groups = (names.assignments(group) for group in (first, later) if group)
        return ", and then with ".join(groups)


class CallFails(Step):
    """A call finds that its constraint has no solution within the domains."""

    propagator: int
    reason: FailureReason

    def sentence(self, names: Names) -> str:
        if isinstance(self.reason, BoundMissed):
            return f"This fails on the bound: {self.reason.clause(names)}."
        return f"{capital(self.reason.clause(names))}."


class CheckMade(Step):
    """`tested` satisfies the constraint, or with `is_violated` breaks it."""

    cause: int

    def sentence(self, names: Names) -> str:
        verdict = "does not hold" if self.is_violated else "holds"
        return f"{capital(names.quoted(self.cause))} {verdict}{names.for_values(self.tested)}."


class RuleFires(Step):
    """A rule gives its argument. What it changes comes next."""

    cause: int
    rule_name: str

    def sentence(self, names: Names) -> str:
        argument = _argument(self, names, self.cause) if self.rules else ""
        return (
            argument or f"{capital(names.quoted(self.cause))} applies the rule “{self.rule_name}”."
        )


class RowChanges(Step):
    """A row of a method's working data is set, or with no `row` deleted."""

    table: str
    key: int
    row: TableRow | None

    def sentence(self, names: Names) -> str:
        return row_text(self.row, self.key, names) if self.row else deletion_text(self.table)


class WorkEnds(Step):
    """A consistency algorithm ends a unit of its work, with all that the unit has removed."""

    work: Work
    # By the whole algorithm, so far.
    values_removed: int

    def sentence(self, names: Names) -> str:
        return work_text(self.work, names, self.changes, self.values_removed)


class StateSaved(Step):
    """A new level of the trail begins."""

    level: int
    # Copying keeps so many entries at once, and trailing none.
    entries: int

    def sentence(self, names: Names) -> str:
        return (
            f"The state is saved, and level {self.level} begins: "
            "whatever changes from here on can be taken back."
        )


class DomainKept(Step):
    """A variable's domain, as it is now, goes on the trail."""

    variable: int
    domain: Domain

    def sentence(self, names: Names) -> str:
        kept = names.domain(self.variable, self.domain)
        return (
            f"{names.variable(self.variable)} is about to change, so its domain, {kept}, is kept "
            "for the way back. Until the next save, further changes to it need no entry."
        )


class CellKept(Step):
    """A reversible integer of a propagator or of the search, or a propagator's being awake."""

    # NONE for the search.
    propagator: int
    is_activity: bool
    old: int

    def sentence(self, names: Names) -> str:
        is_the_searchs = self.propagator == codes.NONE
        whose = "the search" if is_the_searchs else f"“{names.propagator(self.propagator)}”"
        if self.is_activity:
            now = "active" if self.old else "asleep"
            return f"{whose} is {now} now, and that is kept for the way back."
        return f"A reversible integer of {whose}, now {self.old}, is kept for the way back."


class StateRestored(Step):
    """The entries of one level are put back. In its `changes`, domains grow."""

    # The node that is left, and the one whose state is back. That is NONE after the root.
    left: int
    node: int
    entries: int

    def sentence(self, names: Names) -> str:
        entries = count(self.entries, "entry", "entries")
        if self.node == codes.NONE and not self.entries:
            return "The root is undone. It changed nothing, so nothing is put back."
        if self.node == codes.NONE:
            return f"Putting back {entries} undoes the root{self._regained(names)}."
        if not self.entries:
            return f"{names.node(self.left)} is undone. It changed nothing, so nothing is put back."
        return f"Putting back {entries} undoes {names.node(self.left)}{self._regained(names)}."

    def _regained(self, names: Names, opening: str = ", and restores") -> str:
        back = [
            f"{names.variable(x)} to {names.domain(x, after)}"
            for x, _, after in self.changes
            if names.is_shown(x)
        ]
        return f"{opening} {listing(back, most=3)}" if back else ""
