"""Reads what a change to a Theta tree shows."""

from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.replay.meaning.theta import ThetaTreeChanges
from cpviz.replay.propagation.theta import critical_set, unmirrored, white_leaves
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records.events import TableUpdate
from cpviz.trace.records.notes import TaskSet
from cpviz.trace.records.rows import LeafColour, ThetaLeaf, ThetaLeaves


def read_theta_tree(event: TableUpdate, tree: ThetaLeaves, state: ReplayState) -> ThetaTreeChanges:
    def in_real_time(tasks: TaskSet | None) -> TaskSet | None:
        return unmirrored(tasks) if tasks and tree.is_mirrored else tasks

    changed, white = tree.leaves[tree.changed], white_leaves(tree.leaves)
    suspect, overflow = _detection(tree, state)
    packed = critical_set(white) if white else None
    earliest_start = next((leaf.est for leaf in tree.leaves if leaf.task == suspect), 0)
    return ThetaTreeChanges(
        constraint=_constraint(tree, state),
        table=event.table,
        key=event.key,
        row=tree,
        task=changed.task,
        colour=changed.colour,
        is_backwards=tree.is_mirrored,
        packed=in_real_time(packed),
        overflow=in_real_time(overflow),
        suspect=suspect,
        is_tighter=bool(overflow and packed and packed.end > earliest_start),
    )


def _constraint(tree: ThetaLeaves, state: ReplayState) -> int:
    return state.trace.header.propagators[tree.propagator].cause


def _detection(tree: ThetaLeaves, state: ReplayState) -> tuple[int, TaskSet | None]:
    """The grey task that overloads the white ones most, and the work that does not fit."""
    changed, white = tree.leaves[tree.changed], white_leaves(tree.leaves)
    rule = state.trace.header.propagators[tree.propagator].text
    if rule != DISJUNCTIVE_RULES["edge-finding"] or changed.colour is LeafColour.WHITE or not white:
        return codes.NONE, None
    deadline = max(_latest_end(leaf, state) for leaf in white)
    # Edge finding takes a task out of the tree only once it has been detected.
    suspects = [changed]
    if changed.colour is LeafColour.GREY:
        suspects = [leaf for leaf in tree.leaves if leaf.colour is LeafColour.GREY]
    packings = [(leaf.task, critical_set(white_leaves(tree.leaves, leaf))) for leaf in suspects]
    task, packed = max(packings, key=lambda packing: packing[1].end)
    if not critical_set(white).end <= deadline < packed.end:
        return codes.NONE, None
    return task, packed._replace(end=deadline)


def _latest_end(leaf: ThetaLeaf, state: ReplayState) -> int:
    """A leaf does not hold it, but no domain changes while a tree is built."""
    if leaf.task == codes.NONE:
        return leaf.est + leaf.duration
    start = state.domains[leaf.task]
    slack = (start.max - start.min) * state.names.task_times.scale(leaf.task)
    return leaf.est + slack + leaf.duration
