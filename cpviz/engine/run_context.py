"""What a method of any family is given to work with."""

from collections.abc import Sequence
from random import Random

from cpviz.engine.inference.base import Inference
from cpviz.engine.options import Options
from cpviz.engine.solutions import Solutions
from cpviz.model.expressions import Variable


class RunContext:
    """The parts of a `Run` that last as long as it does. It knows nothing of trees or moves."""

    def __init__(
        self,
        inference: Inference,
        solutions: Solutions,
        options: Options,
        named_variables: Sequence[Variable],
        can_refute: bool,
    ) -> None:
        self.model = inference.model
        self.solver = inference.solver
        self.inference = inference
        self.solutions = solutions
        self.options = options
        # The model's variables and then the helpers, as the trace names them.
        self.named_variables = named_variables
        # Whether the method, by finding no solution, proves that there is none.
        self.can_refute = can_refute
        # Every random choice comes from here, so that the seed decides the whole run.
        self.random = Random(options.seed)
        # For each of the user's constraints: one more than the number of nodes it has failed.
        self.weights = [1] * len(self.model.constraints)
