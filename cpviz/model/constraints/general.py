"""Global constraints over a list of values, each with its definition."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import combinations, islice, product

from cpviz.errors import ModelError
from cpviz.model.arguments import constant_for, expressions, kept_renumbered, numbers_of
from cpviz.model.constraints.functions import call_text
from cpviz.model.expressions import Assignment, Condition, Expression, Operand, Variable
from cpviz.model.labels.values import LabelledCall
from cpviz.model.lists import MAX_ENTRIES, as_list, integer, is_iterable, shown
from cpviz.words import count

_MOST_TUPLES = 10_000


@dataclass(frozen=True, eq=False, repr=False)
class AllDifferent(Condition, kind="all_different"):
    items: tuple[Expression, ...]
    strength: str

    def value(self, values: Assignment) -> bool:
        return len({item.value(values) for item in self.items}) == len(self.items)

    def pieces(self) -> Iterator[Condition]:
        return (a != b for a, b in combinations(self.items, 2))

    def __str__(self) -> str:
        return call_text("all_different", self.items)


@dataclass(frozen=True, eq=False, repr=False)
class Table(Condition, kind="table"):
    items: tuple[Expression, ...]
    rows: tuple[tuple[int, ...], ...]

    @cached_property
    def _allowed(self) -> frozenset[tuple[int, ...]]:
        return frozenset(self.rows)

    def value(self, values: Assignment) -> bool:
        return tuple(item.value(values) for item in self.items) in self._allowed

    def particulars(self) -> str:
        return _allowing(self.items, self.rows)

    def __str__(self) -> str:
        return call_text("table", self.items)


@dataclass(frozen=True, eq=False, repr=False)
class Predicate(Condition, kind="predicate"):
    """A condition that a function of the user's defines."""

    name: str
    items: tuple[Expression, ...]
    # A trace holds no code, so the predicate of a reopened model has only its name.
    function: Callable[..., object] | None = field(default=None, metadata={"saved": False})

    def value(self, values: Assignment) -> bool:
        if self.function is None:
            raise ModelError(f"A trace does not hold the code of {self.name}. Open the model file.")
        verdict = self.function(*(item.value(values) for item in self.items))
        if verdict is None:
            raise ModelError(f"The predicate {self.name} returned None. Return True or False.")
        return bool(verdict)

    def particulars(self) -> str:
        indices = [x.index for x in self.variables]
        rows = islice(product(*(x.domain for x in self.variables)), _MOST_TUPLES + 1)
        tuples = [dict(zip(indices, row, strict=True)) for row in rows]
        if len(tuples) > _MOST_TUPLES:
            raise ModelError(f"{self} has more than {_MOST_TUPLES:,} tuples, too many to list.")
        allowed = (tuple(item.value(t) for item in self.items) for t in tuples if self.value(t))
        return _allowing(self.items, dict.fromkeys(allowed))

    def __str__(self) -> str:
        return call_text(self.name, self.items)


@dataclass(frozen=True, eq=False, repr=False)
class Propagated(Predicate, kind="propagator"):
    """A user's propagator. `function` is the definition that it gives."""

    propagator: object = field(default=None, metadata={"saved": False})


# Said after a proof or a conflict in which such a propagator has a part.
RESTS_ON_OWN_PROPAGATORS = (
    "That holds only if the model's own propagators are right, which “Check my propagators” tests."
)


def given_labels(
    function: Callable[..., object], items: Sequence[Expression]
) -> Callable[..., object]:
    """Wraps a user's function, so that it gets a `LabelValue` for each item that has labels."""
    lists = [item.label_lists() for item in items]
    return LabelledCall(function, lists) if any(lists) else function


def code_in(part: Expression) -> Iterator[Predicate]:
    """The parts of an expression that are the user's own code."""
    if isinstance(part, Predicate):
        yield part
    for child in part.children():
        yield from code_in(child)


def has_own_propagator(part: Expression) -> bool:
    return any(isinstance(code, Propagated) for code in code_in(part))


def lacks_code(part: Expression) -> bool:
    """Whether a function of the user's is missing, as in a model that was read from a trace."""
    return any(code.function is None for code in code_in(part))


def all_different(xs: Iterable[Operand], strength: str = "value") -> Condition:
    """No two of `xs` are equal.

    Args:
        xs: Variables, expressions or integers.
        strength: How much is propagated. "value" removes a fixed value from the others, "bounds"
            also finds Hall intervals, and "domain" removes every value that is in no matching.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If a list is not one of variables, expressions or integers, or there is no such
            strength.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(3))
        >>> m.add(cp.all_different(xs))
        >>> cp.solve(m).solution
        {'x[0]': 0, 'x[1]': 1, 'x[2]': 2}
    """
    if not isinstance(strength, str) or strength not in ("value", "bounds", "domain"):
        wanted = '"value", "bounds" or "domain"'
        raise ModelError(f"all_different has no strength {strength!r}. Write {wanted}.")
    return AllDifferent(expressions(xs, "all_different", in_order=False), strength)


def table(xs: Iterable[Operand], rows: Iterable[Sequence[int | str]]) -> Condition:
    """The values of `xs` form one of the `rows`.

    Args:
        xs: Variables, expressions or integers.
        rows: The allowed tuples, each with a value for each of `xs`. A value may be a label.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If a row has the wrong length, or holds something that is neither an integer nor
            a label of its variable.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(cp.table([x, y], [(1, 2), (2, 0)]))
        >>> cp.propagate(m)
        {'x': [1, 2], 'y': [0, 2]}
    """
    items = expressions(xs, "table")
    if isinstance(rows, Mapping) and all(isinstance(key, tuple) for key in rows):
        # As in {("red", "grey"): 0.8}, where the keys are the rows.
        rows = rows.keys()
    listed = as_list(rows, "table", in_order=False, most=MAX_ENTRIES // max(1, len(items)))
    given = [_row(items, row) for row in listed]
    if not any(item.known_labels() for item in items):
        return Table(items, tuple(tuple(integer(v, "A table entry") for v in row) for row in given))

    @cache
    def constant(column: int, entry: int | str) -> Expression:
        return constant_for([items[column]], entry, "a table")

    constants = tuple(
        tuple(
            constant(column, entry if isinstance(entry, str) else integer(entry, "A table entry"))
            for column, entry in enumerate(row)
        )
        for row in given
    )
    return kept_renumbered(Table(items, numbers_of(constants)), rows=constants)


def predicate(function: Callable[..., object], xs: Iterable[Operand]) -> Condition:
    """A function of your own returns true for the values of `xs`.

    It is propagated by trying tuples, once few are left. A trace holds its name, and not its code.

    Args:
        function: Takes one argument for each of `xs`. A label comes as an integer that also equals
            its text.
        xs: Variables, expressions or integers.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If `function` cannot be called, or, during the search, if it returns None.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(cp.predicate(lambda a, b: a**b == 4, [x, y]))
        >>> cp.solve(m).solution
        {'x': 2, 'y': 2}
    """
    if not callable(function):
        raise ModelError("Write the function first: cp.predicate(lambda a, b: a < b, [x, y]).")
    name = getattr(function, "__name__", "<lambda>").replace("<lambda>", "predicate")
    # A function of any number of arguments may well treat them all alike.
    code = getattr(function, "__code__", None)
    items = expressions(xs, "predicate", in_order=bool(code and code.co_argcount))
    return Predicate(name, items, given_labels(function, items))


def _allowing(items: Sequence[Expression], rows: Iterable[Sequence[int]]) -> str:
    labels = [item.label if isinstance(item, Variable) else str for item in items]
    texts = (", ".join(label(v) for label, v in zip(labels, row, strict=True)) for row in rows)
    return "allows " + (", ".join(f"({text})" for text in texts) or "nothing")


def _row(items: tuple[Expression, ...], row: Iterable[int | str]) -> tuple[int | str, ...]:
    if isinstance(row, tuple | list | str):
        # Text is a row of labels of one letter each, as a word of a crossword is.
        cells = tuple(row)
    else:
        cells = tuple(as_list(row, "A row of a table")) if is_iterable(row) else ()
    if not is_iterable(row) or len(cells) != len(items):
        raise ModelError(
            f"Each row of this table needs {count(len(items), 'value')} in a tuple, "
            f"not {shown(row)}."
        )
    return cells
