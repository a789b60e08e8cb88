"""Why is this value gone, and why did this node fail?

A trace says which constraint made each change, but not which earlier changes it needed: its
premises. So the answer is worked out backwards. Find the premises of the removal or the failure,
then the premises of each of those, and so on until only decisions and the model itself are left.

With x < y and y < z over 1..5, and the decision z = 3, "Why is 2 gone from x?" gives three links:

    x ≠ 2: by “x < y”, because y ≤ 2.
    y ≤ 2: by “y < z”, because z = 3.
    z = 3: a decision.

How premises are found depends on what drew the conclusion. `_ChainBuilder._premises` chooses
among `by_propagators.py`, `by_checks.py` and `by_consistency.py`.
"""

from cpviz.diagnose.chains.by_checks import premises_by_checks
from cpviz.diagnose.chains.by_consistency import premises_by_consistency
from cpviz.diagnose.chains.by_propagators import PropagatorPremises
from cpviz.diagnose.chains.chain import GIVEN_CAUSES, Chain, Link
from cpviz.diagnose.chains.path import PathChanges, domain_after, oldest_first
from cpviz.diagnose.chains.premises import Conclusion, Premises, scope_of
from cpviz.diagnose.common.facts import Fact
from cpviz.errors import InputError
from cpviz.model.model import Model
from cpviz.replay.meaning.failures import FailedByRule
from cpviz.replay.meaning.propagation import Pruning
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.propagation.cycle import cycle_causes, cycle_sum
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records.events import ChangeEvent, Fail, NewBound
from cpviz.trace.records.notes import InequalityCycle, NoBetterUnrounded, Remark, Rule
from cpviz.words import listing

_MOST_NAMED_IN_A_CYCLE = 100
_TOLD_BY_THE_SOURCE = InequalityCycle, NoBetterUnrounded


def why_failed(state: ReplayState, model: Model) -> Chain:
    """`model` is the trace's own, or the same model with the user's code, which a trace lacks."""
    if not state.failure:
        raise InputError(f"The node at event {state.position} has not failed.")
    where = state.names.node(state.node) if state.depth > 0 else "the root"
    return _ChainBuilder(state, model).build(f"Why does {where} fail?", state.failure, None)


def why_gone(state: ReplayState, model: Model, variable: int, value: int) -> Chain:
    name, label = state.names.variable(variable), state.names.value(variable, value)
    removal = state.removal_of(variable, value)
    if removal is None:
        verb = "still has" if value in state.domains[variable] else "never had"
        raise InputError(f"At event {state.position}, {name} {verb} the value {label}.")
    event = next(state.trace.events.within(removal.position, removal.position + 1, ChangeEvent))
    # A decision is told as it was made. Of any other change, only this one value is explained.
    fact = Fact.of(event) if removal.cause in GIVEN_CAUSES else Fact(codes.REMOVE, variable, value)
    return _ChainBuilder(state, model).build(f"Why is {label} gone from {name}?", event, fact)


class _ChainBuilder:
    """Answers one question about the path that leads to `state`."""

    def __init__(self, state: ReplayState, model: Model) -> None:
        self._state, self._model = state, model
        self._trace, self._names = state.trace, state.names
        self._path = PathChanges(state)
        self._by_propagators = PropagatorPremises(self._path, model)

    def build(self, question: str, event: ChangeEvent | Fail, fact: Fact | None) -> Chain:
        first = self._link(event, fact)
        links = {event.position: first}
        unexplained = list(first.premises)
        while unexplained:
            position = unexplained.pop()
            if position not in links:
                change = self._path.at(position)
                links[position] = self._link(change, Fact.of(change))
                unexplained += links[position].premises
        latest_first = [links[position] for position in sorted(links, reverse=True)]
        return Chain(question, latest_first, self._caveat(latest_first))

    def _link(self, event: ChangeEvent | Fail, fact: Fact | None) -> Link:
        """Explains one event. `fact` is None for a failure."""
        node = self._path.node_of(event.position)
        claim = self._fact_text(fact) if fact else "Failure"
        if fact and event.cause in GIVEN_CAUSES:
            source = "a decision" if event.cause == codes.BY_DECISION else "frozen for this round"
            return Link(event.position, node, fact, claim, event.cause, source)
        conclusion = Conclusion(event, fact, self._bound_behind(event))
        # A failure may come with a note that names the rule that found it.
        rule = self._state.rule_before(event) if fact is None else None
        argument, argued_by = self._argument(event)
        premises = self._premises(conclusion, rule, argued_by)
        # The source of a cycle, or of the unrounded bound, has its argument already.
        if isinstance(rule, _TOLD_BY_THE_SOURCE) or not premises.bear_out_the_rule:
            argument = ""
        return Link(
            event=event.position,
            node=node,
            fact=fact,
            claim=claim,
            cause=event.cause,
            source=self._source_text(conclusion, rule),
            premises=tuple(sorted(change.position for change in premises.changes)),
            is_minimal=premises.is_minimal,
            grounds=self._premises_text(premises.changes),
            argument=argument,
        )

    def _premises(
        self, conclusion: Conclusion, rule: Rule | None, argued_by: Rule | None
    ) -> Premises:
        event = conclusion.event
        if isinstance(rule, InequalityCycle):
            causes = set(cycle_causes(self._names, rule))
            return self._by_propagators.of_cycle(causes, event.position)
        if isinstance(rule, NoBetterUnrounded):
            # No propagator made this test, so every change to the objective's variables is listed.
            earlier = self._path.before(event.position, scope_of(self._model, event.cause))
            return Premises(earlier, is_minimal=False)
        premises = premises_by_consistency(self._path, event)
        if premises is not None:
            return premises
        if self._trace.header.propagation == "full" and event.cause not in GIVEN_CAUSES:
            return self._by_propagators.of(conclusion, argued_by)
        return premises_by_checks(self._path, self._model, conclusion)

    def _bound_behind(self, event: ChangeEvent | Fail) -> int | None:
        """What the objective had to reach, if that is the event's cause."""
        if event.cause != codes.BY_BOUND:
            return None
        latest = self._trace.landmarks.latest(NewBound, event.position)
        return latest.bound if latest else None

    # The words.

    def _argument(self, event: ChangeEvent | Fail) -> tuple[str, Rule | None]:
        """The caption's argument, and the built-in rule that has made it, if one has."""
        argument, rule = "", None
        match step := step_of(self._state.replay.at(event.position)):
            case Pruning() if step.rules or not step.clashes:
                argument, rule = step.grounds(self._names), step.rules[-1] if step.rules else None
            case NodeFails():
                argument = step.reason.grounds(self._names)
                rule = step.reason.rule if isinstance(step.reason, FailedByRule) else None
        return argument, rule if argument and not isinstance(rule, Remark) else None

    def _fact_text(self, fact: Fact) -> str:
        return self._names.decision(fact.variable, fact.relation, fact.value)

    def _source_text(self, conclusion: Conclusion, rule: Rule | None) -> str:
        names = self._names
        if isinstance(rule, InequalityCycle):
            members = map(names.quoted, cycle_causes(names, rule))
            cycle = listing(members, most=_MOST_NAMED_IN_A_CYCLE)
            return f"the cycle of {cycle}, which adds up to {cycle_sum(names, rule)}"
        if isinstance(rule, NoBetterUnrounded):
            return "the bound (unrounded, it must beat the best solution)"
        if conclusion.bound is not None:
            return f"the bound ({names.objective} {names.bound(conclusion.bound)})"
        return names.quoted(conclusion.event.cause)

    def _premises_text(self, premises: list[ChangeEvent]) -> str:
        """More than two changes to one variable are told as the domain that they leave."""
        by_variable: dict[int, list[ChangeEvent]] = {}
        for premise in oldest_first(premises):
            by_variable.setdefault(premise.variable, []).append(premise)
        parts = []
        for index, changes in by_variable.items():
            if len(changes) > 2:
                x = self._trace.header.variables[index]
                domain = domain_after(x, changes)
                verb = {0: "has", 1: "can only be"}.get(domain.size, "is within")
                values = domain.text(self._names.labels(index), 8)
                parts.append(f"{self._names.variable(index)} {verb} {values}")
            else:
                parts += [self._fact_text(Fact.of(change)) for change in changes]
        return listing(parts, most=30)

    def _caveat(self, links: list[Link]) -> str:
        if causes := self._by_propagators.causes_without_code:
            names = dict.fromkeys(map(self._names.quoted, causes))
            return (
                f"The code of {listing(names)} is not at hand, so its links list "
                "every earlier change to its variables. Open the model file for the minimal ones."
            )
        if not all(link.is_minimal for link in links):
            return "Some links could not be worked out again, and list all that came before."
        return ""
