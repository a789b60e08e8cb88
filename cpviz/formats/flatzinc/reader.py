"""From the text of a FlatZinc file to a model."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from cpviz.formats.flatzinc import search
from cpviz.formats.flatzinc.origins import grouping
from cpviz.formats.flatzinc.origins.glossary import Glossary
from cpviz.formats.flatzinc.origins.naming import as_written, own_unknowns
from cpviz.formats.flatzinc.parsing.items import Named, Program, Unknown
from cpviz.formats.flatzinc.parsing.paths import Paths
from cpviz.formats.flatzinc.parsing.syntax import parse
from cpviz.formats.flatzinc.unflatten import Piece, Unflattened
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.expressions import Variable, expression
from cpviz.model.hints.flattening import Flattening
from cpviz.model.hints.pictures import Grid
from cpviz.model.model import Model
from cpviz.model.statements import Objective

_MOST_CELLS = 2500
_STATEMENTS_BETWEEN_REPORTS = 2000


@dataclass
class Context:
    """What the reader is told, beside the FlatZinc itself."""

    paths: Paths = field(default_factory=Paths)
    glossary: Glossary = field(default_factory=Glossary)
    # Told what is being done, and how far it has got.
    on_progress: Callable[[str], None] = lambda words: None
    # With False, the search annotation is ignored.
    follows_annotation: bool = True
    # With False, the file is a passing one, and nothing points at its lines.
    is_kept: bool = True


class FlatZincModel(NamedTuple):
    """A model that has been read from FlatZinc, with what ties it to that file."""

    model: Model
    # What a solver prints. The items of each are the indices of variables.
    outputs: list[Named]
    # For each constraint of the model: what it was made from.
    groups: list[grouping.FlatGroup]


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Python's collector would walk the growing model again and again, and find nothing to free."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def read_flatzinc(path: Path, text: str, context: Context) -> FlatZincModel:
    return build_model(read_program(path, text, context), text, context)


@_without_garbage_collection()
def read_program(path: Path, text: str, context: Context) -> Program:
    program = Program(path, context.paths, context.is_kept)
    parse(program, text, lambda share: context.on_progress(f"Reading, {share:.0%}"))
    if not context.follows_annotation:
        program.search = []
    context.on_progress("Finding the model's own names")
    program.titles = own_unknowns(program, context.glossary)
    return program


@_without_garbage_collection()
def build_model(program: Program, text: str, context: Context) -> FlatZincModel:
    annotated = list(search.annotated(program.search))
    flat = Unflattened(program, {x for a in annotated for x in a.unknowns})

    def variables(unknowns: list[Unknown]) -> list[Variable]:
        return [x for x in map(flat.terms.get, unknowns) if isinstance(x, Variable)]

    model = Model(program.path.stem.strip() or "model")
    model.variables, model.objective = flat.variables, _objective(program, flat)
    lines = text.split("\n") if context.is_kept else []
    pieces = _reporting(flat.pieces(), len(program.statements), context)
    groups = grouping.groups(program, pieces)
    model.constraints = grouping.constraints(program, groups, lines)
    if context.is_kept and context.paths.model_file:
        model.name = Path(context.paths.model_file).stem or model.name
    outputs = [
        named._replace(items=[x.index for x in variables(named.items)])
        for named in program.named
        if named.is_output
    ]
    output_indices = tuple(index for named in outputs for index in named.items)
    model.flattening = Flattening(
        introduced=len(flat.variables) - len(program.titles),
        outputs=output_indices if len(output_indices) < len(flat.variables) else None,
        assumptions=tuple(flat.assumptions),
        definitions=tuple(i for i, group in enumerate(groups) if group.is_definition),
    )
    given = [(variables(a.unknowns), a.settings) for a in annotated]
    defined = {x.index for x in variables([x for x in flat.definitions if x in flat.kept])}
    phases = search.phases(model, given, defined)
    model.flattening = replace(model.flattening, phases=phases)
    model.search_first = [model.variables[i] for phase in phases[:1] for i in phase.variables]
    model.search_hint = search.hint(program, phases)
    model.pictures += _grid(model, outputs, context.glossary)
    return FlatZincModel(model, outputs, groups)


def _reporting(pieces: Iterator[Piece | None], total: int, context: Context) -> Iterator[Piece]:
    for number, piece in enumerate(pieces):
        if number % _STATEMENTS_BETWEEN_REPORTS == 0:
            context.on_progress(f"Building the constraints, {number / total:.0%}")
        if piece:
            yield piece


def _objective(program: Program, flat: Unflattened) -> Objective | None:
    if (given := program.objective) is None:
        return None
    goal = flat.terms[given] if isinstance(given, Unknown) else expression(given)
    name = goal.name if isinstance(goal, Variable) else "objective"
    return Objective(goal, program.goal == "maximize", name)


def _grid(model: Model, outputs: list[Named], glossary: Glossary) -> list[Grid]:
    """Of the first matrix. One of start times is better seen as a Gantt chart."""
    for named in outputs:
        name, shape = as_written(named, glossary)
        if len(shape) == 2 and 0 < len(named.items) <= _MOST_CELLS:
            if named.items[0] in Schedule(model).task_of:
                return []
            rows, columns = map(tuple, glossary.sides(name, shape))
            starts = range(0, len(named.items), len(columns))
            cells = tuple(tuple(named.items[start : start + len(columns)]) for start in starts)
            return [Grid(cells, 0, rows, columns)]
    return []
