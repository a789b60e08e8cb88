"""For each kind of note: a check of its argument, against the domains at the note."""

from itertools import product

from cpviz.model.constraints.scheduling import Cumulative, Disjunctive
from cpviz.model.expressions import And, reach
from cpviz.replay.meaning import theta
from cpviz.replay.presenters import step_of
from cpviz.replay.propagation.inside import terms_of
from cpviz.trace import codes
from cpviz.trace.records import events, notes
from cpviz.trace.records.rows import LeafColour, ThetaLeaves
from tests.replay.meaning.claims.scene import claim

# By the kind of note.
RULES = {}


def rule_claim(*kinds):
    def register(check):
        RULES.update(dict.fromkeys(kinds, check))
        return check

    return register


class Task:
    """Its bounds at the note, straight from the constraint and the domains."""

    def __init__(self, scene, resource, place):
        def bounds(expression):
            return reach(expression, lambda x: (scene.after[x.index].min, scene.after[x.index].max))

        self.place, self.start = place, resource.starts[place]
        self.present = resource.presence(place)
        self.is_present = self.present is None or bounds(self.present) == (1, 1)
        self.est, self.lst = bounds(self.start)
        self.duration = bounds(resource.durations[place])[0]
        self.ect, self.lct = self.est + self.duration, self.lst + self.duration
        self.demand = bounds(resource.demands[place])[0] if isinstance(resource, Cumulative) else 1


def resource_claim(*kinds):
    """Only for a resource whose tasks can be told apart by their start variables."""

    def register(check):
        def checked(scene, rule):
            condition = scene.oracle.model.constraints[scene.step.constraint].condition
            parts = [p for p in And.flatten(condition) if isinstance(p, Cumulative | Disjunctive)]
            starts = [getattr(start, "index", None) for part in parts for start in part.starts]
            is_fixed = all(not d.variables for part in parts for d in part.durations)
            if len(parts) == 1 and is_fixed and len(set(starts) - {None}) == len(starts):
                tasks = {x: Task(scene, parts[0], place) for place, x in enumerate(starts)}
                tasks = {x: task for x, task in tasks.items() if task.is_present}
                check(scene, rule, tasks, parts[0])

        RULES.update(dict.fromkeys(kinds, checked))
        return checked

    return register


def _schedules(scene):
    return scene.oracle.supports(scene.step.constraint, scene.after)


def _check_bound(scene, task, bound, is_earliest):
    assert all(s[task] >= bound if is_earliest else s[task] <= bound for s in _schedules(scene))


def _check_load(rule, tasks):
    begin, end, height = rule.stretch
    assert all(tasks[x].lst <= begin < end <= tasks[x].ect for x in rule.users)
    assert sum(tasks[x].demand for x in rule.users) <= height or not rule.users
    assert height <= sum(t.demand for t in tasks.values() if t.lst <= begin < t.ect)


@resource_claim(notes.PushLater, notes.PushEarlier)
def _push(scene, rule, tasks, resource):
    _check_load(rule, tasks)
    task, (begin, end, height) = tasks[rule.task], rule.stretch
    assert rule.task not in rule.users
    assert height + rule.demand > rule.capacity
    assert rule.demand <= task.demand
    is_later = isinstance(rule, notes.PushLater)
    lost = range(task.est, rule.bound) if is_later else range(rule.bound + 1, task.lst + 1)
    assert lost
    assert all(start < end and begin < start + task.duration for start in lost)
    _check_bound(scene, rule.task, rule.bound, is_later)


@resource_claim(notes.ProfileOverload)
def _profile_overload(scene, rule, tasks, resource):
    _check_load(rule, tasks)
    assert rule.stretch.height > rule.capacity
    assert not _schedules(scene)


@resource_claim(notes.DemandTooLarge)
def _too_large(scene, rule, tasks, resource):
    assert tasks[rule.task].demand >= rule.demand > rule.capacity
    assert not _schedules(scene)


@resource_claim(notes.MustFollow, notes.MustLead)
def _pair_order(scene, rule, tasks, machine):
    first, second = tasks[rule.first], tasks[rule.second]
    assert rule.latest_start_of_first == first.lst
    assert rule.earliest_end_of_second == second.ect + machine.setup(second.place, first.place)
    assert rule.earliest_end_of_second > rule.latest_start_of_first
    gap = first.duration + machine.setup(first.place, second.place)
    if isinstance(rule, notes.MustFollow):
        assert rule.bound == first.est + gap
        _check_bound(scene, rule.second, rule.bound, is_earliest=True)
    else:
        assert rule.bound == second.lst - gap
        _check_bound(scene, rule.first, rule.bound, is_earliest=False)


@resource_claim(notes.NoOrder)
def _no_order(scene, rule, tasks, machine):
    one, other = tasks[rule.one], tasks[rule.other]
    for a, b in ((one, other), (other, one)):
        assert a.ect + machine.setup(a.place, b.place) > b.lst


def _members(task_set, tasks):
    members = [tasks[x] for x in task_set.tasks]
    assert task_set.work == sum(task.duration for task in members)
    return members


@resource_claim(notes.MachineOverload)
def _overload(scene, rule, tasks, machine):
    begin, end, work, _ = rule.task_set
    assert all(begin <= task.est and task.lct <= end for task in _members(rule.task_set, tasks))
    assert begin + work > end


@resource_claim(notes.DetectablyAfter, notes.DetectablyBefore)
def _detectable(scene, rule, tasks, machine):
    (begin, end, work, _), task = rule.task_set, tasks[rule.task]
    others, is_after = _members(rule.task_set, tasks), isinstance(rule, notes.DetectablyAfter)
    if is_after:
        assert all(begin <= other.est and other.lst < task.ect for other in others)
        assert rule.bound == begin + work
    else:
        assert all(other.lct <= end and task.lst < other.ect for other in others)
        assert rule.bound == end - work - task.duration
    _check_bound(scene, rule.task, rule.bound, is_after)


@resource_claim(notes.CannotBeLast, notes.CannotBeFirst)
def _not_last(scene, rule, tasks, machine):
    (begin, end, work, _), task = rule.task_set, tasks[rule.task]
    others, is_not_first = _members(rule.task_set, tasks), isinstance(rule, notes.CannotBeFirst)
    assert begin + work == end
    if is_not_first:
        assert all(other.lct <= end and rule.bound <= other.ect for other in others)
        assert begin < task.ect
    else:
        assert all(begin <= o.est and o.lst <= rule.bound + task.duration for o in others)
        assert task.lst < end
    _check_bound(scene, rule.task, rule.bound, is_not_first)


def _check_detection(task, others, window, is_last):
    begin, end = window
    assert all(begin <= other.est and other.lct <= end for other in others)
    assert begin <= task.est if is_last else task.lct <= end
    assert begin + task.duration + sum(other.duration for other in others) > end


@resource_claim(notes.EdgeAfter, notes.EdgeBefore)
def _edge(scene, rule, tasks, machine):
    is_last = isinstance(rule, notes.EdgeAfter)
    _check_detection(tasks[rule.task], _members(rule.task_set, tasks), rule.task_set[:2], is_last)
    _check_bound(scene, rule.task, rule.bound, is_last)


@resource_claim()
def _check_tree(scene, step, tasks, machine):
    white = {leaf.task for leaf in step.row.leaves if leaf.colour is LeafColour.WHITE}
    assert (step.task in white) == (step.colour is LeafColour.WHITE)
    assert bool(step.packed) == bool(white)
    if step.packed:
        begin, end, work, members = step.packed
        assert set(members) <= white
        assert begin + work == end
        packed = _members(step.packed, tasks)
        assert all(t.lct <= end if step.is_backwards else begin <= t.est for t in packed)
        # No other window makes them take longer.
        for edge in (tasks[x] for x in white):
            if step.is_backwards:
                assert begin <= edge.lct - sum(
                    tasks[x].duration for x in white if tasks[x].lct <= edge.lct
                )
            else:
                assert end >= edge.est + sum(
                    tasks[x].duration for x in white if tasks[x].est >= edge.est
                )
    if step.overflow:
        suspect = tasks[step.suspect]
        others = [task for task in _members(step.overflow, tasks) if task is not suspect]
        _check_detection(suspect, others, step.overflow[:2], not step.is_backwards)
        begin, end, *_ = step.packed
        assert step.is_tighter == (begin < suspect.lct if step.is_backwards else end > suspect.est)
        for schedule, x in product(_schedules(scene), white):
            assert (schedule[step.suspect] < schedule[x]) == step.is_backwards
    _check_reason(scene, step, tasks, [tasks[x] for x in white])


def _check_reason(scene, step, tasks, white):
    """Why the leaf changes, and what the step says will come of it."""
    task, is_backwards = tasks[step.task], step.is_backwards
    for window in filter(None, (step.window, step.in_turn)):
        real = tasks[window.task]
        assert window[1:] == (real.est, real.lct, real.duration)
    if white:
        limit = min(t.est for t in white) if is_backwards else max(t.lct for t in white)
        assert step.limit == limit
    if step.rule == theta.OVERLOAD:
        assert step.limit == task.lct
        assert bool(step.overload) == isinstance(
            scene.trace.events.at(scene.position + 1), events.Note
        )
    elif step.colour is LeafColour.GREY:
        assert all(task.est <= t.est if is_backwards else t.lct <= task.lct for t in white)
    elif step.in_turn:
        tested = tasks[step.in_turn.task]

        def belongs(other):
            if step.rule == theta.DETECTABLE:
                return tested.lst < other.ect if is_backwards else other.lst < tested.ect
            return tested.est < other.ect if is_backwards else other.lst < tested.lct

        assert all(map(belongs, [task, *white]))
        if step.colour is LeafColour.OUT:
            assert tested is task
            assert {t for t in tasks.values() if belongs(t)} == {task, *white}
    elif step.rule != theta.EDGE_FINDING:
        left = step_of(scene.replay.at(scene.position - 1))
        assert (left.task, left.colour) == (step.task, LeafColour.OUT)
    if step.colour is LeafColour.OUT:
        pushed, has_failed = _pushes_of_the_pass(scene)
        assert has_failed or step.is_tighter == (step.task in pushed)


def _pushes_of_the_pass(scene):
    """The tasks that the solver goes on to move, and whether a failure cuts that short."""
    pushed = set()
    for event in scene.trace.events.within(scene.position, len(scene.trace.events), events.Event):
        if isinstance(event, events.PropagatorReturn):
            return pushed, event.has_failed
        row = event.row if isinstance(event, events.TableUpdate) else None
        if isinstance(row, ThetaLeaves) and row.is_mirrored != scene.step.is_backwards:
            break
        if isinstance(event, events.Note) and isinstance(event.rule, notes.SetRule):
            pushed.add(event.rule.task)
    return pushed, False


@claim(theta.ThetaTreeChanges)
def check_theta_tree(scene, step):
    assert step.row == scene.state.event.row
    _check_tree(scene, step)


@rule_claim(notes.HallSet, notes.HallInterval)
def _hall(scene, rule):
    terms = terms_of(scene.trace.header, rule.propagator)
    shared = set(rule.values if isinstance(rule, notes.HallSet) else range(rule.low, rule.high + 1))
    assert len(shared) <= len(set(rule.places))
    assert all(set(terms[place].values(scene.after)) <= shared for place in rule.places)


@rule_claim(notes.Subtour)
def _subtour(scene, rule):
    (circuit,) = And.flatten(scene.oracle.model.constraints[scene.step.constraint].condition)
    values, path = [domain.min for domain in scene.after], [rule.start]
    while len(path) < rule.length:
        successor = circuit.successors[path[-1]]
        assert all(scene.after[x.index].size == 1 for x in successor.variables)
        path.append(successor.value(values))
    assert path[-1] == rule.end
    assert len(set(path)) == rule.length < rule.place_count == len(circuit.successors)


@rule_claim(notes.KnownFailure)
def _known_failure(scene, rule):
    values = {x: scene.after[x].min for x in rule.variables}
    earlier = scene.trace.events.within(0, scene.position, events.Check)
    assert any(check.values == values and not check.holds for check in earlier)


@rule_claim(notes.RecentConflict)
def _recent_conflict(scene, rule):
    nodes = scene.trace.nodes
    failures = scene.trace.events.within(0, scene.position, events.Fail)
    assert rule.variable in {nodes.variable[scene.replay.at(f.position).node] for f in failures}
    assert scene.trace.events.at(scene.position + 1).variable == rule.variable


@rule_claim(notes.PostponedInVain)
def _postponed(scene, rule):
    path = [scene.trace.nodes.decision(level.node) for level in scene.state.levels]
    assert (rule.task, codes.POSTPONED, rule.earliest_start) in path
    assert scene.after[rule.task].min == rule.earliest_start


@rule_claim(notes.InequalityCycle)
def _cycle(scene, rule):
    causes = {scene.trace.header.propagators[link.propagator].cause for link in rule.links}
    assert rule.excess > 0
    # Over the variables' first few values, the cycle's constraints do not hold together.
    conditions = [scene.oracle.model.constraints[cause].condition for cause in causes if cause >= 0]
    scope = sorted({x.index for condition in conditions for x in condition.variables})
    if len(scope) <= 4 and len(conditions) == len(causes):
        few = ([v for v, _ in zip(scene.after[x], range(8), strict=False)] for x in scope)
        for row in product(*few):
            assert not all(c.value(dict(zip(scope, row, strict=True))) for c in conditions)


@rule_claim(notes.SlowPropagation)
def _slow(scene, rule):
    calls = scene.events_of_the_node(events.PropagatorCall)
    causes = [scene.trace.header.propagators[call.propagator].cause for call in calls]
    assert all(causes.count(cause) > 10 for cause in rule.causes)


@rule_claim(notes.NoBetterUnrounded)
def _no_better(scene, rule):
    best = scene.trace.landmarks.latest_solution(scene.position)
    sign = 1 if scene.oracle.model.objective.maximize else -1
    within = scene.oracle.within(scene.after)
    assert all(sign * scene.oracle.objective(s) <= sign * best.objective for s in within)


@rule_claim(notes.Remark)
def _remark(scene, rule):
    """Its words are the user's own. They must be shown as they were given."""
    assert scene.trace.strings[rule.string].rstrip(".") in scene.step.sentence(scene.state.names)


@rule_claim(notes.BreaksUnary, notes.NoSupport, notes.NoPair, notes.FailedProbe)
def _removal(scene, rule):
    assert all(values[rule.variable] != rule.value for values in scene.oracle.within(scene.after))
    if isinstance(rule, notes.BreaksUnary | notes.NoSupport):
        scope = {rule.variable, *rule.blamed}
        pieces = [p for c in scene.oracle.model.constraints for p in c.condition.pieces()]
        pieces = [p for p in pieces if {x.index for x in p.variables} <= scope]
        for row in product(*(scene.after[x] for x in rule.blamed)):
            values = {rule.variable: rule.value, **dict(zip(rule.blamed, row, strict=True))}
            assert not all(piece.value(values) for piece in pieces)
