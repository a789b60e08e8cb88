"""Why is this value gone, and why did this node fail?

A trace says only which constraint made each change. The facts that it needed are found here, by
running it again on fewer and fewer of the changes that came before.
"""

from collections.abc import Iterable
from functools import cached_property, partial, reduce

from cpviz.diagnose.chain import Chain, Link
from cpviz.diagnose.facts import Fact
from cpviz.diagnose.minimal import minimal, pared
from cpviz.diagnose.sandbox import PropagationSandbox
from cpviz.errors import InputError
from cpviz.model.constraints.general import lacks_code
from cpviz.model.domain import Domain
from cpviz.model.expressions import Expression, Variable, reach
from cpviz.model.model import Model
from cpviz.replay.captions.propagation import bound_text
from cpviz.replay.propagation.cycle import Cycle, failing_cycle
from cpviz.replay.state.levels import NARROWINGS
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules
from cpviz.trace.codes import RawEvent
from cpviz.trace.event_log import of_kind
from cpviz.words import listing

_CALLS = of_kind(codes.CALL, codes.RETURN)
_MOST_NAMED = 100


def why_failed(state: ReplayState, model: Model) -> Chain:
    """`model` is the trace's own, or the same with its code."""
    if not state.failure:
        raise InputError(f"The node at event {state.position} has not failed.")
    where = state.names.node(state.node) if len(state.levels) > 1 else "the root"
    return _Explainer(state, model).chain(f"Why does {where} fail?", state.failure, None)


def why_gone(state: ReplayState, model: Model, variable: int, value: int) -> Chain:
    name, label = state.names.variable(variable), state.names.value(variable, value)
    if (change := state.removal_of(variable, value)) is None:
        standing = "still has" if value in state.domains[variable] else "never had"
        raise InputError(f"At event {state.position}, {name} {standing} the value {label}.")
    event = state.trace.events[change.position]
    fact = (
        _fact(event)
        if change.cause in (codes.BY_DECISION, codes.BY_FREEZING)
        else Fact(codes.REMOVE, variable, value)
    )
    return _Explainer(state, model).chain(f"Why is {label} gone from {name}?", event, fact)


def _fact(change: RawEvent) -> Fact:
    return Fact(change.kind, change.a, change.b)


class _Explainer:
    def __init__(self, state: ReplayState, model: Model) -> None:
        self._state, self._model = state, model
        self._trace, self._names = state.trace, state.names
        self._propagates = state.trace.header.options.get("propagation") == "full"
        self._without_code: dict[str, None] = {}
        # The changes on the path, by variable.
        self._changes: dict[int, list[RawEvent]] = {}
        for level in state.levels:
            first = int(self._trace.nodes.first_event[level.node])
            for event in self._trace.events.between(first, level.last_event + 1, codes.CHANGES):
                self._changes.setdefault(event.a, []).append(event)

    def chain(self, question: str, event: RawEvent, fact: Fact | None) -> Chain:
        links = {event.position: self._link(event, fact)}
        pending = list(links[event.position].premises)
        while pending:
            if (position := pending.pop()) not in links:
                change = self._trace.events[position]
                links[position] = self._link(change, _fact(change))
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

    def _link(self, event: RawEvent, fact: Fact | None) -> Link:
        cause, names = event.c if fact else event.a, self._names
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
        if fact is None and (cycle := failing_cycle(self._state, event)):
            members, demand = cycle.members(names, _MOST_NAMED), cycle.demand(names)
            link = link._replace(source=f"the cycle of {members}, which adds up to {demand}")
            premises, is_minimal = self._closing(cycle, event)
        elif fact is None and self._state.rule_before(event) == rules.NO_BETTER_UNROUNDED:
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

    def _closing(self, cycle: Cycle, failure: RawEvent) -> tuple[list[RawEvent], bool]:
        """The changes without which the constraints of a cycle would not fail."""
        causes = set(cycle.causes(self._names))
        team = [p for p in self._lab.solver.propagators if p.cause in causes]
        subjects = [self._expression(cause) for cause in causes]
        scope = {x for propagator in team for x in propagator.scope} & self._shown
        scope |= {x.index for subject in subjects for x in subject.variables}
        earlier = self._before(failure.position, scope)
        if any(map(lacks_code, subjects)):
            return earlier, False

        def fails(changes: list[RawEvent]) -> bool:
            return self._lab.derives(team, map(_fact, changes), None, None, or_fails=True)

        # What the cycle has pruned on its way is no reason for it.
        start = int(self._trace.nodes.first_event[self._state.node])
        outside = [e for e in earlier if e.position < start or e.c not in causes]
        for candidates in ([], outside, earlier):
            if fails(candidates):
                return minimal(candidates, fails), True
        return earlier, False

    def _blamed_by_a_filter(self, event: RawEvent) -> Iterable[int] | None:
        """The variables whose losses led a consistency algorithm to this. None if none did it."""
        options = self._trace.header.options
        if self._trace.header.has_tree and options.get("preprocess") == "none":
            return None
        if event.kind == codes.FAIL:
            emptying = self._changes.get(event.b, [])[-1:]
            return (
                [event.b]
                if emptying and self._blamed_by_a_filter(emptying[0]) is not None
                else None
            )
        state = self._state.replay.at(event.position)
        rule = state.names.string(state.notes[-1].a) if state.notes else ""
        if rule in (rules.BREAKS_UNARY, rules.NO_SUPPORT):
            return state.notes[-1].payload[2:]
        # Paths and probes reach further than the variables that they name.
        return (
            list(self._changes)
            if rule in rules.REMOVALS or event.c == codes.BY_CONSISTENCY
            else None
        )

    def _grounds(self, premises: list[RawEvent]) -> str:
        """Many facts about one variable are told as what they leave."""
        by_variable: dict[int, list[RawEvent]] = {}
        for premise in sorted(premises):
            by_variable.setdefault(premise.a, []).append(premise)
        parts = []
        for index, own in by_variable.items():
            x = self._trace.header.variables[index]
            if len(own) > 2:
                left = _domain(x, own)
                verb = "can only be" if left.size == 1 else "is within" if left else "has"
                parts.append(f"{x.name} {verb} {left.text(x.labels, 8)}")
            else:
                parts += (self._names.decision(index, _fact(e).relation, e.b) for e in own)
        return listing(parts, most=30)

    def _by_propagators(
        self, event: RawEvent, goal: Fact | None, cause: int, bound: int | None
    ) -> tuple[list[RawEvent], bool]:
        """The one that acted; or all of its constraint, if it speaks of hidden helpers."""
        everyone, call = self._lab.solver.propagators, self._call_of(event)
        team = [everyone[call.a]] if call else []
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

        def derives(changes: list[RawEvent], or_fails: bool = False) -> bool:
            return self._lab.derives(team, map(_fact, changes), bound, goal, or_fails)

        # A failure implies anything, so it is a reason too, but not the one to look for first.
        derives_or_fails = partial(derives, or_fails=True)
        if derives(earlier):
            return pared(minimal(earlier, derives), derives_or_fails), True
        if derives_or_fails(earlier):
            return minimal(earlier, derives_or_fails), True
        return self._before(event.position, {x.index for x in subject.variables} | scope), False

    def _without_propagators(
        self, event: RawEvent, goal: Fact | None, cause: int, bound: int | None
    ) -> tuple[list[RawEvent], bool]:
        """A check needs the values of its variables, and no more."""
        stuck, position = event.a if goal else event.b, event.position
        if bound is not None:
            scope = [x.index for x in self._expression(cause).variables]
            return minimal(self._before(position, scope), partial(self._misses, bound)), True
        if goal is None and stuck != codes.NONE and not self._state.domains[stuck]:
            return self._down_to(0, stuck, position), True
        if cause < 0:
            chosen = self._before(position, self._changes)
            return [change for change in chosen if change.c == codes.BY_DECISION], False
        found = self._trace.events.previous_where(of_kind(codes.CHECK, codes.NOTE), position)
        test = self._trace.events[found or 0]
        checked = set(test.payload[::2] if test.kind == codes.CHECK else test.payload)
        others = checked - {stuck} if goal else checked
        return [change for x in others for change in self._down_to(1, x, position)], True

    def _down_to(self, size: int, variable: int, position: int) -> list[RawEvent]:
        """The fewest changes that leave a variable so many values."""
        x = self._trace.header.variables[variable]
        # A decision to assign comes last, and says the most.
        changes = sorted(self._before(position, [variable]), key=lambda e: e.kind != codes.FIX)
        return minimal(changes, lambda some: _domain(x, some).size <= size)

    def _misses(self, bound: int, changes: list[RawEvent]) -> bool:
        def box(x: Variable) -> tuple[int, int]:
            domain = _domain(x, [change for change in changes if change.a == x.index])
            return domain.min, domain.max

        low, high = reach(self._expression(codes.BY_BOUND), box)
        return (
            high < bound
            if self._model.objective and self._model.objective.maximize
            else low > bound
        )

    def _before(self, position: int, variables: Iterable[int]) -> list[RawEvent]:
        found = (e for x in variables for e in self._changes.get(x, ()) if e.position < position)
        return sorted(found)

    def _call_of(self, event: RawEvent) -> RawEvent | None:
        events = self._trace.events
        start = event.position
        if event.kind == codes.FAIL:
            last = events[start - 1]
            start -= last.kind == codes.RETURN and last.b == codes.FAILED
        found = events.previous_where(_CALLS, start)
        return events[found] if found is not None and events[found].kind == codes.CALL else None

    def _bound(self, event: RawEvent) -> int | None:
        rows = self._trace.landmarks.rows(codes.BOUND, event.position)
        return int(self._trace.landmarks.a[rows[-1]]) if len(rows) else None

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


def _domain(x: Variable, changes: list[RawEvent]) -> Domain:
    return reduce(lambda domain, e: NARROWINGS[e.kind](domain, e.b), changes, x.domain)
