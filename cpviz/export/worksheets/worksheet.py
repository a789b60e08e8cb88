"""Makes a worksheet: resolves its options, and finds variants in which something happens."""

from collections.abc import Container, Iterator
from copy import copy
from random import Random

from cpviz.engine.methods import METHODS
from cpviz.engine.settings import OPTIONS
from cpviz.errors import InputError
from cpviz.export.worksheets.headings import Worksheet, read_headings, to_worksheet
from cpviz.export.worksheets.registry import EXERCISES, ExerciseKind
from cpviz.export.worksheets.sheet import Exercise, Illustrated, NothingToAsk
from cpviz.export.worksheets.statement import rules
from cpviz.export.worksheets.statement.problem import require_small
from cpviz.figures.core.figure import Figure
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.sources import Request, model_of
from cpviz.trace.method_info import Trait
from cpviz.words import count, listing

MAX_VARIANTS = 200
# The search for a further variant is given up after this many in a row that are of no use.
_MOST_TRIES = 300
# The options that a sheet can state and a student can follow. None stands for any value.
_BY_HAND: dict[str, Container[object] | None] = {
    **dict.fromkeys(["all_solutions", "node_limit", "discrepancy_limit", "same_pair"]),
    "search": {*rules.METHODS, *(name for kind in EXERCISES.values() for name in kind.methods)},
    "propagation": rules.PROPAGATIONS,
    "branching": rules.BRANCHINGS,
    "var_order": rules.VARIABLE_ORDERS,
    "val_order": rules.VALUE_ORDERS,
}


def make_worksheet(
    request: Request,
    exercise: str,
    variants: int | None,
    title: str = "",
    course: str = "",
    marks: str = "",
) -> Worksheet:
    """The last three are as the user has typed them."""
    headings = read_headings(title, course, marks, EXERCISES[exercise].marks)
    return to_worksheet(pose_exercises(request, exercise, variants), headings)


def pose_exercises(request: Request, exercise: str, variants: int | None) -> dict[str, Exercise]:
    """By the name of the variant. With no `variants` and no seed, the model keeps its numbers."""
    kind, options = EXERCISES[exercise], dict(request.options)
    seed = options.pop("seed", None)
    model, options = _resolve_options(kind, model_of(request), options)
    model = kind.extract(model, options)
    require_small(model)
    if variants is not None or seed is not None:
        found = _variants(kind, model, options, variants or 1, seed or 0)
        return {f"Variant {seed or 0}-{n}": posed for n, posed in enumerate(found, 1)}
    try:
        return {"": kind.pose(model, options)}
    except NothingToAsk as reason:
        advice = "Other numbers (--variants 1) may help."
        raise InputError(f"{model.name} gives no such exercise: {reason}. {advice}") from None


def can_be_stated(name: str, value: object) -> bool:
    """Whether a sheet can state this value of an option, so that a student can follow it."""
    values = _BY_HAND.get(name, ())
    return values is None or value in values


def _resolve_options(kind: ExerciseKind, model: Model, options: Json) -> tuple[Model, Json]:
    """The options to run with, and the model without any search of its own that no sheet states."""
    for name, value in options.items():
        if not can_be_stated(name, value):
            raise InputError(f"{OPTIONS[name].spelt(value)} cannot be followed on a worksheet.")
    model = copy(model)
    model.brancher = model.relaxer = None
    hint = {n: v for n, v in model.search_hint.items() if can_be_stated(n, v) and n != "node_limit"}
    hinted = METHODS.get(str(model.search_hint.get("search")))
    if hinted and Trait.KEEPS_LATER_ASSIGNMENTS in hinted.info.traits:
        # No sheet can state that method. Like it, this one only checks, and so has a tree to draw.
        hint["search"] = "bt"
    if kind.methods and hint.get("search", "dfs") not in kind.methods:
        hint = {n: v for n, v in hint.items() if n not in ("search", "propagation", "branching")}
    model.search_hint = hint
    if not kind.methods:
        if (method := options.get("search")) and method not in rules.METHODS:
            other = next(name for name, own in EXERCISES.items() if method in own.methods)
            raise InputError(
                f"This exercise is about a search. For {method}, use --exercise {other}."
            )
        if hint.get("search") not in rules.METHODS:
            hint.pop("search", None)
        return model, options
    method = options.get("search") or hint.get("search") or kind.methods[0]
    if method not in kind.methods:
        raise InputError(f"This exercise is about {listing(kind.methods, 'or')}, not {method}.")
    return model, options | {"search": method}


def _variants(
    kind: ExerciseKind, model: Model, options: Json, wanted: int, seed: int
) -> Iterator[Exercise]:
    """No two have the same key, and all take the same work."""
    keys: set[str] = set()
    work = None
    random, misses, reason = Random(seed), 0, "the others fail or repeat"
    while len(keys) < wanted:
        misses += 1
        if misses > _MOST_TRIES:
            raise InputError(
                f"{model.name} gives only {count(len(keys), 'variant')} of this exercise, "
                f"not {wanted}: {reason}."
            )
        try:
            exercise = kind.pose(kind.vary(model, random), options)
        except NothingToAsk as nothing:
            if not keys:
                reason = str(nothing)
            continue
        answers = (block for question in exercise.questions for block in question.answer)
        key = repr([block for block in answers if not isinstance(block, Figure | Illustrated)])
        if not exercise.is_cut_short and key not in keys and work in (None, exercise.work):
            keys.add(key)
            work = exercise.work
            misses, reason = 0, "the others have the same key, or nothing happens in them"
            yield exercise
