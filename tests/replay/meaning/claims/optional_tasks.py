"""The notes on optional tasks and on variable sizes, against the domains and brute force."""

from cpviz.model.constraints.scheduling import OnTasks
from cpviz.model.expressions import And, reach
from cpviz.trace.records import events, notes
from tests.replay.meaning.claims.rules import RULES, Task


class OptionalTask(Task):
    """While it is undecided, its bounds are those of its window."""

    def __init__(self, scene, resource, place):
        super().__init__(scene, resource, place)
        self.length = resource.durations[place]
        self.use = resource.demands[place] if hasattr(resource, "demands") else None
        self.own = self.window = self.est, self.lst
        if self.present is not None:
            task = next(
                t
                for t in scene.replay.schedule.tasks
                if t.present is not None and t.start.index == self.start.index
            )
            (window,) = scene.replay.optional_tasks.window_variables(task)
            self.window = scene.state.range_of(window)
        if not self.is_present:
            self.est, self.lst = max(self.est, self.window[0]), min(self.lst, self.window[1])
            self.ect = self.est + self.duration

    def takes_place(self, values):
        return self.present is None or self.present.value(values)


def tasks_claim(*kinds):
    """Only for a model with one resource, whose tasks each have a start variable of their own."""

    def register(check):
        def checked(scene, rule):
            conditions = (constraint.condition for constraint in scene.oracle.model.constraints)
            parts = [p for c in conditions for p in And.flatten(c) if isinstance(p, OnTasks)]
            starts = [getattr(start, "index", None) for start in parts[0].starts]
            if len(parts) == 1 and len(set(starts) - {None}) == len(starts):
                tasks = {x: OptionalTask(scene, parts[0], place) for place, x in enumerate(starts)}
                check(scene, rule, tasks, parts[0])

        RULES.update(dict.fromkeys(kinds, checked))
        return checked

    return register


def _schedules(scene, task=None):
    """Those that the domains allow, and in which the task is present."""
    found = scene.oracle.supports(scene.step.constraint, scene.after)
    return [values for values in found if task is None or task.takes_place(values)]


def _check_if_present(scene, task, bound, is_latest):
    starts = [task.start.value(values) for values in _schedules(scene, task)]
    assert all(start <= bound if is_latest else start >= bound for start in starts)


def _check_only_the_window_moves(scene, task, bound, is_latest):
    assert not task.is_present
    _check_if_present(scene, task, bound, is_latest)
    later = scene.trace.events.within(scene.position, scene.position + 3, events.Narrowing)
    change = next(iter(later))
    assert not scene.state.names.is_own(change.variable)
    assert change.value == bound


def _check_load(rule, tasks):
    begin, end, height = rule.stretch
    users = [tasks[x] for x in rule.users]
    assert all(user.is_present and user.lst <= begin < end <= user.ect for user in users)
    assert sum(user.demand for user in users) >= height > 0


def _capacity(scene, resource):
    return reach(resource.capacity, scene.state.range_of)[1] if hasattr(resource, "capacity") else 1


def _check_no_room(scene, rule, tasks, resource):
    _check_load(rule, tasks)
    assert rule.task not in rule.users
    assert rule.demand <= tasks[rule.task].demand
    assert rule.stretch.height + rule.demand > rule.capacity >= _capacity(scene, resource)


@tasks_claim(notes.PushLaterIfPresent, notes.PushEarlierIfPresent)
def _push(scene, rule, tasks, resource):
    _check_no_room(scene, rule, tasks, resource)
    task, (begin, end, _) = tasks[rule.task], rule.stretch
    is_latest = isinstance(rule, notes.PushEarlier)
    lost = range(rule.bound + 1, task.lst + 1) if is_latest else range(task.est, rule.bound)
    assert lost
    assert all(start < end and begin < start + task.duration for start in lost)
    _check_only_the_window_moves(scene, task, rule.bound, is_latest)


@tasks_claim(notes.AbsentByProfile)
def _absent_by_profile(scene, rule, tasks, resource):
    _check_no_room(scene, rule, tasks, resource)
    task = tasks[rule.task]
    assert task.ect > rule.stretch.begin
    assert task.lst == rule.bound < rule.stretch.end
    assert not _schedules(scene, task)


@tasks_claim(notes.AbsentByDemand, notes.TooLargeToRun)
def _too_large(scene, rule, tasks, resource):
    task = tasks[rule.task]
    assert task.demand >= rule.demand > rule.capacity >= _capacity(scene, resource)
    assert task.is_present == isinstance(rule, notes.TooLargeToRun)
    assert all(task.is_present and not task.length.value(s) for s in _schedules(scene, task))


@tasks_claim(notes.FollowsIfPresent, notes.LeadsIfPresent)
def _pair_order(scene, rule, tasks, machine):
    first, second = tasks[rule.first], tasks[rule.second]
    assert rule.latest_start_of_first == first.lst
    assert rule.earliest_end_of_second == second.ect + machine.setup(second.place, first.place)
    assert rule.earliest_end_of_second > rule.latest_start_of_first
    gap = first.duration + machine.setup(first.place, second.place)
    is_latest = isinstance(rule, notes.LeadsIfPresent)
    assert rule.bound == (second.lst - gap if is_latest else first.est + gap)
    assert (second if is_latest else first).is_present
    _check_only_the_window_moves(scene, first if is_latest else second, rule.bound, is_latest)


@tasks_claim(notes.AbsentByPair)
def _absent_by_pair(scene, rule, tasks, machine):
    one, other = tasks[rule.one], tasks[rule.other]
    assert other.is_present
    assert (rule.latest_start_of_one, rule.latest_start_of_other) == (one.lst, other.lst)
    assert rule.earliest_end_of_one == one.ect + machine.setup(one.place, other.place) > other.lst
    assert rule.earliest_end_of_other == other.ect + machine.setup(other.place, one.place) > one.lst
    assert not _schedules(scene, one)


@tasks_claim(notes.WindowImposed, notes.WindowMissed)
def _window(scene, rule, tasks, resource):
    task = tasks[rule.task]
    assert rule.bound == task.window[rule.is_latest]
    assert task.is_present == isinstance(rule, notes.WindowImposed)
    _check_if_present(scene, task, rule.bound, rule.is_latest)
    if isinstance(rule, notes.WindowMissed):
        assert rule.nearest_start == task.own[not rule.is_latest]
        assert (
            rule.nearest_start > rule.bound if rule.is_latest else rule.nearest_start < rule.bound
        )
        assert not _schedules(scene, task)


@tasks_claim(notes.CapacityForProfile)
def _capacity_for_profile(scene, rule, tasks, resource):
    _check_load(rule, tasks)
    assert all(resource.capacity.value(s) >= rule.stretch.height for s in _schedules(scene))


@tasks_claim(notes.CapacityForTask)
def _capacity_for_task(scene, rule, tasks, resource):
    task = tasks[rule.task]
    assert task.is_present and task.duration and task.demand >= rule.demand
    assert all(resource.capacity.value(s) >= rule.demand for s in _schedules(scene))


@tasks_claim(notes.DemandAtMost, notes.DemandWithinCapacity)
def _demand(scene, rule, tasks, resource):
    task, left = tasks[rule.task], rule.capacity
    assert task.is_present and task.duration and rule.capacity >= _capacity(scene, resource)
    if isinstance(rule, notes.DemandAtMost):
        _check_load(rule, tasks)
        assert rule.task not in rule.users
        assert task.lst <= rule.stretch.begin < rule.stretch.end <= task.ect
        left -= rule.stretch.height
    assert all(task.use.value(s) <= left for s in _schedules(scene))


@tasks_claim(notes.EndsBeforeStretch)
def _before_a_stretch(scene, rule, tasks, resource):
    _check_no_room(scene, rule, tasks, resource)
    task = tasks[rule.task]
    assert rule.earliest_start == task.est <= task.lst < rule.stretch.end
    assert rule.longest == max(0, rule.stretch.begin - task.est)
    assert all(task.length.value(s) <= rule.longest for s in _schedules(scene))


@tasks_claim(notes.EndsBeforeNext)
def _before_the_next(scene, rule, tasks, machine):
    first, second = tasks[rule.first], tasks[rule.second]
    assert (rule.earliest_start_of_first, rule.latest_start_of_second) == (first.est, second.lst)
    assert rule.longest == max(0, second.lst - machine.setup(first.place, second.place) - first.est)
    assert rule.is_ordered == (second.ect + machine.setup(second.place, first.place) <= first.lst)
    for values in _schedules(scene):
        if not rule.is_ordered or values[rule.first] < values[rule.second]:
            assert first.length.value(values) <= rule.longest


KINDS = {kind for kind, check in RULES.items() if check.__module__ == __name__}
