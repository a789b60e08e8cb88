"""Propagators that users write. They work as ours do, and also give their definition."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import partial
from operator import index
from typing import NoReturn

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.signals import Failure
from cpviz.engine.state.reversible import ReversibleInt
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Offset
from cpviz.errors import ModelError
from cpviz.model.constraints.general import Propagated, given_labels
from cpviz.model.expressions import Condition, Expression
from cpviz.model.labels.numbering import LabelList
from cpviz.model.labels.values import label_number, label_value
from cpviz.trace.records.notes import Remark
from cpviz.words import listing

CLAIMS = (Strength.DOMAIN, Strength.BOUNDS, Strength.SOUND)
_RESERVED = ("solver", "number", "cause", "is_queued", "scope", "active")


class Propagator(BasePropagator):
    """A constraint of your own. Write `holds`, `subscribe` and `propagate`, then `m.add` it.

    `holds` defines the constraint, `subscribe` says which changes wake the propagator, and
    `propagate` removes values. `cp.check(model)` tests the last two against the first.

    Keep the model's variables in attributes, alone or in lists, tuples and dictionaries. Each run
    works on a copy of the object, in which they are the solver's variables. The solver needs the
    names `solver`, `number`, `cause`, `is_queued`, `scope` and `active` for itself.

    Attributes:
        strength: What you claim to remove, which `cp.check` holds you to. "domain": every value
            that is in no solution of the constraint. "bounds": a least or greatest value with no
            support between the others' bounds. "sound", the default: no claim.
        idempotent: True if one call of `propagate` leaves nothing for a second to do, so that its
            own changes need not wake it. False by default.

    Example:
        class Before(cp.Propagator):
            strength = "bounds"

            def __init__(self, x, gap, y):
                self.x, self.gap, self.y = x, gap, y

            def holds(self, value):
                return value(self.x) + self.gap <= value(self.y)

            def subscribe(self):
                self.x.when_bounds_change(self)
                self.y.when_bounds_change(self)

            def propagate(self):
                self.y.remove_below(self.x.min + self.gap)
                self.x.remove_above(self.y.max - self.gap)

        m = cp.Model()
        x, y = m.int_vars("x", 2, range(6))
        m.add(Before(x, 2, y))
    """

    def holds(self, value: Callable[[Expression], int]) -> bool:
        """The definition of the constraint. You must write it.

        Methods that do not propagate, such as `bt` and `fc`, call this in place of `propagate`, and
        `cp.check` judges `propagate` by it. It must depend on the values alone.

        Args:
            value: Gives the value of each variable or expression that the object keeps.

        Returns:
            Whether the constraint holds for these values.

        Example:
            def holds(self, value):
                return value(self.x) + self.gap <= value(self.y)
        """
        raise NotImplementedError

    def subscribe(self) -> None:
        """Say which changes wake this propagator. You must write it.

        It is called once in each run, before the search. On a variable, `when_fixed(self)` waits
        until one value is left, `when_bounds_change(self)` for a new `min` or `max`, and
        `when_domain_changes(self)` for any removal. This is also the place to call `reversible`.

        Example:
            def subscribe(self):
                self.x.when_bounds_change(self)
                self.y.when_bounds_change(self)
        """
        raise NotImplementedError

    def propagate(self) -> None:
        """Remove values that are in no solution of the constraint. You must write it.

        It is called at the root, and again after changes that it has subscribed to. It must never
        remove a value of a solution, and must fail once all its variables are fixed to values for
        which `holds` is false.

        Read a variable with `min`, `max`, `size`, `is_fixed`, `v in x` and `for v in x`. Change it
        with `remove(v)`, `fix(v)`, `remove_below(v)` and `remove_above(v)`; the last two keep `v`
        itself. A change that empties a domain fails the node, and leaves this method at once.

        Example:
            def propagate(self):
                self.y.remove_below(self.x.min + self.gap)
                self.x.remove_above(self.y.max - self.gap)
        """
        raise NotImplementedError

    def entail(self) -> None:
        """Say, in `propagate`, that the constraint holds for all the values that are left.

        The propagator is then not called again until the search backtracks past this node. That
        only saves time; but if the claim is wrong, so may the solutions be.

        Example:
            if self.x.max + self.gap <= self.y.min:
                self.entail()
        """
        super().entail()

    def reversible(self, value: int) -> ReversibleInt:
        """Make an integer that a backtrack restores. Call this in `subscribe`.

        A plain attribute keeps its value on a backtrack, and is then out of date.

        Args:
            value: Its value at the start.

        Returns:
            An object to read with `.value`, and to write with `.set(n)`.

        Example:
            def subscribe(self):
                self.x.when_bounds_change(self)
                self.seen = self.reversible(self.x.min - 1)

            def propagate(self):
                if self.x.min > self.seen.value:
                    self.y.remove_below(self.x.min + self.gap)
                    self.seen.set(self.x.min)
        """
        return super().reversible(value)

    def fail(self) -> NoReturn:
        """Say, in `propagate`, that no solution is left. The node fails, and this does not return.

        Example:
            if self.x.min + self.gap > self.y.max:
                self.fail()
        """
        raise Failure

    def note(self, text: str, *numbers: int) -> None:
        """Give, in `propagate`, the reason for the next change or failure. Its caption shows it.

        Args:
            text: The reason, in words.
            numbers: Shown after the text, with spaces between them.

        Example:
            if self.y.min < self.x.min + self.gap:
                self.note("the first cannot start before", self.x.min)
                self.y.remove_below(self.x.min + self.gap)
        """
        words = " ".join(map(str, [text, *numbers]))
        self.solver.record_note(Remark(self.solver.recorder.string(words)), self.cause)

    def as_condition(self) -> Condition:
        """Called by `Model.add`: check the class, and give the constraint that it stands for."""
        kind = type(self)
        for method in ("holds", "subscribe", "propagate"):
            if getattr(kind, method) is getattr(Propagator, method):
                raise ModelError(f"{kind.__name__} needs a method {method}().")
        if self.strength not in CLAIMS:
            claims = listing((f'"{claim}"' for claim in CLAIMS), "or")
            raise ModelError(f"The strength of {kind.__name__} is {claims}, not {self.strength!r}.")
        hidden = [name for name in vars(self) if callable(getattr(Propagator, name, None))]
        if taken := [name for name in _RESERVED if hasattr(self, name)] + hidden:
            raise ModelError(f"The solver needs self.{taken[0]} of {kind.__name__}. Rename yours.")
        items = _operands(self)
        definition = given_labels(partial(_holds, self, items), items)
        return Propagated(kind.__name__, items, definition, self)


def _operands(holder: object) -> tuple[Expression, ...]:
    def inside(content: object) -> Iterator[Expression]:
        if isinstance(content, Expression):
            yield content
        elif isinstance(content, list | tuple | dict):
            items = content.values() if isinstance(content, dict) else content
            for item in items:
                yield from inside(item)

    return tuple(dict.fromkeys(inside(vars(holder))))


def _holds(own: Propagator, items: tuple[Expression, ...], *values: int) -> bool:
    return own.holds(dict(zip(items, values, strict=True)).__getitem__)


class _Guarded(Offset):
    """Refuses a float or the like at the line that gives it, before it can spoil a domain."""

    __slots__ = ()

    def remove(self, value: int) -> None:
        self.x.remove(index(value))

    def fix(self, value: int) -> None:
        self.x.fix(index(value))

    def remove_below(self, value: int) -> None:
        self.x.remove_below(index(value))

    def remove_above(self, value: int) -> None:
        self.x.remove_above(index(value))


class _Labelled(Offset):
    """A variable with labels: its values also equal their text, and it takes either."""

    __slots__ = ("_lists",)

    def __init__(self, x: IntVar, lists: tuple[LabelList, ...]) -> None:
        super().__init__(x, 0)
        self._lists = lists

    @property
    def min(self) -> int:
        return label_value(self._lists, self.x.min)

    @property
    def max(self) -> int:
        return label_value(self._lists, self.x.max)

    def __contains__(self, value: int | str) -> bool:
        return label_number(self._lists, value) in self.x

    def __iter__(self) -> Iterator[int]:
        return (label_value(self._lists, value) for value in self.x)

    def remove(self, value: int | str) -> None:
        self.x.remove(label_number(self._lists, value))

    def fix(self, value: int | str) -> None:
        self.x.fix(label_number(self._lists, value))

    def remove_below(self, value: int | str) -> None:
        self.x.remove_below(label_number(self._lists, value))

    def remove_above(self, value: int | str) -> None:
        self.x.remove_above(label_number(self._lists, value))


class _Absent(BasePropagator):
    """Stands in for code that a reopened trace does not hold."""

    def __init__(self, constraint: Propagated) -> None:
        self._constraint = constraint

    def subscribe(self) -> None:
        """It is only ever called at the root."""

    def propagate(self) -> None:
        self._constraint.value(())


@enforces(Propagated)
def _enforce(builder: Builder, constraint: Propagated) -> None:
    own, terms = constraint.propagator, [builder.term(item) for item in constraint.items]
    if not isinstance(own, Propagator):
        builder.post(_Absent(constraint), constraint)
        return
    # `deepcopy` puts these in place of the model's variables, as if it had copied them already.
    copies: dict[int, IntVar] = {
        id(item): _Labelled(term, lists) if (lists := item.label_lists()) else _Guarded(term, 0)
        for item, term in zip(_operands(own), terms, strict=True)
    }
    builder.post(deepcopy(own, copies), constraint)
