"""The costs and the moves of a local search, worked out again from their definitions."""

import operator
from functools import cache, lru_cache
from itertools import combinations, pairwise

from cpviz.engine.local.core.neighbourhood import MOST_VALUES, structures
from cpviz.engine.local.core.violations import violation as violation_of_a_global
from cpviz.model.constraints.general import AllDifferent
from cpviz.model.constraints.permutations import Circuit
from cpviz.model.expressions import And, Comparison, Or
from cpviz.trace.records import events, rows

# With more moves than this, the neighbourhood is not gone through.
MOST_MOVES = 120
_SIGNS = {"=": operator.eq, "<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}


def violation(condition, values):
    """As the manual defines it. The measures of the global constraints have tests of their own."""
    if condition.value(values):
        return 0
    if isinstance(condition, And):
        return sum(violation(part, values) for part in condition.parts)
    if isinstance(condition, Or):
        return min((violation(part, values) for part in condition.parts), default=1)
    if isinstance(condition, AllDifferent):
        return sum(a.value(values) == b.value(values) for a, b in combinations(condition.items, 2))
    if isinstance(condition, Comparison) and condition.relation in _SIGNS:
        left, right = condition.left.value(values), condition.right.value(values)
        return abs(left - right) + (0 if _SIGNS[condition.relation](right, right) else 1)
    measured = violation_of_a_global(condition, values)
    assert measured > 0
    return measured


@lru_cache(1)
def _landscape(oracle, replay):
    return TrueLandscape(oracle.model, replay)


def landscape_of(scene):
    return _landscape(scene.oracle, scene.replay)


class TrueLandscape:
    """A move is a dictionary of the new values. Assignments are tuples."""

    def __init__(self, model, replay):
        self.model, self._replay = model, replay
        self._scopes = [[x.index for x in each.condition.variables] for each in model.constraints]
        self._violation, self.cost = cache(self._violation), cache(self._cost)
        self.after, self.moves = cache(self._after), cache(self._moves)
        self.made = list(replay.trace.events.within(0, len(replay.trace.events), events.MoveMade))
        self._groups = {}
        for condition, xs in structures(model, replay.trace.header.options["moves"]):
            indices = [x.index for x in xs]
            if not self._groups.keys() & indices:
                self._groups |= dict.fromkeys(indices, (isinstance(condition, Circuit), indices))
        self.is_whole = all(
            x.domain.size <= MOST_VALUES for x in model.variables if x.index not in self._groups
        )

    def _after(self, number):
        domains = self._replay.at(self.made[number].position).domains
        return tuple(domains[x.index].min for x in self.model.variables)

    def _violation(self, constraint, own_values):
        values = dict(zip(self._scopes[constraint], own_values, strict=True))
        return violation(self.model.constraints[constraint].condition, values)

    def _cost(self, values):
        own = (tuple([values[x] for x in scope]) for scope in self._scopes)
        total = sum(self._violation(number, each) for number, each in enumerate(own))
        goal = self.model.objective
        return rows.MoveCost(total, goal.expression.value(values) if goal else 0)

    def rank(self, cost):
        goal = self.model.objective
        return cost.violation, -cost.objective if goal and goal.maximize else cost.objective

    def penalties(self, number):
        """Each feature that was penalised before this move, with the amount. None if not known."""
        found, log = [], self._replay.trace.events
        stop = self.made[number - 1].position if number else 0
        for update in log.within(0, stop, events.TableUpdate):
            if update.table == rows.PenaltyList.name:
                raised = update.row.features[: update.row.raised]
                # The trace lists a few features, and a few values of each.
                if len(raised) < update.row.raised or any(len(f.values) >= 6 for f in raised):
                    return None
                found += [(feature, update.row.amount) for feature in raised]
        return found

    def weight(self, values, penalties):
        total, objective = self.cost(values)
        for feature, amount in penalties:
            if all(values[x] == value for x, value in feature.values):
                if feature.cause >= 0:
                    total += amount
                else:
                    objective += -amount if self.model.objective.maximize else amount
        return rows.MoveCost(total, objective)

    def move_to(self, values, x, value):
        """The move that gives `x` this value."""
        is_a_trip, group = self._groups.get(x, (False, []))
        if not is_a_trip:
            return {x: value} | {y: values[x] for y in group if values[y] == value}
        # The trip x → b … c → d becomes x → c … b → d.
        stretch = [values[x]]
        while stretch[-1] != value:
            stretch.append(values[group[stretch[-1]]])
        turned = {group[later]: sooner for sooner, later in pairwise(stretch)}
        return {x: value, group[stretch[0]]: values[group[value]]} | turned

    def moves_of(self, values, x):
        is_a_trip, group = self._groups.get(x, (False, []))
        targets = [value for value in self.model.variables[x].domain if value != values[x]]
        if is_a_trip:
            trip = [values[x]]
            while len(group) > 2 and len(trip) <= len(group) // 2:
                trip.append(values[group[trip[-1]]])
            targets = trip[1:]
        return [self.move_to(values, x, value) for value in targets]

    def _moves(self, values):
        """The whole neighbourhood, with each swap once. None if it is too large."""
        if sum(x.domain.size - 1 for x in self.model.variables) > MOST_MOVES:
            return None
        moves = [move for x in range(len(values)) for move in self.moves_of(values, x)]
        return [move for move in moves if len(move) != 2 or next(iter(move)) == min(move)]

    def tabu(self, number):
        """The values that were given up in the last few moves, with how long each stays tabu."""
        tenure, found = self._replay.trace.header.options["tenure"], {}
        for earlier in range(max(1, number - tenure), number):
            start, stop = self.made[earlier - 1].position, self.made[earlier].position
            moved = [
                e.variable for e in self._replay.trace.events.within(start, stop, events.Assign)
            ]
            for x in moved if len(moved) <= 2 else moved[:1]:
                found[x, self.after(earlier - 1)[x]] = earlier + tenure + 1 - number
        return found

    def is_tabu(self, move, number):
        known_by = list(move.items())[: 1 if len(move) > 2 else 2]
        return any(each in self.tabu(number) for each in known_by)


def moved(values, move):
    return tuple(move.get(x, value) for x, value in enumerate(values))
