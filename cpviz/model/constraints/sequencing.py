"""Constraints that read a list from left to right, as a word."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from cpviz.errors import ModelError
from cpviz.model.arguments import constant_for, expressions, kept_renumbered, labels_of, numbers_of
from cpviz.model.constraints.functions import call_text
from cpviz.model.expressions import Assignment, Condition, Expression, Operand
from cpviz.model.lists import as_list, keys_if_mapping, shown
from cpviz.words import listing


@dataclass(frozen=True, eq=False, repr=False)
class LexLessEqual(Condition, kind="lex_less_equal"):
    xs: tuple[Expression, ...]
    ys: tuple[Expression, ...]

    def value(self, values: Assignment) -> bool:
        return [x.value(values) for x in self.xs] <= [y.value(values) for y in self.ys]

    def __str__(self) -> str:
        return f"lex_less_equal({list(self.xs)}, {list(self.ys)})"


@dataclass(frozen=True, eq=False, repr=False)
class ValuePrecede(Condition, kind="value_precede"):
    first: int
    second: int
    items: tuple[Expression, ...]

    def value(self, values: Assignment) -> bool:
        word = [item.value(values) for item in self.items]
        return self.second not in word or self.first in word[: word.index(self.second)]

    def __str__(self) -> str:
        return (
            f"value_precede({labels_of(self.items, (self.first, self.second))}, {list(self.items)})"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Regular(Condition, kind="regular"):
    """States are numbered by their place in `states`, and 0 is the start."""

    items: tuple[Expression, ...]
    states: tuple[str, ...]
    # State, value, next state.
    arcs: tuple[tuple[int, int, int], ...]
    accepting: tuple[int, ...]

    @cached_property
    def _next(self) -> dict[tuple[int | None, int], int]:
        return {(state, value): following for state, value, following in self.arcs}

    def value(self, values: Assignment) -> bool:
        state: int | None = 0
        for item in self.items:
            state = self._next.get((state, item.value(values)))
        return state in self.accepting

    def particulars(self) -> str:
        names = self.states
        arcs = "; ".join(
            f"{names[a]} on {labels_of(self.items, [v])} to {names[b]}" for a, v, b in self.arcs
        )
        ends = listing((names[state] for state in self.accepting), "or", most=len(names))
        return f"starts in {names[0]}, accepts in {ends}, and goes from {arcs}"

    def __str__(self) -> str:
        return call_text("regular", self.items)


def lex_less_equal(xs: Iterable[Operand], ys: Iterable[Operand]) -> Condition:
    """`xs` comes no later than `ys` in a dictionary, as Python's `<=` compares lists.

    Args:
        xs: Variables, expressions or integers.
        ys: The same. The two may differ in length.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If a list is not one of variables, expressions or integers.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 2, range(3))
        >>> m.add(cp.lex_less_equal([1, 2], xs))
        >>> cp.solve(m).solution
        {'x[0]': 1, 'x[1]': 2}
    """
    return LexLessEqual(expressions(xs, "lex_less_equal"), expressions(ys, "lex_less_equal"))


def value_precede(first: int | str, second: int | str, xs: Iterable[Operand]) -> Condition:
    """If `second` occurs in `xs`, then `first` occurs before it.

    This breaks the symmetry between two values that can be exchanged.

    Args:
        first: An integer, or a label of `xs`.
        second: Another.
        xs: Variables, expressions or integers.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If a value is neither an integer nor a label of `xs`.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 2, range(2))
        >>> m.add(cp.value_precede(1, 0, xs))
        >>> cp.solve(m).solution
        {'x[0]': 1, 'x[1]': 0}
    """
    items = expressions(xs, "value_precede")
    a, b = (constant_for(items, value, "value_precede") for value in (first, second))
    return kept_renumbered(ValuePrecede(a.value(()), b.value(()), items), first=a, second=b)


def regular(
    xs: Iterable[Operand],
    transitions: Mapping[tuple[Hashable, int | str], Hashable],
    start: Hashable,
    accepting: Iterable[Hashable],
) -> Condition:
    """A finite automaton accepts the values of `xs`, read from left to right.

    Args:
        xs: Variables, expressions or integers.
        transitions: `transitions[state, value]` is the next state. A missing one rejects. States
            are numbers or text, and a value may be a label.
        start: The state before the first value.
        accepting: The states in which it may end.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If `transitions` is not of that form, or `accepting` is no list.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(2))
        >>> in_turn = {("rested", 1): "tired", ("tired", 0): "rested"}
        >>> m.add(cp.regular(xs, in_turn, start="rested", accepting=["tired"]))
        >>> cp.solve(m).solution
        {'x[0]': 1, 'x[1]': 0, 'x[2]': 1}
    """
    items = expressions(xs, "regular")
    if not isinstance(transitions, Mapping) or not all(
        isinstance(k, tuple) and len(k) == 2 for k in transitions
    ):
        raise ModelError("regular takes its transitions as {(state, value): next_state}.")
    if not isinstance(accepting, Iterable) or isinstance(accepting, str):
        raise ModelError(f"regular takes a list of accepting states. Write [{accepting!r}].")

    numbers: dict[Hashable, int] = {}

    def number(state: Hashable) -> int:
        try:
            return numbers.setdefault(state, len(numbers))
        except TypeError:
            raise ModelError(
                f"A state of regular is a number or text, not {shown(state)}."
            ) from None

    number(start)
    labelled = [item for item in items if item.known_labels()]
    arcs = tuple(
        (number(a), constant_for(labelled, v, "regular"), number(b))
        for (a, v), b in transitions.items()
    )
    ends = tuple(map(number, as_list(keys_if_mapping(accepting), "regular", in_order=False)))
    made = Regular(items, tuple(map(str, numbers)), numbers_of(arcs), ends)
    return kept_renumbered(made, arcs=arcs)
