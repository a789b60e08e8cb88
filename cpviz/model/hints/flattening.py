"""What a model knows of itself when a compiler has flattened it, as MiniZinc does."""

from dataclasses import dataclass
from typing import NamedTuple

# As an order or a branching: the one that each phase names.
ANNOTATED = "annotated"
BY_PHASE = "as the model's search annotation says, phase by phase"


class Phase(NamedTuple):
    """Variables, by index, that are all fixed before the next phase begins, and how."""

    variables: tuple[int, ...]
    var_order: str
    val_order: str
    branching: str


class Assumption(NamedTuple):
    """A variable whose domain ends, below or above, only because it has to end somewhere."""

    variable: int
    below: bool
    above: bool


@dataclass(frozen=True)
class Flattening:
    """Which variables and constraints are the compiler's, and the model's search annotation."""

    # So many of the variables, at the end of the list, are the compiler's and not the user's.
    introduced: int = 0
    # Solutions that agree on these variables are one solution. None stands for all of them.
    outputs: tuple[int, ...] | None = None
    phases: tuple[Phase, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    # The constraints that only say what an introduced variable stands for.
    definitions: tuple[int, ...] = ()
