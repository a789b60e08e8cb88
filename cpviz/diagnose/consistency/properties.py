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

# Of assignments to a part of the variables, each counted once for every part of that part.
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
    return f"{entry['property']}: " + ("yes" if entry["holds"] else f"no. {entry['witness']}")


class _Network:
    def __init__(self, model: Model, domains: Sequence[Domain]) -> None:
        self._model, self._domains, self._parts = model, domains, network.all_parts(model)
        self._consistent = cache(self._assignments)
        self._witness = cache(self._inextensible)

    def properties(self) -> Iterator[tuple[str, str]]:
        """With each name, the witness against it. That is empty if it holds."""
        count = len(self._domains)
        node, arc = self._witness(0, 1, True), self._unsupported(lambda d: d, lambda d: d)
        yield "node consistent", node
        yield "arc consistent", arc
        yield (
            "bounds consistent",
            self._unsupported(lambda d: (d.min, d.max), lambda d: range(d.min, d.max + 1)),
        )
        # A path may end where it began, so this takes in arcs: 3-consistency alone does not.
        weaker = node or arc or self._witness(1, 1)
        yield "path consistent", weaker or self._witness(2, 1)
        strong = ""
        for k in range(1, max(count, 3) + 1):
            own = self._witness(k - 1, 1, k == 1)
            strong = strong or own
            yield f"{k}-consistent", own
            yield f"strongly {k}-consistent", strong
        for i in range(1, count):
            for j in range(2, count - i + 1):
                yield f"({i}, {j})-consistent", self._witness(i, j)

    def _unsupported(
        self, tested: Callable[[Domain], Iterable[int]], supports: Callable[[Domain], Iterable[int]]
    ) -> str:
        """Each of the user's constraints is taken on its own."""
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
            for place, index in enumerate(scope if len(scope) > 1 else ()):
                for value in sorted(
                    set(tested(self._domains[index])) - {row[place] for row in allowed}
                ):
                    return (
                        f"{self._text((index,), (value,))} has no support in “{constraint.name}”."
                    )
        return ""

    def _inextensible(self, given: int, more: int, is_of_values: bool = False) -> str:
        """An assignment to `given` variables that breaks nothing, and does not extend to `more`."""
        for scope in combinations(range(len(self._domains)), given + more):
            whole = self._consistent(scope)
            if is_of_values:
                for value in (v for v in self._domains[scope[0]] if (v,) not in whole):
                    return (
                        f"{self._text(scope, (value,))} breaks a constraint on that variable alone."
                    )
            for places in combinations(range(len(scope)), given):
                part, reached = (
                    tuple(scope[p] for p in places),
                    {tuple(row[p] for p in places) for row in whole},
                )
                for row in (row for row in self._consistent(part) if row not in reached):
                    rest = listing(self._model.variables[i].name for i in scope if i not in part)
                    return f"{self._text(part, row)} cannot be extended to {rest}."
        return ""

    def _assignments(self, scope: Scope) -> dict[tuple[int, ...], None]:
        """Those that break no constraint within `scope`."""
        if not scope:
            return {(): None}
        scopes = ((c, {x.index for x in c.variables}) for _, c in self._parts)
        new = [c for c, own in scopes if scope[-1] in own and own <= set(scope)]
        rows = (
            (*row, value)
            for row in self._consistent(scope[:-1])
            for value in self._domains[scope[-1]]
        )
        return {
            row: None
            for row in rows
            if all(c.value(dict(zip(scope, row, strict=True))) for c in new)
        }

    def _text(self, scope: Scope, row: tuple[int, ...]) -> str:
        xs = (self._model.variables[index] for index in scope)
        return ", ".join(f"{x.name} = {x.label(value)}" for x, value in zip(xs, row, strict=True))
