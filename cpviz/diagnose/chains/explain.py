"""Why is this value gone, and why did this node fail?

A trace says only which constraint made each change. The facts that it needed are found here, by
running it again on fewer and fewer of the changes that came before.
"""

from collections.abc import Iterable
from functools import cached_property, partial, reduce
from operator import attrgetter

from cpviz.diagnose.chains.chain import Chain, Link
from cpviz.diagnose.common.facts import Fact
from cpviz.diagnose.common.minimal import minimal, pared
from cpviz.diagnose.common.sandbox import PropagationSandbox
from cpviz.errors import InputError
from cpviz.model.constraints.general import lacks_code
from cpviz.model.domain import Domain
from cpviz.model.expressions import Expression, Variable, reach
from cpviz.model.model import Model
from cpviz.replay.presenters.common.propagation import bound_text
from cpviz.replay.propagation.cycle import cycle_causes, cycle_sum
from cpviz.replay.state.levels import APPLY
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.event_log import any_of
from cpviz.trace.records import events, notes
from cpviz.trace.records.events import ChangeEvent, Fail
from cpviz.words import listing

_MOST_NAMED = 100
_POSITION = attrgetter("position")

# What a link explains.
Conclusion = ChangeEvent | Fail


def why_failed(state: ReplayState, model: Model) -> Chain:
    """`model` is the trace's own, or the same with its code."""
    if not state.failure:
        raise InputError(f"The node at event {state.position} has not failed.")
    where = state.names.node(state.node) if state.depth > 0 else "the root"
    return _Explainer(state, model).chain(f"Why does {where} fail?", state.failure, None)


def why_gone(state: ReplayState, model: Model, variable: int, value: int) -> Chain:
    name, label = state.names.variable(variable), state.names.value(variable, value)
    if (change := state.removal_of(variable, value)) is None:
        standing = "still has" if value in state.domains[variable] else "never had"
        raise InputError(f"At event {state.position}, {name} {standing} the value {label}.")
    event = next(state.trace.events.within(change.position, change.position + 1, ChangeEvent))
    is_given = change.cause in (codes.BY_DECISION, codes.BY_FREEZING)
    fact = Fact.of(event) if is_given else Fact(codes.REMOVE, variable, value)
    return _Explainer(state, model).chain(f"Why is {label} gone from {name}?", event, fact)


class _Explainer:
    def __init__(self, state: ReplayState, model: Model) -> None:
        self._state, self._model = state, model
        self._trace, self._names = state.trace, state.names
        self._propagates = state.trace.header.propagation == "full"
        self._without_code: dict[str, None] = {}
        # The changes on the path, by variable.
        self._changes: dict[int, list[ChangeEvent]] = {}
        self._by_position: dict[int, ChangeEvent] = {}
        for level in state.levels:
            first = int(self._trace.nodes.first_event[level.node])
            for event in self._trace.events.within(first, level.last_event + 1, ChangeEvent):
                self._changes.setdefault(event.variable, []).append(event)
                self._by_position[event.position] = event

    def chain(self, question: str, event: Conclusion, fact: Fact | None) -> Chain:
        links = {event.position: self._link(event, fact)}
        pending = list(links[event.position].premises)
        while pending:
            if (position := pending.pop()) not in links:
                change = self._by_position[position]
                links[position] = self._link(change, Fact.of(change))
                pending += links[position].premises
        caveat = ""
        if self._without_code:
            caveat = (
                f"The code of {listing(self._without_code)} is not at hand, so its links list "
                "every earlier change to its variables. Open the model file for the minimal ones."
            )
        elif not all(link.is_minimal for link in links.values()):
            caveat = "Some links could not be worked out again, and list all that came before."
        return Chain(
            question, [links[position] for position in sorted(links, reverse=True)], caveat
        )

    def _link(self, event: Conclusion, fact: Fact | None) -> Link:
        cause, names = event.cause, self._names
        node = next(
            level.node for level in self._state.levels if event.position <= level.last_event
        )
        claim = names.decision(fact.variable, fact.relation, fact.value) if fact else "Failure"
        link = Link(event.position, node, fact, claim, cause, names.quoted(cause))
        if link.is_given:
            return link._replace(
                source="a decision" if cause == codes.BY_DECISION else "frozen for this round"
            )
        bound = self._bound(event) if cause == codes.BY_BOUND else None
        if bound is not None:
            link = link._replace(
                source=f"the bound ({names.objective} {bound_text(self._state, bound)})"
            )
        rule = self._state.rule_before(event) if fact is None else None
        if isinstance(rule, notes.InequalityCycle):
            members = listing(map(names.quoted, cycle_causes(names, rule)), most=_MOST_NAMED)
            demand = cycle_sum(names, rule)
            link = link._replace(source=f"the cycle of {members}, which adds up to {demand}")
            premises, is_minimal = self._closing(rule, event)
        elif isinstance(rule, notes.NoBetterUnrounded):
            link = link._replace(source="the bound (unrounded, it must beat the best solution)")
            scope = (x.index for x in self._expression(cause).variables)
            premises, is_minimal = self._before(event.position, scope), False
        elif (blamed := self._blamed_by_a_filter(event)) is not None:
            changes = (change for x in blamed for change in self._changes.get(x, ()))
            premises, is_minimal = [c for c in changes if c.position < event.position], not blamed
        elif self._propagates and cause not in (codes.BY_DECISION, codes.BY_FREEZING):
            premises, is_minimal = self._by_propagators(event, fact, cause, bound)
        else:
            premises, is_minimal = self._without_propagators(event, fact, cause, bound)
        positions = tuple(sorted(premise.position for premise in premises))
        return link._replace(
            premises=positions, is_minimal=is_minimal, grounds=self._grounds(premises)
        )

    def _closing(
        self, cycle: notes.InequalityCycle, failure: Conclusion
    ) -> tuple[list[ChangeEvent], bool]:
        """The changes without which the constraints of a cycle would not fail."""
        causes = set(cycle_causes(self._names, cycle))
        team = [p for p in self._lab.solver.propagators if p.cause in causes]
        subjects = [self._expression(cause) for cause in causes]
        scope = {x for propagator in team for x in propagator.scope} & self._shown
        scope |= {x.index for subject in subjects for x in subject.variables}
        earlier = self._before(failure.position, scope)
        if any(map(lacks_code, subjects)):
            return earlier, False

        def fails(changes: list[ChangeEvent]) -> bool:
            return self._lab.derives(team, map(Fact.of, changes), None, None, or_fails=True)

        # What the cycle has pruned on its way is no reason for it.
        start = int(self._trace.nodes.first_event[self._state.node])
        outside = [e for e in earlier if e.position < start or e.cause not in causes]
        for candidates in ([], outside, earlier):
            if fails(candidates):
                return minimal(candidates, fails), True
        return earlier, False

    def _blamed_by_a_filter(self, event: Conclusion) -> Iterable[int] | None:
        """The variables whose losses led a consistency algorithm to this. None if none did it."""
        if self._trace.header.has_tree and not self._trace.header.is_preprocessed:
            return None
        if isinstance(event, Fail):
            changes = self._changes.get(event.variable)
            is_emptied = changes and self._blamed_by_a_filter(changes[-1]) is not None
            return [event.variable] if is_emptied else None
        state = self._state.replay.at(event.position)
        rule = state.notes[-1].rule if state.notes else None
        if isinstance(rule, notes.BreaksUnary | notes.NoSupport):
            return rule.blamed
        if isinstance(rule, notes.Removal) or event.cause == codes.BY_CONSISTENCY:
            # Paths and probes reach further than the variables that they name.
            return list(self._changes)
        return None

    def _grounds(self, premises: list[ChangeEvent]) -> str:
        """Many facts about one variable are told as what they leave."""
        by_variable: dict[int, list[ChangeEvent]] = {}
        for premise in sorted(premises, key=_POSITION):
            by_variable.setdefault(premise.variable, []).append(premise)
        parts = []
        for index, own in by_variable.items():
            x = self._trace.header.variables[index]
            if len(own) > 2:
                left = _domain(x, own)
                verb = "can only be" if left.size == 1 else "is within" if left else "has"
                parts.append(f"{x.name} {verb} {left.text(x.labels, 8)}")
            else:
                parts += (self._names.decision(index, e.relation, e.value) for e in own)
        return listing(parts, most=30)

    def _by_propagators(
        self, event: Conclusion, goal: Fact | None, cause: int, bound: int | None
    ) -> tuple[list[ChangeEvent], bool]:
        """The one that acted; or all of its constraint, if it speaks of hidden helpers."""
        everyone, call = self._lab.solver.propagators, self._call_of(event)
        team = [everyone[call.propagator]] if call else []
        if (
            not team
            or not self._shown.issuperset(team[0].scope)
            or (goal and goal.variable not in team[0].scope)
        ):
            team = [propagator for propagator in everyone if propagator.cause == cause]
        subject = self._expression(cause)
        scope = {x for propagator in team for x in propagator.scope} & self._shown
        if len(team) != 1 or not scope or cause == codes.BY_BOUND:
            scope |= {x.index for x in subject.variables}
        earlier = self._before((call or event).position, scope)
        if lacks_code(subject):
            self._without_code[self._names.quoted(cause)] = None
            return earlier, False

        def derives(changes: list[ChangeEvent], or_fails: bool = False) -> bool:
            return self._lab.derives(team, map(Fact.of, changes), bound, goal, or_fails)

        # A failure implies anything, so it is a reason too, but not the one to look for first.
        derives_or_fails = partial(derives, or_fails=True)
        if derives(earlier):
            return pared(minimal(earlier, derives), derives_or_fails), True
        if derives_or_fails(earlier):
            return minimal(earlier, derives_or_fails), True
        return self._before(event.position, {x.index for x in subject.variables} | scope), False

    def _without_propagators(
        self, event: Conclusion, goal: Fact | None, cause: int, bound: int | None
    ) -> tuple[list[ChangeEvent], bool]:
        """A check needs the values of its variables, and no more."""
        stuck, position = event.variable, event.position
        if bound is not None:
            scope = [x.index for x in self._expression(cause).variables]
            return minimal(self._before(position, scope), partial(self._misses, bound)), True
        if goal is None and stuck != codes.NONE and not self._state.domains[stuck]:
            return self._down_to(0, stuck, position), True
        if cause < 0:
            chosen = self._before(position, self._changes)
            return [change for change in chosen if change.cause == codes.BY_DECISION], False
        found = self._trace.events.previous_where(any_of(events.Check, events.Note), position)
        match self._trace.events.at(found or 0):
            case events.Check(values=values):
                checked = set(values)
            case events.Note(rule=notes.KnownFailure(variables)):
                checked = set(variables)
            case _:
                checked = set()
        others = checked - {stuck} if goal else checked
        return [change for x in others for change in self._down_to(1, x, position)], True

    def _down_to(self, size: int, variable: int, position: int) -> list[ChangeEvent]:
        """The fewest changes that leave a variable so many values."""
        x = self._trace.header.variables[variable]
        # A decision to assign comes last, and says the most.
        changes = sorted(
            self._before(position, [variable]), key=lambda e: not isinstance(e, events.Fix)
        )
        return minimal(changes, lambda some: _domain(x, some).size <= size)

    def _misses(self, bound: int, changes: list[ChangeEvent]) -> bool:
        def box(x: Variable) -> tuple[int, int]:
            domain = _domain(x, [change for change in changes if change.variable == x.index])
            return domain.min, domain.max

        low, high = reach(self._expression(codes.BY_BOUND), box)
        return (
            high < bound
            if self._model.objective and self._model.objective.maximize
            else low > bound
        )

    def _before(self, position: int, variables: Iterable[int]) -> list[ChangeEvent]:
        found = (e for x in variables for e in self._changes.get(x, ()) if e.position < position)
        return sorted(found, key=_POSITION)

    def _call_of(self, event: Conclusion) -> events.PropagatorCall | None:
        """The call in which it came about, if any."""
        log, end = self._trace.events, event.position
        last = log.at(end - 1)
        if (
            isinstance(event, Fail)
            and isinstance(last, events.PropagatorReturn)
            and last.has_failed
        ):
            end -= 1
        found = log.previous_where(any_of(events.PropagatorCall, events.PropagatorReturn), end)
        call = None if found is None else log.at(found)
        return call if isinstance(call, events.PropagatorCall) else None

    def _bound(self, event: Conclusion) -> int | None:
        latest = self._trace.landmarks.latest(events.NewBound, event.position)
        return latest.bound if latest else None

    def _expression(self, cause: int) -> Expression:
        if cause >= 0:
            return self._model.constraints[cause].condition
        assert self._model.objective
        return self._model.objective.expression

    @cached_property
    def _lab(self) -> PropagationSandbox:
        return PropagationSandbox(self._model, self._trace.header.options)

    @cached_property
    def _shown(self) -> set[int]:
        """The variables that a link may speak of: the model's own, and the orders of pairs."""
        return {*range(len(self._model.variables)), *(pair.order.index for pair in self._lab.pairs)}


def _domain(x: Variable, changes: list[ChangeEvent]) -> Domain:
    return reduce(lambda domain, e: APPLY[e.code](domain, e.value), changes, x.domain)
