"""A run's binary network, worked out again from the definitions of its constraints."""

from functools import cache, lru_cache
from itertools import combinations, product

from cpviz.model.analysis import network
from cpviz.trace.records import events, work


@lru_cache(1)
def _network(oracle, together):
    return BinaryNetwork(oracle.model, together)


def network_of(scene):
    return _network(scene.oracle, scene.trace.header.options["same_pair"] == "together")


class BinaryNetwork:
    def __init__(self, model, together):
        self.variables = range(len(model.variables))
        self.parts = network.all_parts(model)
        self.links = network.links(model, together)
        self.arcs = range(2 * len(self.links))
        self.allows = cache(self._allows)
        self.holds = cache(self._holds)

    def ends(self, arc):
        x, y, _ = self.links[arc // 2]
        return (y, x) if arc % 2 else (x, y)

    def between(self, x, y):
        return [arc for arc in self.arcs if self.ends(arc) == (x, y)]

    def neighbours(self, x):
        return {y for one, y in map(self.ends, self.arcs) if one == x}

    def causes(self, arc):
        return {part.cause for part in self.links[arc // 2].parts}

    def _holds(self, arc, a, b):
        values = dict(zip(self.ends(arc), (a, b), strict=True))
        return all(part.condition.value(values) for part in self.links[arc // 2].parts)

    def _allows(self, x, a, y, b):
        return all(self.holds(arc, a, b) for arc in self.between(x, y))

    def supports(self, arc, a, among):
        return [b for b in among if self.holds(arc, a, b)]

    def is_consistent(self, values):
        return all(self.allows(*one, *other) for one, other in combinations(values, 2))

    def extends(self, values, variables, domains):
        if not variables:
            return True
        y, *rest = variables
        fitting = (b for b in domains[y] if all(self.allows(x, a, y, b) for x, a in values))
        return any(self.extends([*values, (y, b)], rest, domains) for b in fitting)

    def closure(self, domains):
        """The largest arc consistent domains within these, as sets."""
        domains = [set(domain) for domain in domains]
        while True:
            size = sum(map(len, domains))
            for arc in self.arcs:
                x, y = self.ends(arc)
                domains[x] = {
                    a for a in domains[x] if any(self.holds(arc, a, b) for b in domains[y])
                }
            if size == sum(map(len, domains)):
                return domains


class Pairs:
    """For path consistency: the pairs that the constraints allow, less those removed by now."""

    def __init__(self, scene, until):
        self._network, self._domains = network_of(scene), scene.before
        units = (each.work for each in scene.trace.events.within(0, until + 1, events.WorkDone))
        self.removed = {
            frozenset((unit.first, unit.second))
            for unit in units
            if isinstance(unit, work.PairRemoved)
        }

    def has(self, one, other):
        return self._network.allows(*one, *other) and frozenset((one, other)) not in self.removed

    def of(self, x, y):
        pairs = product(((x, a) for a in self._domains[x]), [(y, b) for b in self._domains[y]])
        return [pair for pair in pairs if self.has(*pair)]

    def extends(self, one, other, z):
        return any(self.has(one, (z, c)) and self.has(other, (z, c)) for c in self._domains[z])
