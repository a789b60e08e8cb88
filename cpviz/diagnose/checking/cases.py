"""Makes small cases at random, and shrinks one that shows a fault."""

from collections.abc import Iterable, Iterator
from math import prod
from random import Random

from cpviz.diagnose.checking.trial import Case, Domains, Fault, Judge, Move
from cpviz.diagnose.common.facts import Fact
from cpviz.model.constraints.general import Propagated
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable, declared
from cpviz.trace import codes

_MOST_VALUES, _MOST_TUPLES, _MOST_MOVES = 5, 300, 14
_TRIES_FOR_A_SOLUTION = 60


def random_cases(constraint: Propagated, judge: Judge, random: Random) -> Iterator[Case]:
    """Without end. Each has small domains around one tuple, which is often a solution."""
    declared_domains = [
        item.domain if isinstance(item, Variable) else Domain.between(*item.bounds(declared))
        for item in constraint.items
    ]
    while True:
        # Most faults show near a solution, and few tuples may be one.
        rows = (
            [_any_value(declared_domain, random) for declared_domain in declared_domains]
            for _ in range(_TRIES_FOR_A_SOLUTION)
        )
        centre = next(rows)
        if random.random() < 0.7:
            centre = next((row for row in rows if judge.holds(*row)), centre)
        domains = [
            _around(value, declared_domain, random)
            for value, declared_domain in zip(centre, declared_domains, strict=True)
        ]
        while prod(map(len, domains)) > _MOST_TUPLES:
            x = random.randrange(len(domains))
            domains[x] = (centre[x],)
        yield Case(tuple(domains), tuple(_moves(tuple(domains), random)))


def _any_value(declared_domain: Domain, random: Random) -> int:
    """Often one of the few nearest to 0 or to an end, where the variables can meet."""
    if declared_domain.size > 12 and random.random() < 0.7:
        low = declared_domain.at_least(-4) or declared_domain
        return low[random.randrange(min(low.size, 9))]
    return declared_domain[random.randrange(declared_domain.size)]


def _around(value: int, declared_domain: Domain, random: Random) -> tuple[int, ...]:
    """A small domain: `value`, some values near it, and sometimes one from anywhere."""
    reach, others = random.choice([1, 2, 4]), random.randrange(_MOST_VALUES)
    near = list(declared_domain.at_least(value - reach).at_most(value + reach))
    anywhere = _any_value(declared_domain, random)
    values = {value, anywhere} if random.random() < 0.2 else {value}
    values.update(random.sample(near, min(others, len(near))))
    return tuple(sorted(values))


def _moves(domains: Domains, random: Random) -> Iterator[Move]:
    if not domains:
        return
    for _ in range(_MOST_MOVES):
        x = random.randrange(len(domains))
        kind = random.choice([codes.FIX, *codes.NARROWINGS])
        yield None if random.random() < 0.3 else Fact(kind, x, random.choice(domains[x]))


def shrunk(fault: Fault, judge: Judge) -> Fault:
    """A case with the same kind of fault, from which no move or value can be dropped."""
    while True:
        found = (judge.faults(case).get(fault.kind) for case in _smaller(fault.case))
        better = (f for f in found if f and f.case.size < fault.case.size)
        if (smaller := next(better, None)) is None:
            return fault
        fault = smaller


def _smaller(case: Case) -> Iterator[Case]:
    """The case with one or two moves less, or with one value less."""
    domains, moves = case

    def with_domain(x: int, values: Iterable[int]) -> Domains:
        return (*domains[:x], tuple(values), *domains[x + 1 :])

    for length in (2, 1):
        for place in range(len(moves)):
            yield Case(domains, moves[:place] + moves[place + length :])
    for place, move in enumerate(moves):
        # A decision can become a part of the domains.
        if move is None:
            continue
        if left := move.narrow(Domain.of(domains[move.variable])):
            yield Case(with_domain(move.variable, left), moves[:place] + moves[place + 1 :])
    for x, values in enumerate(domains):
        if len(values) > 1:
            for value in reversed(values):
                yield Case(with_domain(x, (v for v in values if v != value)), moves)
