"""Which moves there are: change one value, swap two, or turn a stretch of a round trip around."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from cpviz.engine.local.core.landscape import Move
from cpviz.model.constraints.general import AllDifferent
from cpviz.model.constraints.permutations import Circuit
from cpviz.model.expressions import And, Condition, Variable
from cpviz.model.model import Model

MOVES = {
    "auto": "2-opt on a circuit; swaps when optimising under all_different; else changes",
    "change": "give one variable another value",
    "swap": "exchange the values of two variables of an all_different",
    "2-opt": "turn a stretch of a circuit around",
}
# Of a wider domain, a sample is tried: values near the current one, and some from anywhere.
MOST_VALUES = 256

# Given a variable and the values open to it, picks one.
Pick = Callable[[int, Sequence[int]], int]


class Changes:
    """One variable that takes any value by itself."""

    # The condition that no move can break.
    keeps: Condition | None = None

    def __init__(self, variables: Sequence[Variable], random: Random) -> None:
        self.indices = [x.index for x in variables]
        self.domain, self.random = variables[0].domain, random

    def moves_of(self, index: int, values: list[int]) -> Iterator[Move]:
        return (((index, v),) for v in self._tried(values[index]) if v != values[index])

    def moves(self, values: list[int]) -> Iterator[Move]:
        """Every move of the group, each once."""
        return (move for index in self.indices for move in self.moves_of(index, values))

    def random_move(self, index: int, values: list[int]) -> Move:
        """A move of this variable. Empty if there is none."""
        others = [value for value in self._tried(values[index]) if value != values[index]]
        return self.move_to(index, self.random.choice(others), values) if others else ()

    def move_to(self, index: int, value: int, values: list[int]) -> Move:
        return ((index, value),)

    def construct(self, pick: Pick) -> None:
        """Has a value picked for each variable in turn."""
        pick(self.indices[0], self._tried(self.domain.min))

    def _tried(self, near: int) -> list[int]:
        domain = self.domain
        if domain.size <= MOST_VALUES:
            return list(domain)
        powers = range((domain.max - domain.min).bit_length())
        close = (near + way * 2**power for power in powers for way in (1, -1))
        anywhere = (domain[self.random.randrange(domain.size)] for _ in range(16))
        return sorted({domain.min, domain.max, *anywhere, *filter(domain.__contains__, close)})


class Swaps(Changes):
    """Variables that stay all different: whoever has the value wanted gets the old one for it."""

    def moves_of(self, index: int, values: list[int]) -> Iterator[Move]:
        return (self.move_to(index, v, values) for v in self.domain if v != values[index])

    def moves(self, values: list[int]) -> Iterator[Move]:
        return (move for move in super().moves(values) if move[0] <= move[-1])

    def move_to(self, index: int, value: int, values: list[int]) -> Move:
        holders = ((other, values[index]) for other in self.indices if values[other] == value)
        return (index, value), *holders

    def construct(self, pick: Pick) -> None:
        free = list(self.domain)
        for index in self.indices:
            free.remove(pick(index, free))


class TwoOpt(Changes):
    """Successors that stay one round trip: a → b … c → d becomes a → c … b → d."""

    def moves_of(self, index: int, values: list[int]) -> Iterator[Move]:
        """To turn more than half of a trip around is to turn the rest, and go the other way."""
        a, successor = self.indices.index(index), [values[i] for i in self.indices]
        b = c = successor[a]
        turned: list[tuple[int, int]] = []
        for _ in range(len(successor) // 2 if len(successor) > 2 else 0):
            c, before = successor[c], c
            turned.append((self.indices[c], before))
            yield (index, c), (self.indices[b], successor[c]), *turned

    def random_move(self, index: int, values: list[int]) -> Move:
        return self.random.choice([*self.moves_of(index, values)] or [()])

    def construct(self, pick: Pick) -> None:
        here, *unvisited = self.random.sample(range(len(self.indices)), len(self.indices))
        home = here
        while unvisited:
            here = pick(self.indices[here], unvisited)
            unvisited.remove(here)
        pick(self.indices[here], [home])


class Neighbourhood:
    """All moves of a model. Each variable is in one group, which knows how it can move."""

    def __init__(self, model: Model, kind: str, random: Random) -> None:
        self.random = random
        self._group_of: dict[int, Changes] = {}
        for condition, variables in structures(model, kind):
            if not any(x.index in self._group_of for x in variables):
                group = (TwoOpt if isinstance(condition, Circuit) else Swaps)(variables, random)
                group.keeps = condition
                self._group_of |= dict.fromkeys(group.indices, group)
        loose = [x for x in model.variables if x.index not in self._group_of]
        self._group_of |= {x.index: Changes([x], random) for x in loose}
        self._groups = list(dict.fromkeys(self._group_of[x.index] for x in model.search_order))
        self.kept = {id(group.keeps) for group in self._groups if group.keeps is not None}
        self.movable = [x.index for x in model.variables if x.domain.size > 1]
        # Whether `moves` gives all that there are, and no sample.
        self.is_whole = all(x.domain.size <= MOST_VALUES for x in loose)

    def moves(self, values: list[int]) -> Iterator[Move]:
        return (move for group in self._groups for move in group.moves(values))

    def moves_of(self, index: int, values: list[int]) -> Iterator[Move]:
        return self._group_of[index].moves_of(index, values)

    def random_move(self, values: list[int], among: Sequence[int] = ()) -> Move:
        index = self.random.choice(among or self.movable)
        return self._group_of[index].random_move(index, values)

    def construct(self, pick: Pick) -> None:
        for group in self._groups:
            group.construct(pick)


def structures(model: Model, kind: str) -> Iterator[tuple[Condition, list[Variable]]]:
    """The constraints that moves of this kind can keep, each with its variables."""
    parts = [part for c in model.constraints for part in And.flatten(c.condition)]
    keeps_circuits = kind in ("auto", "2-opt")
    keeps_all_different = kind == "swap" or (kind == "auto" and model.objective is not None)
    for part in parts:
        if keeps_circuits and isinstance(part, Circuit) and (xs := _distinct_variables(part)):
            places = range(len(xs))
            legs = ((i, j) for i in places for j in places if j != i or len(xs) == 1)
            if all(j in xs[i].domain for i, j in legs):
                yield part, xs
    for part in parts:
        if (
            keeps_all_different
            and isinstance(part, AllDifferent)
            and (xs := _distinct_variables(part))
        ):
            domain = xs[0].domain
            if len(xs) <= domain.size <= MOST_VALUES and all(x.domain == domain for x in xs):
                yield part, xs


def why_no_moves(model: Model, kind: str) -> str:
    """Why the model has no moves of this kind. Empty if it has."""
    if kind in ("auto", "change") or next(structures(model, kind), None):
        return ""
    if kind == "swap":
        return "the model has no all_different over variables with one and the same domain"
    return "the model has no circuit of variables in which every leg is allowed"


def _distinct_variables(condition: Condition) -> list[Variable]:
    """Its arguments, if they are that. Else empty."""
    arguments = list(condition.children())
    is_plain = all(isinstance(argument, Variable) for argument in arguments)
    is_each_once = len(arguments) == len(condition.variables)
    return list(condition.variables) if is_plain and is_each_once else []
