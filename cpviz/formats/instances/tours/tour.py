"""The model of a travelling salesman, whatever file it comes from."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from cpviz.formats.instances.plane import points_for
from cpviz.model.constraints.indexing import element
from cpviz.model.constraints.permutations import circuit
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Point
from cpviz.model.model import Model
from cpviz.words import count

MAX_CITIES = 500
_ROUNDS = 200


def tour_model(
    name: str,
    distances: Sequence[Sequence[int]],
    points: Sequence[Point] = (),
    names: Sequence[str] = (),
) -> Model:
    model, cities = Model(name), range(len(distances))
    key = "; ".join(f"{number} is {city}" for number, city in enumerate(names))
    model.describe(
        f"Find the shortest round trip through {count(len(cities), 'city', 'cities')}. next[i] is "
        f"the city after city i, counted from 0{': ' if key else ''}{key}."
    )
    successors = [model.int_var(f"next[{i}]", [j for j in cities if j != i] or [i]) for i in cities]
    if names:
        # A value stays the number of a city, and is only shown by its name.
        labels = dict(enumerate(names))
        successors = [replace(x, labels=labels) for x in successors]
        model.variables = list(successors)
    model.add(circuit(successors), name="one round trip")
    legs, (reduced, tolls) = [], _reduced(distances)
    for x, costs in zip(successors, reduced, strict=True):
        legs.append(element(costs, x))
        model.hint_costs(x, costs)
    model.minimize(sum(legs) + tolls, name="length")

    def neighbours_and_some_more(
        value: Callable[[Variable], int], random: Random
    ) -> list[Variable]:
        """A few cities in a row can then move, together or alone, to between others."""
        neighbours = [random.choice(successors)]
        for _ in range(random.randint(0, 12)):
            neighbours.append(successors[value(neighbours[-1])])
        return neighbours + random.sample(successors, min(random.randint(2, 9), len(successors)))

    model.relax_with(neighbours_and_some_more)
    model.hint(var_order="max-regret", val_order="cheapest")
    model.show_tour(successors, points or points_for(distances))
    return model


def _reduced(distances: Sequence[Sequence[int]]) -> tuple[list[list[int]], int]:
    """Every tour enters each city once, so a toll can be taken off all ways in and paid apart.

    The sum of the cheapest ways out is a better bound once they lead to different cities. So tolls
    rise where none leads, and fall where many do.
    """
    matrix, count = np.array(distances, np.int64), len(distances)
    # The diagonal is never travelled, and files fill it with 0 or with a huge number.
    np.fill_diagonal(matrix, 0)
    np.fill_diagonal(matrix, 2 * matrix.max())
    tolls, step = np.zeros(count), float(matrix.min(axis=1).mean()) / 4
    for _ in range(_ROUNDS):
        tolls += step * (1 - np.bincount((matrix - tolls).argmin(axis=1), minlength=count))
        step *= 0.97
    whole = tolls.round().astype(np.int64)
    return (matrix - whole).tolist(), int(whole.sum())
