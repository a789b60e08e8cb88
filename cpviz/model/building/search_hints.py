"""The methods with which a model says how it is best searched."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from copy import copy
from functools import partial
from random import Random
from typing import Any

from cpviz.errors import ModelError
from cpviz.model import limits
from cpviz.model.arguments import (
    checked_function,
)
from cpviz.model.building.variables import ModelVariables
from cpviz.model.domain import Domain
from cpviz.model.expressions import (
    Condition,
    Variable,
)
from cpviz.model.labels.uses import Need, Use
from cpviz.model.labels.values import label_value
from cpviz.model.lists import integer

# Given the domain of each variable, the alternatives of a node; or None, to leave it to the orders.
Brancher = Callable[[Callable[[Variable], Domain]], Iterable[Condition] | None]

# Given the value of each variable in the best solution, the variables to set free.
Relaxer = Callable[[Callable[[Variable], int], Random], Iterable[Variable]]


class SearchHints(ModelVariables):
    """The part of `Model` that keeps its advice to the search."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.search_first: list[Variable] = []
        # Defaults for run options.
        self.search_hint: dict[str, object] = {}
        # For an instance file: what to change in that hint, for a search that a person can follow.
        self.plain_hint: dict[str, object] = {}
        # Once those changes are made: the options that they have replaced.
        self.faster_hint: dict[str, object] = {}
        # By the index of a variable: the cost of each value.
        self.costs: dict[int, dict[int, int]] = {}
        self.brancher: Brancher | None = None
        self.relaxer: Relaxer | None = None

    def hint(self, variables: Iterable[Variable] = (), **options: object) -> None:
        """Suggest how to search. This replaces any earlier hint.

        Args:
            variables: Those to branch on first, in this order.
            options: Defaults for run options, such as `var_order="dom"`. Those given to a run come
                first. They are checked when the model is solved.

        Raises:
            ModelError: If `variables` is no list of this model's variables.

        Example:
            >>> m = cp.Model()
            >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
            >>> m.add(x != y)
            >>> m.hint([y], val_order="max")
            >>> cp.solve(m).solution
            {'x': 1, 'y': 2}
        """
        self.search_first = list(
            dict.fromkeys(self._checked_variables(variables, "hint", in_order=False))
        )
        self.search_hint = options

    def hint_costs(
        self, x: Variable, costs: Sequence[int] | Mapping[int, int] | Mapping[str, int]
    ) -> None:
        """Give each value of a variable a cost, for the orders "cheapest" and "max-regret".

        Args:
            x: A variable of this model.
            costs: A list or dictionary in which `costs[value]` is an integer. A key may be a label.

        Raises:
            ModelError: If a value of `x` has no cost.

        Example:
            >>> m = cp.Model()
            >>> x = m.int_var("x", range(3))
            >>> m.hint_costs(x, [7, 2, 5])
            >>> cp.solve(m, val_order="cheapest").solution
            {'x': 1}
        """
        self.indices_of([x], "hint_costs")
        if x.domain.size > limits.MAX_LISTED_VALUES:
            raise ModelError(f"hint_costs() takes up to {limits.MAX_LISTED_VALUES:,} values.")
        is_mapping = isinstance(costs, Mapping)
        by_label = is_mapping and bool(x.labels) and set(x.labels.values()) <= set(costs)
        if x.label_list and not by_label and isinstance(costs, Sized):
            use = Use(Need.INDEX, (x.label_list,), None if is_mapping else len(costs))
            self.numbering.add_use(use, lambda: f"hint_costs({x})")
        self._look_up_costs(x, costs, by_label)
        if x.label_list:
            self.numbering.on_change(partial(self._look_up_costs, x, copy(costs), by_label))

    def branch_with(self, function: Brancher) -> None:
        """Branch with a function of your own.

        Whatever its alternatives leave out is not searched, so a proof is only as good as they are.

        Args:
            function: Called at each node with `domain`, where `domain(x)` has `min`, `max` and
                `size`, and can be looped over. It returns the alternatives, such as `[x == 2, x !=
                2]`, or None to let the variable and value orders decide.

        Raises:
            ModelError: If `function` cannot be called.

        Example:
            >>> m = cp.Model()
            >>> x = m.int_var("x", range(3))
            >>> def greatest_first(domain):
            ...     top = domain(x).max
            ...     return [x == top, x < top] if domain(x).size > 1 else None
            >>> m.branch_with(greatest_first)
            >>> cp.solve(m).solution
            {'x': 2}
        """
        self.brancher = checked_function(function, "branch_with")

    def relax_with(self, function: Relaxer) -> None:
        """Choose the fragments of large neighbourhood search ("lns") with a function of your own.

        Args:
            function: Called for each round with `value` and `random`. `value(x)` is from the best
                solution so far, and `random` is the run's seeded `random.Random`. It returns the
                variables to set free. The others keep their values.

        Raises:
            ModelError: If `function` cannot be called.

        Example:
            >>> m = cp.Model()
            >>> xs = m.int_vars("x", 4, range(3))
            >>> m.maximize(sum(xs))
            >>> m.relax_with(lambda value, random: random.sample(xs, 2))
            >>> cp.solve(m, search="lns", node_limit=200).objective
            8
        """
        self.relaxer = partial(_relax_by_label, checked_function(function, "relax_with"))

    def _look_up_costs(self, x: Variable, costs: Any, by_label: bool) -> None:
        keys = ((value, x.labels[value] if by_label else value) for value in x.domain)
        try:
            self.costs[x.index] = {value: integer(costs[key], "A cost") for value, key in keys}
        except (LookupError, TypeError):
            raise ModelError(f"hint_costs() needs costs[value] for every value of {x}.") from None


def _relax_by_label(
    function: Relaxer, value: Callable[[Variable], int], random: Random
) -> Iterable[Variable]:
    return function(lambda x: label_value(x.label_lists(), value(x)), random)
