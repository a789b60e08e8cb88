"""The exceptions with which the solver leaves a node, a tree, or the whole search."""

from cpviz.trace import codes


class Failure(Exception):
    """This node holds no solution. `variable` is the one whose domain emptied, if any did."""

    def __init__(self, variable: int = codes.NONE) -> None:
        self.variable = variable


class Restart(Exception):
    """This tree is left for a new one: at its failure limit, or with the one solution wanted."""

    def __init__(self, has_solution: bool) -> None:
        self.has_solution = has_solution


class Stop(Exception):
    """The whole search ends here, for the reason given."""

    def __init__(self, reason: str, interrupts: bool = True) -> None:
        self.reason = reason
        # False when the search has all that was asked for, so that nothing counts as cut off.
        self.interrupts = interrupts
