"""What Python's operators build from variables: sums, comparisons, `& | ~` and the like.

These classes are in one file because each needs the others: they derive from `Expression`, whose
operators make them. Those that are written as function calls are in `constraints/`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import ClassVar, NoReturn, Protocol, TypeAlias, runtime_checkable

from cpviz.errors import ModelError
from cpviz.model.domain import Domain, Range
from cpviz.model.labels.numbering import LabelList, Numbering
from cpviz.model.labels.values import LabelValue
from cpviz.model.lists import integer
from cpviz.model.notation import sum_text
from cpviz.model.relations import OPPOSITES, RELATIONS
from cpviz.words import listing

# Values by variable index.
Assignment: TypeAlias = Sequence[int] | Mapping[int, int]
# The least and greatest value that each variable may take.
Box: TypeAlias = Callable[["Variable"], Range]
Operand: TypeAlias = "Expression | int"

# Each class by its `kind`. Traces hold that and the names of its fields, so neither may change.
KINDS: dict[str, type[Expression]] = {}


@dataclass(frozen=True, eq=False, repr=False)
class Expression:
    """A variable, or anything built from variables that has an integer value once they have theirs.

    Nobody calls this class. `Model.int_var` makes variables, and operators make the rest: `+ - * //
    %` and `abs` give numbers, `== != < <= > >=` give conditions, and `& | ~` join conditions. A
    condition also counts as 1 or 0 in a sum. Put each comparison in brackets when joining it, since
    `&` and `|` bind more tightly.

    An expression is a tree of plain data, and has no effect until it is given to a model. Inside
    cpviz, `value` is its definition, which every propagator is tested against, and `bounds` says
    how small and large it can be. The engine picks a propagator by its class.

    Raises:
        ModelError: From `and`, `or`, `not`, `if` and `0 <= x <= 3`, which ask for a truth that only
            the search can tell; from `/` and `**`; and from a divisor whose range includes 0.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> 2 * x + y - 1
        2·x + y - 1
        >>> (x < y) | (x == 2)
        x < y or x = 2
    """

    # Makes numpy's integers hand their operators over to ours.
    __array_ufunc__ = None
    __hash__ = object.__hash__
    kind: ClassVar[str]

    def __init_subclass__(cls, kind: str = "") -> None:
        if kind:
            cls.kind = kind
            KINDS[kind] = cls

    def value(self, values: Assignment) -> int:
        """Its value when each variable has the value at its index. This is its definition."""
        raise NotImplementedError

    def bounds(self, box: Box) -> Range:
        """A range that holds every value this can take while its variables stay in the box."""
        raise NotImplementedError

    def children(self) -> Iterator[Expression]:
        for part in fields(self):
            content = getattr(self, part.name)
            for item in content if isinstance(content, tuple) else (content,):
                if isinstance(item, Expression):
                    yield item

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """The variables in this expression, each once, in order of appearance."""
        return tuple(dict.fromkeys(x for child in self.children() for x in child.variables))

    def particulars(self) -> str:
        """The data that its text leaves out, for a reader who has to work with it."""
        return ""

    def as_operand(self) -> str:
        """The text of this expression, safe to put next to an operator."""
        return str(self)

    def __repr__(self) -> str:
        return str(self)

    def __add__(self, other: Operand) -> Sum:
        left, right = Sum.of(self), Sum.of(other)
        return Sum(
            left.weights + right.weights, left.terms + right.terms, left.constant + right.constant
        )

    def __radd__(self, other: Operand) -> Sum:
        return Sum.of(other) + self

    def __sub__(self, other: Operand) -> Sum:
        return self + -Sum.of(other)

    def __rsub__(self, other: Operand) -> Sum:
        return Sum.of(other) - self

    def __neg__(self) -> Sum:
        return Sum.of(self).times(-1)

    def __pos__(self) -> Expression:
        return self

    def __mul__(self, other: Operand) -> Expression:
        left, right = Sum.of(self), Sum.of(other)
        if not right.terms:
            return left.times(right.constant)
        if not left.terms:
            return right.times(left.constant)
        return Product(self, expression(other))

    def __rmul__(self, other: Operand) -> Expression:
        return expression(other) * self

    def __floordiv__(self, other: Operand) -> Quotient:
        return Quotient(self, _divisor(other))

    def __rfloordiv__(self, other: Operand) -> Quotient:
        return expression(other) // self

    def __mod__(self, other: Operand) -> Remainder:
        return Remainder(self, _divisor(other))

    def __rmod__(self, other: Operand) -> Remainder:
        return expression(other) % self

    def __abs__(self) -> Absolute:
        return Absolute(self)

    def __eq__(self, other: Operand | str) -> Comparison:  # type: ignore[override]
        return Comparison(self, "=", self.comparable(other))

    def __ne__(self, other: Operand | str) -> Comparison:  # type: ignore[override]
        return Comparison(self, "≠", self.comparable(other))

    def __le__(self, other: Operand | str) -> Comparison:
        return Comparison(self, "≤", self.comparable(other, is_bound=True))

    def __lt__(self, other: Operand | str) -> Comparison:
        return Comparison(self, "<", self.comparable(other, is_bound=True))

    def __ge__(self, other: Operand | str) -> Comparison:
        return Comparison(self, "≥", self.comparable(other, is_bound=True))

    def __gt__(self, other: Operand | str) -> Comparison:
        return Comparison(self, ">", self.comparable(other, is_bound=True))

    def __and__(self, other: Condition) -> And:
        return And(And.flatten(self) + And.flatten(other))

    def __rand__(self, other: Condition) -> And:
        return And(And.flatten(other) + And.flatten(self))

    def __or__(self, other: Condition) -> Or:
        return Or(Or.flatten(self) + Or.flatten(other))

    def __ror__(self, other: Condition) -> Or:
        return Or(Or.flatten(other) + Or.flatten(self))

    def __invert__(self) -> Condition:
        return Not(condition(self))

    def label_sources(self) -> tuple[Expression, ...]:
        """The parts whose value this takes on unchanged, as a maximum does, labels and all."""
        return ()

    def label_lists(self) -> tuple[LabelList, ...]:
        """The lists that its value is from, if that is a label of a model written in Python."""
        each = [source.label_lists() for source in self.label_sources()]
        return tuple(dict.fromkeys(own for lists in each for own in lists)) if all(each) else ()

    def known_labels(self) -> Mapping[int, str]:
        """The label of each of its values. Empty if it has none."""
        each = [source.known_labels() for source in self.label_sources()]
        return {v: label for labels in each for v, label in labels.items()} if all(each) else {}

    def comparable(self, other: Operand | str, is_bound: bool = False) -> Expression:
        """The other side of a comparison, as an expression. It may be one of this one's labels.
        With `is_bound`, as for `<`, it may be any label of the model.
        """
        if not isinstance(other, str | LabelValue) or not (labels := self.known_labels()):
            return expression(other)
        if lists := self.label_lists():
            is_allowed = is_bound or isinstance(other, LabelValue) or other in labels.values()
            if is_allowed and str(other) in lists[0].numbering.numbers:
                return LabelConstant.named(str(other), lists[0].numbering)
        for value, label in labels.items():
            if label == other:
                return expression(value)
        known = listing(labels.values(), "or", most=12)
        raise ModelError(f"{self} has no value {other!r}. Write {known}.")

    def update(self, **contents: object) -> None:
        """Set these fields. An expression changes only when its labels get other numbers."""
        for name in set(vars(self)) - {part.name for part in fields(self)}:
            # What a cached property has worked out from the old numbers.
            del vars(self)[name]
        vars(self).update(contents)

    def __bool__(self) -> NoReturn:
        raise ModelError(
            f"Python asked whether {self} is true, which only the search can tell. "
            "Write (a) & (b) for `a and b`, (a) | (b) for `a or b`, ~(a) for `not a`, "
            "(x == y) & (y == z) for `x == y == z`, (0 <= x) & (x <= 3) for `0 <= x <= 3`, "
            "cp.implies(a, b) for `if`, and cp.maximum([x, y]) for `max(x, y)`."
        )

    def __truediv__(self, other: object) -> NoReturn:
        raise ModelError("`/` makes fractions, and models hold integers. Write //, or multiply.")

    __rtruediv__ = __truediv__

    def __pow__(self, other: object) -> NoReturn:
        raise ModelError("There is no `**` in a model. Write x * x for a square.")


class Condition(Expression):
    """An expression that is true or false. Used as a number, it is 1 or 0."""

    def bounds(self, box: Box) -> Range:
        return 0, 1

    def pieces(self) -> Iterator[Condition]:
        """The conditions that a search without propagation tests, as one check each."""
        yield self


@dataclass(frozen=True, eq=False, repr=False)
class Variable(Expression):
    """An unknown of a model. Make one with `Model.int_var`."""

    index: int
    name: str
    domain: Domain
    labels: Mapping[int, str] = field(default_factory=dict)
    # None if the labels came with their numbers, from a trace or from MiniZinc.
    label_list: LabelList | None = None

    def value(self, values: Assignment) -> int:
        return values[self.index]

    def bounds(self, box: Box) -> Range:
        return box(self)

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        return (self,)

    def label(self, value: int) -> str:
        return self.labels.get(value, str(value))

    def label_lists(self) -> tuple[LabelList, ...]:
        return (self.label_list,) if self.label_list else ()

    def known_labels(self) -> Mapping[int, str]:
        return self.labels

    def __str__(self) -> str:
        return self.name


class BoolVariable(Variable, Condition):
    """An unknown that is 0 or 1, and so can stand as a condition."""


@dataclass(frozen=True, eq=False, repr=False)
class Sum(Expression, kind="sum"):
    """A weighted sum plus a constant. With no terms, it is a plain number."""

    weights: tuple[int, ...]
    terms: tuple[Expression, ...]
    constant: int

    @staticmethod
    def of(operand: Operand) -> Sum:
        term = expression(operand)
        return term if isinstance(term, Sum) else Sum((1,), (term,), 0)

    def times(self, factor: int) -> Sum:
        return Sum(tuple(w * factor for w in self.weights), self.terms, self.constant * factor)

    def merged(self) -> Sum:
        """The same sum with each term once and no weight of 0."""
        totals: dict[Expression, int] = {}
        for weight, term in zip(self.weights, self.terms, strict=True):
            totals[term] = totals.get(term, 0) + weight
        kept = {term: weight for term, weight in totals.items() if weight}
        return Sum(tuple(kept.values()), tuple(kept), self.constant)

    def value(self, values: Assignment) -> int:
        total = self.constant
        for weight, term in zip(self.weights, self.terms, strict=True):
            total += weight * term.value(values)
        return total

    def bounds(self, box: Box) -> Range:
        low = high = self.constant
        for weight, term in zip(self.weights, self.terms, strict=True):
            ends = [weight * end for end in term.bounds(box)]
            low, high = low + min(ends), high + max(ends)
        return low, high

    def as_operand(self) -> str:
        return f"({self})" if self.terms else str(self)

    def __str__(self) -> str:
        return sum_text(self.weights, [term.as_operand() for term in self.terms], self.constant)


@dataclass(frozen=True, eq=False, repr=False)
class LabelConstant(Sum):
    """The number behind a label, as in `A == "Wed"`. A trace holds it as a plain number."""

    label_list: LabelList = field(metadata={"saved": False})

    @staticmethod
    def named(label: str, numbering: Numbering) -> LabelConstant:
        constant = numbering.constants.get(label)
        if not isinstance(constant, LabelConstant):
            constant = LabelConstant((), (), numbering.numbers[label], numbering.only(label))
            numbering.constants[label] = constant
        return constant

    def renumber(self) -> None:
        self.update(constant=self.label_list.numbering.numbers[str(self)])

    def label_lists(self) -> tuple[LabelList, ...]:
        return (self.label_list,)

    def __str__(self) -> str:
        return self.label_list.labels[0]


@dataclass(frozen=True, eq=False, repr=False)
class Absolute(Expression, kind="abs"):
    operand: Expression

    def value(self, values: Assignment) -> int:
        return abs(self.operand.value(values))

    def bounds(self, box: Box) -> Range:
        low, high = self.operand.bounds(box)
        return max(0, low, -high), max(high, -low)

    def __str__(self) -> str:
        return f"|{self.operand}|"


@dataclass(frozen=True, eq=False, repr=False)
class Arithmetic(Expression):
    """An operation on two numbers, written with `sign` between them."""

    sign: ClassVar[str]
    left: Expression
    right: Expression

    def as_operand(self) -> str:
        return f"({self})"

    def __str__(self) -> str:
        return f"{self.left.as_operand()} {self.sign} {self.right.as_operand()}"


class Product(Arithmetic, kind="product"):
    sign = "·"

    def value(self, values: Assignment) -> int:
        return self.left.value(values) * self.right.value(values)

    def bounds(self, box: Box) -> Range:
        corners = [a * b for a in self.left.bounds(box) for b in self.right.bounds(box)]
        return min(corners), max(corners)


class Quotient(Arithmetic, kind="quotient"):
    sign = "//"

    def value(self, values: Assignment) -> int:
        return self.left.value(values) // self.right.value(values)

    def bounds(self, box: Box) -> Range:
        corners = [a // b for a in self.left.bounds(box) for b in self.right.bounds(box)]
        return min(corners), max(corners)


class Remainder(Arithmetic, kind="remainder"):
    sign = "%"

    def value(self, values: Assignment) -> int:
        return self.left.value(values) % self.right.value(values)

    def bounds(self, box: Box) -> Range:
        low, high = self.right.bounds(box)
        return (0, high - 1) if low > 0 else (low + 1, 0)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Condition, kind="comparison"):
    """Two sides, and one of the signs in `RELATIONS`."""

    left: Expression
    relation: str
    right: Expression

    def value(self, values: Assignment) -> bool:
        return RELATIONS[self.relation](self.left.value(values), self.right.value(values))

    def against_zero(self) -> tuple[Sum, str]:
        """The same comparison as `sum = 0`, `sum ≠ 0` or `sum ≤ 0`."""
        difference = self.right - self.left if self.relation in "≥>" else self.left - self.right
        if self.relation in "<>":
            difference += 1
        relation = self.relation if self.relation in "=≠" else "≤"
        return difference.merged(), relation

    def __invert__(self) -> Comparison:
        return Comparison(self.left, OPPOSITES[self.relation], self.right)

    def as_operand(self) -> str:
        return f"({self})"

    def __str__(self) -> str:
        left, right = self.left, self.right
        is_number = isinstance(right, Sum) and not right.terms
        if is_number and (label := left.known_labels().get(right.value(()))) is not None:
            return f"{left} {self.relation} {label}"
        return f"{_side(left)} {self.relation} {_side(right)}"


@dataclass(frozen=True, eq=False, repr=False)
class _Connective(Condition):
    parts: tuple[Condition, ...]

    @classmethod
    def flatten(cls, operand: object) -> tuple[Condition, ...]:
        return operand.parts if isinstance(operand, cls) else (condition(operand),)

    def as_operand(self) -> str:
        return f"({self})"

    def __str__(self) -> str:
        if not self.parts:
            return "true" if self.value(()) else "false"
        return f" {self.kind} ".join(
            part.as_operand() if isinstance(part, _Connective) else str(part) for part in self.parts
        )


class And(_Connective, kind="and"):
    def value(self, values: Assignment) -> bool:
        return all(part.value(values) for part in self.parts)


class Or(_Connective, kind="or"):
    def value(self, values: Assignment) -> bool:
        return any(part.value(values) for part in self.parts)


@dataclass(frozen=True, eq=False, repr=False)
class Not(Condition, kind="not"):
    operand: Condition

    def value(self, values: Assignment) -> bool:
        return not self.operand.value(values)

    def as_operand(self) -> str:
        return f"({self})"

    def __str__(self) -> str:
        return f"not {self.operand.as_operand()}"


def reach(expression: Expression, box: Box) -> Range:
    """Like `bounds`, but exact once every variable is down to one value."""
    ranges = {x.index: box(x) for x in expression.variables}
    if any(low != high for low, high in ranges.values()):
        return expression.bounds(box)
    value = int(expression.value({index: low for index, (low, _) in ranges.items()}))
    return value, value


def declared(variable: Variable) -> Range:
    """Its least and greatest value as declared. This is the `Box` in which every search starts."""
    return variable.domain.min, variable.domain.max


def expression(operand: object) -> Expression:
    """The operand itself, or a constant if it is a plain integer."""
    return operand if isinstance(operand, Expression) else Sum((), (), integer(operand))


@runtime_checkable
class Defined(Protocol):
    """Something that is no expression but stands for a condition, as a user's propagator does."""

    def as_condition(self) -> Condition: ...


def condition(operand: object) -> Condition:
    """The operand as a condition, or an error that says what to write in its place."""
    if isinstance(operand, type):
        raise ModelError(f"{operand.__name__} is a class. Call it: {operand.__name__}(x, y).")
    if isinstance(operand, Condition):
        return operand
    if isinstance(operand, Defined):
        return operand.as_condition()
    if isinstance(operand, bool):
        raise ModelError(
            f"This is a bare {operand}, not a constraint: Python has already worked it out, "
            "because no variable is in it. Compare a variable, as in x == 3, or use an `if`."
        )
    raise ModelError(
        f"{operand!r} is not a condition. Write a comparison, such as x >= 1, and put each "
        "comparison in brackets when joining them: (x == 1) | (y == 2)."
    )


def _divisor(operand: Operand) -> Expression:
    divisor = expression(operand)
    low, high = divisor.bounds(declared)
    if low <= 0 <= high:
        raise ModelError(
            f"The divisor {divisor} must be always positive or always negative, "
            f"but it runs from {low} to {high}. Narrow its domain."
        )
    return divisor


def _side(side: Expression) -> str:
    return side.as_operand() if isinstance(side, Condition) else str(side)
