"""The premises of what a propagator concluded: it is run again on fewer and fewer of them."""

from collections.abc import Iterable
from functools import cached_property

from cpviz.diagnose.chains.path import PathChanges
from cpviz.diagnose.chains.premises import Conclusion, Premises, expression_of, scope_of
from cpviz.diagnose.common.facts import Fact
from cpviz.diagnose.common.minimal import drop_unneeded, quickxplain
from cpviz.diagnose.common.sandbox import PropagationSandbox
from cpviz.engine.propagator import BasePropagator
from cpviz.model.constraints.general import lacks_code
from cpviz.model.model import Model
from cpviz.replay.meaning.wording.scheduling import tasks_of
from cpviz.trace import codes
from cpviz.trace.event_log import any_of
from cpviz.trace.records.events import ChangeEvent, Fail, PropagatorCall, PropagatorReturn
from cpviz.trace.records.notes import Rule


class PropagatorPremises:
    """Finds premises by experiment. All links of one chain share it, and so share one sandbox."""

    def __init__(self, path: PathChanges, model: Model) -> None:
        self._path, self._model, self._trace = path, model, path.state.trace
        # The constraints that could not be run again, because the trace lacks the user's code.
        self.causes_without_code: list[int] = []

    def of(self, conclusion: Conclusion, rule: Rule | None = None) -> Premises:
        """`rule` is the argument that the link is to state. Its premises are preferred."""
        event, fact, bound = conclusion
        call = self._call_around(event)
        propagators = self._propagators_to_run(conclusion, call)
        scope = self._nameable_scope(propagators)
        if len(propagators) != 1 or not scope or event.cause == codes.BY_BOUND:
            scope |= scope_of(self._model, event.cause)
        # What the call has changed itself, it will change again.
        earlier = self._path.before(call.position if call else event.position, scope)
        if lacks_code(expression_of(self._model, event.cause)):
            self.causes_without_code.append(event.cause)
            return Premises(earlier, is_minimal=False)

        def derives(changes: list[ChangeEvent], or_fails: bool = False) -> bool:
            return self._sandbox.derives(propagators, map(Fact.of, changes), bound, fact, or_fails)

        def derives_or_fails(changes: list[ChangeEvent]) -> bool:
            return derives(changes, or_fails=True)

        def argues(changes: list[ChangeEvent]) -> bool:
            return rule is not None and derives(changes) and self._sandbox.has_fired(rule)

        if rule:
            # The argument may rest on what the same call has changed before it.
            latest = self._path.before(event.position, scope)
            for candidates in (self._without_other_tasks(latest, rule), latest, earlier):
                if argues(candidates):
                    # One more fact can change a rule's numbers, which QuickXplain does not expect.
                    needed = quickxplain(candidates, argues)
                    needed = needed if argues(needed) else candidates
                    return Premises(drop_unneeded(needed, argues), is_minimal=True)
        # A failure implies anything, so it is a reason too, but not the one to look for first.
        if derives(earlier):
            needed = quickxplain(earlier, derives)
            return Premises(drop_unneeded(needed, derives_or_fails), True, not rule)
        if derives_or_fails(earlier):
            return Premises(quickxplain(earlier, derives_or_fails), True, not rule)
        # The propagators do not repeat what they did, so nothing can be ruled out.
        scope |= scope_of(self._model, event.cause)
        return Premises(self._path.before(event.position, scope), is_minimal=False)

    def of_cycle(self, causes: set[int], position: int) -> Premises:
        """The changes without which these constraints, a cycle of inequalities, would not fail."""
        propagators = [p for p in self._sandbox.solver.propagators if p.cause in causes]
        scope = self._nameable_scope(propagators)
        for cause in causes:
            scope |= scope_of(self._model, cause)
        earlier = self._path.before(position, scope)
        if any(lacks_code(expression_of(self._model, cause)) for cause in causes):
            return Premises(earlier, is_minimal=False)

        def fails(changes: list[ChangeEvent]) -> bool:
            return self._sandbox.derives(propagators, map(Fact.of, changes), bound=None, goal=None)

        # What the cycle itself has pruned in this node is no reason for it, so that is tried last.
        node_start = int(self._trace.nodes.first_event[self._path.state.node])
        outside = [c for c in earlier if c.position < node_start or c.cause not in causes]
        for candidates in ([], outside, earlier):
            if fails(candidates):
                return Premises(quickxplain(candidates, fails), is_minimal=True)
        return Premises(earlier, is_minimal=False)

    def _without_other_tasks(self, changes: list[ChangeEvent], rule: Rule) -> list[ChangeEvent]:
        """Leaves out the starts of the tasks that a scheduling rule does not name."""
        if not (named := tasks_of(rule)):
            return changes
        tasks = self._path.state.replay.schedule.tasks
        others = {x.index for task in tasks for x in task.start.variables}.difference(named)
        return [change for change in changes if change.variable not in others]

    def _call_around(self, event: ChangeEvent | Fail) -> PropagatorCall | None:
        """The propagator call in which the event came about, if any."""
        log, end = self._trace.events, event.position
        before = log.at(end - 1)
        if isinstance(event, Fail) and isinstance(before, PropagatorReturn) and before.has_failed:
            # A failure is recorded just after the call that found it has returned.
            end -= 1
        position = log.previous_where(any_of(PropagatorCall, PropagatorReturn), end)
        latest = None if position is None else log.at(position)
        return latest if isinstance(latest, PropagatorCall) else None

    def _propagators_to_run(
        self, conclusion: Conclusion, call: PropagatorCall | None
    ) -> list[BasePropagator]:
        """The one that acted, or all of its constraint if that one works on helper variables."""
        propagators, fact = self._sandbox.solver.propagators, conclusion.fact
        if call:
            acted = propagators[call.propagator]
            has_the_variable = fact is None or fact.variable in acted.scope
            if has_the_variable and self._nameable.issuperset(acted.scope):
                return [acted]
        return [p for p in propagators if p.cause == conclusion.event.cause]

    def _nameable_scope(self, propagators: Iterable[BasePropagator]) -> set[int]:
        return {x for propagator in propagators for x in propagator.scope} & self._nameable

    @cached_property
    def _nameable(self) -> set[int]:
        """The variables that a link may name: the model's own, and those that order two tasks."""
        orders = (pair.order.index for pair in self._sandbox.pairs)
        return {*range(len(self._model.variables)), *orders}

    @cached_property
    def _sandbox(self) -> PropagationSandbox:
        return PropagationSandbox(self._model, self._trace.header.options)
