"""The steps, the units of work and the rows of the consistency algorithms."""

from itertools import combinations

from cpviz.replay.meaning import consistency as steps
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.presenters.common.network import queue
from cpviz.trace.records import events, notes, rows, work
from tests.replay.meaning.claims.details import detail
from tests.replay.meaning.claims.network import Pairs, network_of
from tests.replay.meaning.claims.scene import CLAIMS, claim, differences, stated


def algorithm(scene):
    header = scene.trace.header
    return header.options["preprocess"] if header.is_preprocessed else header.method.name


def removed(scene):
    """By this step."""
    changes = differences(scene.before, scene.after).items()
    return {(x, value) for x, (before, after) in changes for value in before.minus(after)}


def earlier_units(scene):
    """The latest first."""
    done = scene.trace.events.within(0, scene.position, events.WorkDone)
    return list(done)[::-1]


def queued(scene):
    return queue(scene.replay.at(scene.position))


def passes_the_probe(scene, x, a, domains):
    """By the definition of the algorithm's consistency."""
    net, name = network_of(scene), algorithm(scene)
    if name == "sac":
        return all(net.closure([[a] if y == x else domains[y] for y in net.variables]))
    if name == "nic":
        return net.extends([(x, a)], sorted(net.neighbours(x)), domains)
    if name == "pic":
        others = [y for y in net.variables if y != x]
        groups = combinations(others, min(2, len(others)))
        return all(net.extends([(x, a)], group, domains) for group in groups)
    for y in net.neighbours(x):
        supports = [b for b in domains[y] if net.allows(x, a, y, b)]
        shared = net.neighbours(x) & net.neighbours(y) if len(supports) == 1 else ()
        if not supports or not all(
            net.extends([(x, a), (y, supports[0])], [z], domains) for z in shared
        ):
            return False
    return True


def check_failed_probe(scene, x, a, blamed):
    assert not passes_the_probe(scene, x, a, scene.before)
    if algorithm(scene) != "sac":
        assert not network_of(scene).extends([(x, a)], blamed, scene.before)


def breaks_a_unary_part(scene, cause, x, a):
    parts = [part.condition for part in network_of(scene).parts if part.cause == cause]
    unary = [part for part in parts if [y.index for y in part.variables] == [x]]
    return not all(part.value({x: a}) for part in unary)


@claim(steps.FilteringBegins)
def _begins(scene, step):
    assert scene.after == scene.declared


@claim(steps.RevisionRemoves)
def _revision(scene, step):
    CLAIMS[WorkEnds](scene, step)
    net, (x, y, arc) = network_of(scene), (step.work.x, step.work.y, step.work.arc)
    assert set(step.causes) == net.causes(arc)
    assert step.candidates == scene.before[y]
    is_ac5 = algorithm(scene) == "ac5" and isinstance(step.work, work.ArcRevised)
    assert (step.lost is not None) == is_ac5
    if is_ac5:
        assert step.lost not in scene.before[y]
        went_with_it = (a for a in scene.before[x] if net.holds(arc, a, step.lost))
        unsupported = (a for a in went_with_it if not net.supports(arc, a, scene.before[y]))
        assert removed(scene) == {(x, a) for a in unsupported}
    assert all(each.y == x and each in queued(scene) for each in step.queued)
    if algorithm(scene) == "ac3":
        waiting = queue(scene.replay.at(scene.state.step_start))
        affected = {other for other in net.arcs if net.ends(other)[1] == x} - {arc ^ 1}
        assert {each.arc for each in step.queued} == affected - {each.arc for each in waiting}


@claim(steps.ProbePasses)
def _probe_passes(scene, step):
    CLAIMS[WorkEnds](scene, step)
    net, probed = network_of(scene), (step.work.variable, step.work.value)
    assert step.work.stays
    assert all(b in scene.after[y] and net.allows(*probed, y, b) for y, b in step.witnesses)
    if algorithm(scene) == "nic":
        assert {y for y, _ in step.witnesses} == net.neighbours(probed[0])
        assert net.is_consistent([probed, *step.witnesses])


def check_emptied(scene, step):
    assert stated(step.changes) == differences(scene.before, scene.after)
    assert not scene.after[step.removal.variable]
    assert not scene.oracle.solutions


@claim(steps.LastSupportLost)
def _last_support(scene, step):
    check_emptied(scene, step)
    net, x, (y,) = network_of(scene), step.removal.variable, step.removal.blamed
    assert (net.ends(step.arc), net.causes(step.arc)) == ((x, y), set(step.causes))
    assert step.candidates == scene.after[y]
    assert step.values and {(x, a) for a in step.values} <= removed(scene)
    assert not any(net.supports(step.arc, a, scene.after[y]) for a in step.values)


@claim(steps.LastValueRemoved)
def _last_value(scene, step):
    check_emptied(scene, step)
    x, a, blamed = step.removal.variable, step.removal.value, step.removal.blamed
    if isinstance(step.removal, notes.BreaksUnary):
        assert breaks_a_unary_part(scene, step.constraint, x, a)
    elif isinstance(step.removal, notes.NoPair):
        assert not Pairs(scene, scene.position).of(x, *blamed)
    else:
        check_failed_probe(scene, x, a, blamed)


@claim(steps.ConstantFails)
def _constant(scene, step):
    parts = [part.condition for part in network_of(scene).parts if part.cause == step.cause]
    assert any(not part.variables and not part.value({}) for part in parts)


@claim(steps.FilteringResult)
def _result(scene, step):
    if step.taken_apart:
        assert scene.trace.header.options["same_pair"] == "apart"
        parts = network_of(scene).parts
        scopes = [
            {frozenset(x.index for x in p.condition.variables) for p in parts if p.cause == cause}
            for cause in step.taken_apart
        ]
        assert len(set(step.taken_apart)) > 1
        assert any(len(scope) == 2 for scope in set.intersection(*scopes))
    if step.status == "unsat":
        assert not scene.oracle.solutions
    elif step.status != "unknown":
        values = [domain.min for domain in scene.after]
        assert all(domain.size == 1 for domain in scene.after)
        assert all(each.condition.value(values) for each in scene.oracle.model.constraints)


# Units of work.


@detail(work.UnaryTested)
def _unary(scene, unit):
    assert all(x == unit.variable for x, _ in removed(scene))
    assert all(breaks_a_unary_part(scene, unit.constraint, *gone) for gone in removed(scene))
    parts = [part for part in network_of(scene).parts if part.cause == unit.constraint]
    if len(parts) == 1:
        assert all(parts[0].condition.value({unit.variable: a}) for a in scene.after[unit.variable])


@detail(work.ArcsQueued)
def _arcs_queued(scene, unit):
    assert [item.arc for item in queued(scene)] == list(network_of(scene).arcs)


@detail(work.ArcRevised, work.ArcSetUp)
def _arc(scene, unit):
    net, x = network_of(scene), unit.x
    assert net.ends(unit.arc) == (x, unit.y)
    unsupported = {
        (x, a) for a in scene.before[x] if not net.supports(unit.arc, a, scene.before[unit.y])
    }
    if algorithm(scene) == "ac5" and isinstance(unit, work.ArcRevised):
        assert removed(scene) <= unsupported
    else:
        assert removed(scene) == unsupported


@detail(work.VariableTakenIn)
def _taken_in(scene, unit):
    units = (done.work for done in earlier_units(scene))
    earlier = {each.variable for each in units if isinstance(each, work.VariableTakenIn)}
    net = network_of(scene)
    ends = {arc: set(net.ends(arc)) for arc in net.arcs}
    wanted = [arc for arc in net.arcs if ends[arc] - earlier == {unit.variable}]
    assert sorted(item.arc for item in queued(scene)) == wanted


@detail(work.LossPassedOn)
def _loss(scene, unit):
    net, y = network_of(scene), unit.variable
    assert unit.value not in scene.before[y]
    for x, a in removed(scene):
        assert any(
            net.holds(arc, a, unit.value) and not net.supports(arc, a, scene.after[y])
            for arc in net.between(x, y)
        )


@detail(work.RoundEnded)
def _round(scene, unit):
    openers = work.RoundEnded | work.UnaryTested
    earlier = earlier_units(scene)
    assert unit.number == 1 + sum(isinstance(done.work, work.RoundEnded) for done in earlier)
    start = next((done.position for done in earlier if isinstance(done.work, openers)), 0)
    has_lost_a_pair = Pairs(scene, start).removed != Pairs(scene, scene.position).removed
    assert unit.has_changed == (has_lost_a_pair or scene.replay.at(start).domains != scene.after)


@detail(work.RelationsCompleted)
def _completed(scene, unit):
    listed = {(row.variable, row.other) for _, row in scene.state.rows(rows.Partners).values()}
    assert listed == set(combinations(network_of(scene).variables, 2))


@detail(work.PathRevised)
def _path(scene, unit):
    pairs = Pairs(scene, scene.position)
    assert all(pairs.extends(*pair, unit.through) for pair in pairs.of(unit.x, unit.y))
    earlier = [isinstance(done.work, work.PairRemoved) for done in earlier_units(scene)]
    assert unit.pairs_removed == earlier.index(False)


@detail(work.PairRemoved)
def _pair(scene, unit):
    pairs = Pairs(scene, scene.position - 1)
    assert pairs.has(unit.first, unit.second)
    assert not pairs.extends(unit.first, unit.second, unit.through)


@detail(work.PairPassedOn)
def _pair_passed_on(scene, unit):
    assert frozenset((unit.first, unit.second)) in Pairs(scene, scene.position).removed


@detail(work.ValueProbed)
def _probed(scene, unit):
    if unit.stays:
        assert passes_the_probe(scene, unit.variable, unit.value, scene.before)
        assert not removed(scene)
    else:
        check_failed_probe(scene, unit.variable, unit.value, unit.blamed)
        assert removed(scene) == {(unit.variable, unit.value)}


@detail(work.FilteringEnded)
def _ended(scene, unit):
    net, pairs = network_of(scene), Pairs(scene, scene.position)
    for x, a in removed(scene):
        others = (y for y in net.variables if y != x)
        assert any(all(one != (x, a) for one, _ in pairs.of(x, y)) for y in others)
    if algorithm(scene) not in ("nc", "dac"):
        left = [set(scene.after[x]) for x in net.variables]
        assert net.closure(left) == left


# Rows.


@detail(rows.QueuedArc)
def _queued_arc(scene, row):
    assert network_of(scene).ends(row.arc) == (row.x, row.y)


@detail(rows.QueuedArcAndValue)
def _queued_arc_and_value(scene, row):
    _queued_arc(scene, row)
    assert row.lost in scene.declared[row.y].minus(scene.after[row.y])


@detail(rows.QueuedValue)
def _queued_value(scene, row):
    assert row.value in scene.declared[row.variable].minus(scene.after[row.variable])


@detail(rows.QueuedPath)
def _queued_path(scene, row):
    assert len({row.x, row.y, row.through}) == 3


@detail(rows.QueuedPair)
def _queued_pair(scene, row):
    # It joins the queue just before it is removed.
    assert (scene.state.work.first, scene.state.work.second) == (row.first, row.second)


@detail(rows.SupportCount)
def _support_count(scene, row):
    """A value that has been removed still counts, for as long as it waits in the queue."""
    net, y = network_of(scene), row.other
    counted = set(scene.after[y])
    waiting = {item.value for item in queued(scene) if item.variable == y}
    arcs = net.between(row.variable, y)
    assert any(
        len(net.supports(arc, row.value, counted))
        <= row.count
        <= len(net.supports(arc, row.value, counted | waiting))
        for arc in arcs
    )


@detail(rows.CurrentSupport)
def _support(scene, row):
    net = network_of(scene)
    assert row.support in scene.after[row.other]
    arcs = net.between(row.variable, row.other)
    assert any(net.holds(arc, row.value, row.support) for arc in arcs)


@detail(rows.Partners)
def _partners(scene, row):
    # A row is set just before the event that ends the removal of its pair.
    pairs = Pairs(scene, scene.position + 1)
    one, y = (row.variable, row.value), row.other
    assert row.values == tuple(b for b in scene.after[y] if pairs.has(one, (y, b)))


@detail(rows.Probe)
def _probe(scene, row):
    net = network_of(scene)
    assert row.value in scene.after[row.variable]
    assert all(net.allows(row.variable, row.value, *witness) for witness in row.witnesses)
