"""Propagators that users write. They work as ours do, and also give their definition."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import partial
from operator import index
from typing import NoReturn

from cpviz.engine import propagator
from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import Strength
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Offset
from cpviz.errors import ModelError
from cpviz.model.constraints.general import Propagated, given_labels
from cpviz.model.expressions import Condition, Expression
from cpviz.model.labels.numbering import LabelList
from cpviz.model.labels.values import label_number, label_value
from cpviz.trace import rules
from cpviz.words import listing

CLAIMS = (Strength.DOMAIN, Strength.BOUNDS, Strength.SOUND)
_RESERVED = ("solver", "number", "cause", "is_queued", "scope", "active")


class Propagator(propagator.BasePropagator):
    """A constraint of your own. Write `holds`, `subscribe` and `propagate`, then `m.add` it.

    Keep the model's variables in attributes, alone or in lists, tuples and dictionaries. Each run
    works on a copy of the object, in which they are the solver's variables.
    """

    def holds(self, value: Callable[[Expression], int]) -> bool:
        """The definition: whether the constraint holds when each `x` is `value(x)`."""
        raise NotImplementedError

    def fail(self) -> NoReturn:
        """No solution is left."""
        raise Failure

    def note(self, text: str, *numbers: int) -> None:
        """Give the reason for the next change or failure. Captions show it."""
        words = " ".join(map(str, [text, *numbers]))
        super().note(rules.REMARK, self.solver.recorder.string(words))

    def as_condition(self) -> Condition:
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
            for item in content.values() if isinstance(content, dict) else content:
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


class _Absent(propagator.BasePropagator):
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
    # What `deepcopy` finds here, it takes for the copy.
    copies: dict[int, IntVar] = {
        id(item): _Labelled(term, lists) if (lists := item.label_lists()) else _Guarded(term, 0)
        for item, term in zip(_operands(own), terms, strict=True)
    }
    builder.post(deepcopy(own, copies), constraint)
