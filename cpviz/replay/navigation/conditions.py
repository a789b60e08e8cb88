"""Parses a breakpoint into a test that runs on the columns of a whole chunk."""

from collections.abc import Callable
from functools import reduce
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.errors import InputError
from cpviz.model.analysis.titles import Titles
from cpviz.model.expressions import Variable
from cpviz.model.labels.numerals import has_numerals
from cpviz.model.text.reading import Reader
from cpviz.replay.navigation.tracks import Tracks
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Selector, any_of, matching
from cpviz.trace.header import Header
from cpviz.trace.records import events
from cpviz.words import listing

# As in `Tracks`, the first row is for the state before the chunk.
Truths = NDArray[np.bool_]
Test = Callable[[Tracks], Truths]

MAX_LENGTH, MAX_NESTING, MAX_TERMS = 2000, 30, 8
_EVENTS: dict[str, Selector] = {
    "failure": any_of(events.Fail),
    "solution": matching(events.SolutionFound, repeated=False),
    "backjump": any_of(events.Backjump),
    "restart": lambda chunk: (
        chunk.is_a(events.Iteration) & ~chunk.matches(events.Iteration, number=1)
    ),
}


class Span(NamedTuple):
    """The least and greatest value that a term can still take."""

    low: Ints
    high: Ints
    # False where a variable in it has no value.
    exists: Truths


Term = Callable[[Tracks], Span]

_SURELY: dict[str, Callable[[Span, Span], Truths]] = {
    "=": lambda a, b: (a.low == b.high) & (a.high == b.low),
    "≠": lambda a, b: (a.high < b.low) | (a.low > b.high),
    "<": lambda a, b: a.high < b.low,
    "≤": lambda a, b: a.high <= b.low,
    ">": lambda a, b: a.low > b.high,
    "≥": lambda a, b: a.low >= b.high,
}


class Parser:
    """Recursive descent, from `or` down to single terms. The result is `test`."""

    def __init__(self, text: str, header: Header) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"A breakpoint holds at most {MAX_LENGTH:,} characters.")
        self._header, self._titles = header, Titles(header.model)
        self._reader = Reader(
            text, header.variables, [*map(self._titles.variable, header.variables)]
        )
        self._nesting = 0
        self._labels = {label: v for x in header.variables for v, label in x.labels.items()}
        # The variables whose values the comparison being read counts with. None is a number.
        self._counted: list[Variable | None] = []
        # Whether it names something that happens, and not only how things stand.
        self.is_about_events = False
        self.test = self._either()
        if not self._reader.is_done:
            raise self._reader.error("“and”, “or” or the end")

    def _either(self) -> Test:
        return self._joined("or", self._both, np.logical_or)

    def _both(self) -> Test:
        return self._joined("and", self._factor, np.logical_and)

    def _joined(self, word: str, part: Callable[[], Test], join: np.ufunc) -> Test:
        parts = [part()]
        while self._reader.take(word):
            parts.append(part())
        return lambda tracks: reduce(join, (test(tracks) for test in parts))

    def _factor(self) -> Test:
        reader = self._reader
        if test := self._happening():
            self.is_about_events = True
            return test
        if not (opening := reader.take("not", "(")):
            return self._comparison()
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise InputError(f"A breakpoint may be nested {MAX_NESTING} deep at most.")
        inner = self._factor() if opening == "not" else self._either()
        self._nesting -= 1
        if opening == "not":
            return lambda tracks: ~inner(tracks)
        reader.expect(")")
        return inner

    def _happening(self) -> Test | None:
        reader, start = self._reader, self._reader.place
        constraints: dict[str, list[int]] = {}
        for constraint in self._header.model.constraints:
            for name in {constraint.name, self._titles.constraint(constraint)}:
                constraints.setdefault(name, []).append(constraint.index)
        if (causes := reader.name(constraints)) and (
            verb := reader.take("runs", "prunes", "fails")
        ):
            return _at(self._of_constraint(causes, verb))
        reader.place = start
        x = reader.name(reader.variables)
        if x is not None and (verb := reader.take("changes", "is fixed", "loses")):
            return self._of_variable(x, verb)
        reader.place = start
        if (word := reader.take(*_EVENTS)) and not (x is not None and reader.relation()):
            return _at(_EVENTS[word])
        reader.place = start
        return None

    def _of_constraint(self, causes: list[int], verb: str) -> Selector:
        own = [n for n, p in enumerate(self._header.propagators) if p.cause in causes]
        if verb == "prunes":
            return matching(events.ChangeEvent, cause=causes)
        if verb == "runs" and own:
            return matching(events.PropagatorCall, propagator=own)
        return matching(events.Fail if verb == "fails" else events.Check, cause=causes)

    def _of_variable(self, x: Variable, verb: str) -> Test:
        changes = _at(matching(events.ChangeEvent, variable=x.index))
        if verb == "changes":
            return changes
        if verb == "is fixed":
            return lambda tracks: changes(tracks) & (tracks.of(x.index, _SIZE) == 1)
        has = _has(x, self._reader.value(x))
        return lambda tracks: changes(tracks) & ~has(tracks) & np.roll(has(tracks), 1)

    def _comparison(self) -> Test:
        if test := self._about_a_value():
            return test
        self._counted = []
        left, sign = self._sum(), self._reader.relation()
        if not sign:
            raise self._reader.error("a sign such as == or <, or “changes”, “is fixed” or “loses”")
        right, surely = self._sum(), _SURELY[sign]
        numerals = [x for x in self._counted if x is not None and has_numerals(x.labels.items())]
        if numerals and any(x is None or not x.labels for x in self._counted):
            labels = listing(numerals[0].labels.values(), most=8)
            raise InputError(
                f"{labels} are labels of {numerals[0]}, not numbers. Compare it with one of them."
            )

        def test_both(tracks: Tracks) -> Truths:
            a, b = left(tracks), right(tracks)
            return surely(a, b) & a.exists & b.exists

        return test_both

    def _about_a_value(self) -> Test | None:
        """`3 in x`, `x != 3` and `x < Wed`: these look at more than bounds, or name a label."""
        reader, start = self._reader, self._reader.place
        is_value = reader.name(self._labels) is not None or reader.number() is not None
        if is_value and (word := reader.take("in", "not in")):
            # What the value means depends on the variable, which comes after it.
            owner, end = reader.variable(), reader.place
            reader.place = start
            has = _has(owner, self._value(owner))
            reader.place = end
            return has if word == "in" else lambda tracks: ~has(tracks)
        reader.place = start
        x = reader.name(reader.variables)
        if x is not None and (sign := reader.relation()):
            wanted = self._label(x)
            if wanted is None and sign in "=≠" and not has_numerals(x.labels.items()):
                wanted = reader.number()
            if wanted is not None and not reader.take("+", "-"):
                return _against_value(x, sign, wanted)
        reader.place = start
        return None

    def _label(self, x: Variable) -> int | None:
        """One of its own, or of another variable if it has labels at all."""
        own = {label: value for value, label in x.labels.items()}
        return self._reader.name(self._labels | own) if own else None

    def _value(self, x: Variable) -> int:
        label = self._label(x)
        return self._reader.value(x) if label is None else label

    def _sum(self) -> Term:
        terms = [("+", self._term())]
        while sign := self._reader.take("+", "-"):
            terms.append((sign, self._term()))
        if len(terms) > MAX_TERMS:
            # So that no sum can overflow.
            raise InputError(f"A sum in a breakpoint holds at most {MAX_TERMS} terms.")

        def total(tracks: Tracks) -> Span:
            spans = [(sign, term(tracks)) for sign, term in terms]
            lows, highs, exist = zip(
                *(s if sign == "+" else Span(-s.high, -s.low, s.exists) for sign, s in spans),
                strict=True,
            )
            return Span(np.sum(lows, axis=0), np.sum(highs, axis=0), np.all(exist, axis=0))

        return total

    def _term(self) -> Term:
        reader = self._reader
        if (x := reader.name(reader.variables)) is not None:
            self._counted.append(x)
            return _measured(x, "min", "max")
        if (number := reader.number()) is not None:
            self._counted.append(None)
            return lambda tracks: _exactly(np.full(len(tracks.chunk) + 1, number))
        if reader.take("depth"):
            return lambda tracks: _exactly(tracks.depth)
        if not (measure := reader.take("size", "min", "max")):
            raise reader.error("a variable, a constraint, a number or “depth”")
        reader.expect("(")
        x = reader.variable()
        reader.expect(")")
        self._counted.append(None if measure == "size" else x)
        return _measured(x, measure, measure)


_SIZE = attrgetter("size")


def _at(select: Callable[[Chunk], Truths]) -> Test:
    return lambda tracks: np.append(False, select(tracks.chunk))


def _has(x: Variable, value: int) -> Test:
    return lambda tracks: tracks.of(x.index, lambda domain: value in domain) > 0


def _against_value(x: Variable, sign: str, value: int) -> Test:
    has, term = _has(x, value), _measured(x, "min", "max")

    def test(tracks: Tracks) -> Truths:
        if sign == "=":
            is_fixed: Truths = tracks.of(x.index, _SIZE) == 1
            return has(tracks) & is_fixed
        span = term(tracks)
        if sign == "≠":
            return ~has(tracks) & span.exists
        return _SURELY[sign](span, _exactly(np.full(len(span.low), value))) & span.exists

    return test


def _exactly(numbers: Ints) -> Span:
    return Span(numbers, numbers, np.ones(len(numbers), bool))


def _measured(x: Variable, low: str, high: str) -> Term:
    def term(tracks: Tracks) -> Span:
        ends = tracks.of(x.index, attrgetter(low)), tracks.of(x.index, attrgetter(high))
        # An empty domain still has a size.
        return Span(*ends, tracks.of(x.index, _SIZE) >= (0 if low == "size" else 1))

    return term
