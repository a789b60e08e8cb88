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
    """With each name, the witness against it. A constraint that sets an input is left out."""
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

    outcomes = {index: left_open([index]) for index in inputs}
    # Where one input already falsifies the other, the two together cannot but fail.
    doubtful = (pair for pair in combinations(inputs, 2) if pair[1] in (outcomes[pair[0]] or ()))
    unseen = (
        f"With {names[a]} and {names[b]} true, unit propagation does not fail."
        for a, b in doubtful
        if left_open([a, b]) is not None
    )
    yield "encoding consistent", (inconsistent := next(unseen, ""))
    weak = (
        f"With {names[index]} true, unit propagation "
        + (f"leaves {names[left[0]]} open." if left else "fails.")
        for index, left in outcomes.items()
        if left != []
    )
    yield "encoding arc consistent", inconsistent or next(weak, "")


def with_inputs(model: Model, inputs: Iterable[Variable]) -> Model:
    other, indices = copy(model), model.indices_of(inputs, "at_most_one")
    other.pictures = [*model.pictures, *[AtMostOne(indices)] * bool(indices)]
    return other
