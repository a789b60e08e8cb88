"""The registry of exercises."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from cpviz.export.worksheets import variation
from cpviz.export.worksheets.exercises import (
    ac3,
    backjump,
    bound,
    domains,
    leaf_order,
    timetable,
    trail,
    tree,
)
from cpviz.export.worksheets.sheet import Exercise
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.presenters import presenter_class
from cpviz.trace.header import Header
from cpviz.trace.method_info import Trait


class ExerciseKind(NamedTuple):
    """What `--exercise` and the dialog offer: how to pose it, and for which methods."""

    title: str
    # Makes the exercise for a model and the options of a run.
    pose: Callable[[Model, Json], Exercise]
    # What each of its questions is worth, unless the teacher says otherwise.
    marks: tuple[int, ...]
    # The methods that it can ask the solver to run, the default first. With none, any.
    methods: tuple[str, ...] = ()
    # Gives the model other numbers, for a variant.
    vary: Callable[[Model, Random], Model] = variation.vary
    # Takes the part of a model that the exercise is about.
    extract: Callable[[Model, Json], Model] = lambda model, options: model
    # Whether it is about just what a run shows.
    suits: Callable[[Header], bool] = lambda header: False


def _has_a_shared_resource(header: Header) -> bool:
    schedule = Schedule(header.model)
    has_optional = any(task.present is not None for task in schedule.tasks)
    return not has_optional and any(not resource.is_machine for resource in schedule.resources)


EXERCISES = {
    "tree": ExerciseKind("Draw the search tree", tree.pose, (8, 2)),
    "domains": ExerciseKind(
        "Domains after propagation", domains.pose, (6, 4), ("dfs", "fc", "mac")
    ),
    "bound": ExerciseKind(
        "Branch and bound",
        bound.pose,
        (8, 2, 2),
        bound.SEARCHES,
        bound.vary,
        suits=bound.suits,
    ),
    "ac3": ExerciseKind(
        "AC-3, revision by revision",
        ac3.pose,
        (8, 2),
        ("ac3",),
        suits=lambda header: presenter_class(header).main_view == "network",
    ),
    "backjump": ExerciseKind(
        "Where does it jump?",
        backjump.pose,
        (4, 6),
        backjump.SEARCHES,
        suits=lambda header: header.has_trait(Trait.JUMPS_BACK),
    ),
    "order": ExerciseKind(
        "The order of the leaves",
        leaf_order.pose,
        (7, 3),
        leaf_order.SEARCHES,
        suits=lambda header: header.has_trait(Trait.COUNTS_DISCREPANCIES),
    ),
    "timetable": ExerciseKind(
        "Time-table filtering",
        timetable.pose,
        (3, 2, 5),
        ("dfs",),
        timetable.vary,
        timetable.one_resource,
        suits=_has_a_shared_resource,
    ),
    "trail": ExerciseKind("Trailing and copying", trail.pose, (7, 3), ("dfs", "fc", "mac", "bt")),
}


def suited_to(header: Header) -> str:
    """The exercise that someone who is looking at this run most likely wants."""
    # Of several, the last: what the model is about counts for more than the method.
    return next((name for name, kind in reversed(EXERCISES.items()) if kind.suits(header)), "tree")
