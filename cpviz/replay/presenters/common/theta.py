"""Reads what a change to a Theta tree shows, and finds the tree behind each push."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.replay.meaning.theta import (
    DETECTABLE,
    EDGE_FINDING,
    NOT_LAST,
    TaskWindow,
    ThetaTreeChanges,
)
from cpviz.replay.propagation.inside import running_call
from cpviz.replay.propagation.theta import critical_set, unmirrored, white_leaves
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.state.step_bounds import event_before
from cpviz.trace import codes
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Narrowing, Note, TableUpdate, TrailEntry
from cpviz.trace.records.notes import SetRule, TaskSet
from cpviz.trace.records.rows import LeafColour, ThetaLeaf, ThetaLeaves

_RULES_BY_TEXT = {text: rule for rule, text in DISJUNCTIVE_RULES.items()}


def records_trees(trace: TraceFile) -> bool:
    return trace.header.options.get("detail") == "fine"


def rule_of(tree: ThetaLeaves, trace: TraceFile) -> str:
    return _RULES_BY_TEXT[trace.header.propagators[tree.propagator].text]


def push_stops(trace: TraceFile, chunk: Chunk) -> Mask:
    """Where trees are stops, so is each change that they cause: the next tree rests on it."""
    stops = np.zeros(len(chunk), dtype=bool)
    if not records_trees(trace):
        return stops
    names = [rule.name for rule in SetRule.__subclasses__() if rule.name in trace.strings]
    is_a_push = chunk.matches(Note, rule_name=[trace.strings.index(name) for name in names])
    # Only trail entries and working data come between a note and its change.
    rows = np.flatnonzero(~chunk.is_a(TrailEntry, TableUpdate))
    stops[rows[1:]] = is_a_push[rows[:-1]]
    if chunk.first and len(rows):
        before = event_before(trace, trace.events.at(chunk.first), TrailEntry)
        stops[rows[0]] = isinstance(before, Note) and isinstance(before.rule, SetRule)
    return stops & chunk.is_a(Narrowing)


def read_theta_tree(event: TableUpdate, tree: ThetaLeaves, state: ReplayState) -> ThetaTreeChanges:
    """It works in the time of the pass, and turns the results into the chart's."""

    def real_set(tasks: TaskSet | None) -> TaskSet | None:
        return unmirrored(tasks) if tasks and tree.is_mirrored else tasks

    def real_window(task: TaskWindow) -> TaskWindow:
        return task._replace(est=-task.lct, lct=-task.est) if tree.is_mirrored else task

    rule, changed = rule_of(tree, state.trace), tree.leaves[tree.changed]
    white, window = white_leaves(tree.leaves), _window(changed, state)
    packed = critical_set(white) if white else None
    limit = max((_window(leaf, state).lct for leaf in white), default=None)
    suspect, overflow, in_turn = codes.NONE, None, None
    # The time that the white tasks have to pass for a bound to move, if this step tests that.
    to_beat = None
    if rule == EDGE_FINDING and limit is not None and (detected := _detection(tree, limit)):
        leaf, overflow = detected
        suspect, to_beat = leaf.task, leaf.est
    elif rule in (DETECTABLE, NOT_LAST):
        in_turn = _task_in_turn(event, tree, state)
        if changed.colour is LeafColour.OUT:
            to_beat = window.est if rule == DETECTABLE else window.lst
    return ThetaTreeChanges(
        constraint=state.trace.header.propagators[tree.propagator].cause,
        table=event.table,
        key=event.key,
        row=tree,
        rule=rule,
        window=real_window(window),
        colour=changed.colour,
        is_backwards=tree.is_mirrored,
        packed=real_set(packed),
        limit=-limit if limit and tree.is_mirrored else limit,
        in_turn=real_window(in_turn) if in_turn else None,
        overflow=real_set(overflow),
        suspect=suspect,
        is_tighter=packed is not None and to_beat is not None and packed.end > to_beat,
    )


def _window(leaf: ThetaLeaf, state: ReplayState) -> TaskWindow:
    """A leaf does not hold its latest end, but no domain changes while a tree is built."""
    slack = 0
    if leaf.task != codes.NONE:
        start = state.domains[leaf.task]
        slack = (start.max - start.min) * state.names.task_times.scale(leaf.task)
    return TaskWindow(leaf.task, leaf.est, leaf.est + slack + leaf.duration, leaf.duration)


def _task_in_turn(event: TableUpdate, tree: ThetaLeaves, state: ReplayState) -> TaskWindow | None:
    """Tasks take turns by an end time. A leaf joins for the first end after its latest start."""
    windows = [_window(leaf, state) for leaf in tree.leaves]
    changed = windows[tree.changed]
    if tree.leaves[tree.changed].colour is LeafColour.OUT:
        return changed
    before = state.trace.events.at(event.position - 1)
    previous = before.row if isinstance(before, TableUpdate) else None
    leaf = tree.is_mirrored, tree.changed
    if isinstance(previous, ThetaLeaves) and (previous.is_mirrored, previous.changed) == leaf:
        # It has just left for its own test.
        return None
    is_by_ect = rule_of(tree, state.trace) == DETECTABLE

    def end(window: TaskWindow) -> int:
        return window.ect if is_by_ect else window.lct

    return min((w for w in windows if end(w) > changed.lst), key=end, default=changed)


def _detection(tree: ThetaLeaves, deadline: int) -> tuple[ThetaLeaf, TaskSet] | None:
    """The grey task that overloads the white ones most, and the work that does not fit."""
    changed = tree.leaves[tree.changed]
    if changed.colour is LeafColour.WHITE:
        return None
    # Edge finding takes a task out of the tree only once it has been detected.
    suspects = [changed]
    if changed.colour is LeafColour.GREY:
        suspects = [leaf for leaf in tree.leaves if leaf.colour is LeafColour.GREY]
    packings = [(leaf, critical_set(white_leaves(tree.leaves, leaf))) for leaf in suspects]
    leaf, packed = max(packings, key=lambda packing: packing[1].end)
    if not critical_set(white_leaves(tree.leaves)).end <= deadline < packed.end:
        return None
    return leaf, packed._replace(end=deadline)


def tree_behind_push(state: ReplayState) -> ThetaLeaves | None:
    """The tree as it was when the rule found the push that this step tells of, if it tells of one.

    That is seldom the latest tree, since a pass goes on to its end before it moves anything.
    """
    note, call = state.notes[-1] if state.notes else None, state.derived(running_call)
    if not (note and call and isinstance(push := note.rule, SetRule)):
        return None
    updates = state.trace.events.within(call.position, note.position, TableUpdate)
    trees = [(u.position, u.row) for u in updates if isinstance(u.row, ThetaLeaves)]
    this_pass = [(at, tree) for at, tree in trees if tree.is_mirrored == trees[-1][1].is_mirrored]
    if not this_pass:
        return None
    during = state.replay.at(this_pass[0][0])
    for tree in _trees_that_test(push.task, [tree for _, tree in this_pass], during):
        # One variable may be the start of several tasks.
        if {leaf.task for leaf in white_leaves(tree.leaves)} >= set(push.task_set.tasks):
            return tree
    return None


def _trees_that_test(
    task: int, trees: list[ThetaLeaves], state: ReplayState
) -> Iterator[ThetaLeaves]:
    """Of the `trees` of one pass, during which the domains are those of `state`."""
    rule = rule_of(trees[0], state.trace)
    if rule == DETECTABLE:
        # A task that is not in the tree is tested with no change to it.
        windows = [_window(leaf, state) for leaf in trees[0].leaves]
        for tested in (window for window in windows if window.task == task):
            earlier = [other is not tested and other.lst < tested.ect for other in windows]
            for tree in trees:
                if [leaf.colour is LeafColour.WHITE for leaf in tree.leaves] == earlier:
                    yield tree
        return
    for before, tree in pairwise(trees):
        changed = tree.leaves[tree.changed]
        if changed.task == task and changed.colour is LeafColour.OUT:
            # Not-last takes the task out for its test, and edge finding after it.
            yield tree if rule == NOT_LAST else before
