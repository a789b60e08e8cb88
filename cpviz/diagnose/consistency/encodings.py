"""How much unit propagation sees in an encoding of at-most-one."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import combinations

from cpviz.engine.builder import Builder
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.root import unrecorded_solver
from cpviz.engine.signals import Failure
from cpviz.errors import InputError
from cpviz.model.analysis.clauses import why_not_clauses
from cpviz.model.analysis.rewriting import with_only
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import AtMostOne
from cpviz.model.model import Model

MAX_INPUTS = 150


def encoding_properties(model: Model, inputs: Sequence[int]) -> Iterator[tuple[str, str]]:
    """Each property's name, with a witness against it that is empty if the property holds.

    A constraint that only sets an input is left out, since it is no part of the encoding.
    """
    if len(inputs) > MAX_INPUTS:
        raise InputError(
            f"An encoding is tested for up to {MAX_INPUTS} inputs, not {len(inputs):,}."
        )
    settings = {(model.variables[index],) for index in inputs}
    clauses = with_only(
        model, {c.index for c in model.constraints if c.condition.variables not in settings}
    )
    if reason := why_not_clauses(clauses):
        raise InputError(f"The encoding cannot be tested: {reason}.")
    solver, names = unrecorded_solver(), [x.name for x in model.variables]
    inference = FullPropagation(Builder(solver, clauses))

    def left_open(true: Sequence[int]) -> list[int] | None:
        """The other inputs that can still be true. None on a failure."""
        solver.state.save()
        try:
            for index in true:
                solver.variables[index].fix(1)
            inference.at_root(None)
            return [i for i in inputs if i not in true and solver.variables[i].max]
        except Failure:
            solver.clear_queue()
            return None
        finally:
            solver.state.restore()

    open_after = {index: left_open([index]) for index in inputs}

    def missed_failure() -> str:
        for a, b in combinations(inputs, 2):
            # Where one input already falsifies the other, the two together are sure to fail.
            is_open = b in (open_after[a] or [])
            if is_open and left_open([a, b]) is not None:
                return f"With {names[a]} and {names[b]} true, unit propagation does not fail."
        return ""

    def missed_removal() -> str:
        for index, still_open in open_after.items():
            start = f"With {names[index]} true, unit propagation"
            if still_open is None:
                return f"{start} fails."
            if still_open:
                return f"{start} leaves {names[still_open[0]]} open."
        return ""

    inconsistent = missed_failure()
    yield "encoding consistent", inconsistent
    yield "encoding arc consistent", inconsistent or missed_removal()


def with_inputs(model: Model, inputs: Iterable[Variable]) -> Model:
    """A copy of the model that says that it encodes at-most-one of these, if any are given."""
    other, indices = copy(model), model.indices_of(inputs, "at_most_one")
    other.pictures = list(model.pictures)
    if indices:
        other.pictures.append(AtMostOne(indices))
    return other
