"""The reasons that a failure gives."""

from cpviz.model.constraints.general import AllDifferent
from cpviz.replay.meaning import failures
from cpviz.trace.records.events import Note


def check_sum(scene, cause, argument, domains, without=None, weight=0):
    """Its numbers are the constraint's own, and each term is at its best."""
    weights = {term.variable: term.weight for term in argument.terms}
    for x, term_weight, value in argument.terms:
        shares = [term_weight * end for end in (domains[x].min, domains[x].max)]
        assert term_weight * value == (min if argument.is_upper else max)(shares)
    if without is not None:
        weights[without] = weight
    oracle = scene.oracle
    meanings = {x: oracle.meaning(scene.trace.header, x) for x in weights}
    if any(meaning is None for meaning in meanings.values()):
        return
    for values in oracle.supports(cause, scene.declared) if cause >= 0 else oracle.solutions[:50]:
        total = sum(weights[x] * meanings[x].value(values) for x in weights)
        assert total <= argument.limit if argument.is_upper else total >= argument.limit


def check_clashes(scene, cause, clashes, domains, changes):
    """With just these variables fixed, each value that is removed breaks the constraint."""
    assert all(list(domains[x]) == [value] for x, value in clashes.items())
    if not clashes or not all(x < len(scene.oracle.model.variables) for x in clashes):
        return
    fixed = [d.only(clashes[x]) if x in clashes else d for x, d in enumerate(scene.declared)]
    for x, before, after in changes:
        fixed_but_x = [*fixed[:x], scene.declared[x], *fixed[x + 1 :]]
        allowed = {values.get(x) for values in scene.oracle.supports(cause, fixed_but_x)}
        assert allowed.isdisjoint(before.minus(after))


def misses(argument, extra=0):
    total = argument.total + extra
    return total > argument.limit if argument.is_upper else total < argument.limit


def check_tested(scene, cause, values, is_violated):
    condition = scene.oracle.model.constraints[cause].condition
    if len(values) == len(condition.variables):
        assert scene.oracle.holds(cause, values) != is_violated
    elif is_violated:
        assert isinstance(condition, AllDifferent)
        fixed = [d.only(values[x]) if x in values else d for x, d in enumerate(scene.declared)]
        assert not scene.oracle.supports(cause, fixed)


def check_reason(scene, reason):
    emptied = {change.variable: change.before for change in scene.state.node_changes}
    domains = [domain or emptied[x] for x, domain in enumerate(scene.after)]
    if reason.cause >= 0 and not isinstance(reason, failures.FailedCheck):
        assert not scene.oracle.supports(reason.cause, domains)
    REASONS[type(reason)](scene, reason, domains)


def _failed_check(scene, reason, domains):
    check_tested(scene, reason.cause, reason.values, is_violated=True)
    assert all(value in domains[x] for x, value in reason.values.items())


def _wipeout(scene, reason, domains):
    assert not scene.after[reason.variable]
    assert reason.had == domains[reason.variable]
    assert all(domains[x] == domain for x, domain in reason.others.items())
    emptied = reason.variable, reason.had, scene.after[reason.variable]
    check_clashes(scene, reason.cause, reason.clashes, domains, [emptied])


def _sum_out_of_reach(scene, reason, domains):
    check_sum(scene, reason.cause, reason.argument, domains)
    assert misses(reason.argument)


def _failed_by_rule(scene, reason, domains):
    assert reason.rule == scene.events_of_the_node(Note)[-1].rule


def _bound_missed(scene, reason, domains):
    oracle = scene.oracle
    assert reason.bound == scene.state.bound
    if reason.best is not None:
        sign = 1 if oracle.model.objective.maximize else -1
        assert sign * reason.best < sign * reason.bound
        assert all(sign * oracle.objective(s) <= sign * reason.best for s in oracle.within(domains))


def _cannot_hold(scene, reason, domains):
    assert all(domains[x] == domain for x, domain in reason.domains.items())
    if reason.domains and len(reason.domains) < len(
        scene.oracle.model.constraints[reason.cause].condition.variables
    ):
        only = [reason.domains.get(x, declared) for x, declared in enumerate(scene.declared)]
        assert not scene.oracle.supports(reason.cause, only)


REASONS = {
    failures.FailedCheck: _failed_check,
    failures.Wipeout: _wipeout,
    failures.SumOutOfReach: _sum_out_of_reach,
    failures.FailedByRule: _failed_by_rule,
    failures.BoundMissed: _bound_missed,
    failures.CannotHold: _cannot_hold,
}
