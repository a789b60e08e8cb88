"""Which kinds of consistency a small network has, each tested straight from its definition."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from math import prod

from cpviz.diagnose.consistency.encodings import encoding_properties
from cpviz.errors import InputError
from cpviz.model.analysis import network
from cpviz.model.domain import Domain
from cpviz.model.hints.pictures import AtMostOne
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.words import listing

# The most pairs of a partial assignment and a subset of it that the report will look at.
MAX_WORK = 2 * 10**6
Scope = tuple[int, ...]


def consistency_report(model: Model, domains: Sequence[Domain] | None = None) -> list[Json]:
    """Each property with whether it holds, and a witness if not."""
    domains = [x.domain for x in model.variables] if domains is None else domains
    encodings = (p for p in model.pictures if isinstance(p, AtMostOne))
    found = [pair for inputs in encodings for pair in encoding_properties(model, inputs.variables)]
    if prod(1 + 2 * domain.size for domain in domains) <= MAX_WORK:
        found += _Network(model, domains).properties()
    elif not found:
        raise InputError(
            "This network is too large for the report, which tries every partial assignment. "
            "Six variables of five values, or thirteen of one, are within its limit."
        )
    return [{"property": name, "holds": not why, "witness": why or None} for name, why in found]


def sentence(entry: Json) -> str:
    answer = "yes" if entry["holds"] else f"no. {entry['witness']}"
    return f"{entry['property']}: {answer}"


class _Network:
    """Tests by brute force. Each test gives a witness in words, or "" if the property holds."""

    def __init__(self, model: Model, domains: Sequence[Domain]) -> None:
        self._model, self._domains, self._parts = model, domains, network.all_parts(model)
        # Many properties ask the same questions.
        self._consistent = cache(self._find_consistent)
        self._inextensible = cache(self._find_inextensible)

    def properties(self) -> Iterator[tuple[str, str]]:
        """Each property's name, with the witness against it."""
        count = len(self._domains)
        node = self._breaks_unary()
        arc = self._unsupported(tested=lambda d: d, supports=lambda d: d)
        bounds = self._unsupported(
            tested=lambda d: (d.min, d.max), supports=lambda d: range(d.min, d.max + 1)
        )
        yield "node consistent", node
        yield "arc consistent", arc
        yield "bounds consistent", bounds
        # A path may end where it began, so this implies arc consistency. 3-consistency does not.
        weaker = node or arc or self._inextensible(1, 1)
        yield "path consistent", weaker or self._inextensible(2, 1)
        first_witness = ""
        for k in range(1, max(count, 3) + 1):
            witness = node if k == 1 else self._inextensible(k - 1, 1)
            first_witness = first_witness or witness
            yield f"{k}-consistent", witness
            yield f"strongly {k}-consistent", first_witness
        for i in range(1, count):
            for j in range(2, count - i + 1):
                yield f"({i}, {j})-consistent", self._inextensible(i, j)

    def _breaks_unary(self) -> str:
        for index, domain in enumerate(self._domains):
            for value in domain:
                if (value,) not in self._consistent((index,)):
                    assignment = self._text((index,), (value,))
                    return f"{assignment} breaks a constraint on that variable alone."
        return ""

    def _unsupported(
        self, tested: Callable[[Domain], Iterable[int]], supports: Callable[[Domain], Iterable[int]]
    ) -> str:
        """One of the `tested` values that some constraint allows with none of the `supports`."""
        for constraint in self._model.constraints:
            scope = [x.index for x in constraint.condition.variables]
            if prod(self._domains[i].max - self._domains[i].min + 1 for i in scope) > MAX_WORK:
                raise InputError(f"“{constraint.name}” spans too many values for the report.")
            rows = product(*(supports(self._domains[index]) for index in scope))
            allowed = [
                row
                for row in rows
                if constraint.condition.value(dict(zip(scope, row, strict=True)))
            ]
            if len(scope) < 2:
                continue
            for place, index in enumerate(scope):
                unsupported = set(tested(self._domains[index])) - {row[place] for row in allowed}
                if unsupported:
                    assignment = self._text((index,), (min(unsupported),))
                    return f"{assignment} has no support in “{constraint.name}”."
        return ""

    def _find_inextensible(self, given: int, more: int) -> str:
        """An assignment to `given` variables that breaks nothing, and does not extend to `more`."""
        for scope in combinations(range(len(self._domains)), given + more):
            for places in combinations(range(len(scope)), given):
                part = tuple(scope[p] for p in places)
                extensible = {tuple(row[p] for p in places) for row in self._consistent(scope)}
                for row in self._consistent(part):
                    if row not in extensible:
                        rest = (self._model.variables[i].name for i in scope if i not in part)
                        return f"{self._text(part, row)} cannot be extended to {listing(rest)}."
        return ""

    def _find_consistent(self, scope: Scope) -> dict[tuple[int, ...], None]:
        """The assignments to `scope` that break no constraint within it, as an ordered set."""
        if not scope:
            return {(): None}
        earlier, last = scope[:-1], scope[-1]
        # The assignments to the earlier variables have passed all other conditions already.
        conditions = []
        for part in self._parts:
            variables = {x.index for x in part.condition.variables}
            if last in variables and variables <= set(scope):
                conditions.append(part.condition)
        rows = ((*row, value) for row in self._consistent(earlier) for value in self._domains[last])
        return {
            row: None
            for row in rows
            if all(c.value(dict(zip(scope, row, strict=True))) for c in conditions)
        }

    def _text(self, scope: Scope, row: tuple[int, ...]) -> str:
        xs = (self._model.variables[index] for index in scope)
        return ", ".join(f"{x.name} = {x.label(value)}" for x, value in zip(xs, row, strict=True))
