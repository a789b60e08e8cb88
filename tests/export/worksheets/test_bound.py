"""The key of `bound`, against a branch and bound that is written from the rules on the sheet."""

import random
import re

import pytest

import cpviz as cp
from cpviz.export.worksheets.exercises import bound
from cpviz.export.worksheets.sheet import NothingToAsk, StatedRule
from cpviz.export.worksheets.statement import rules
from cpviz.export.worksheets.worksheet import pose_exercises
from cpviz.figures.core.shapes import Text
from cpviz.runs.sources import Request
from tests import random_models
from tests.export.worksheets.reading import answers, figures, numbers, prose, shapes, tables
from tests.naive_search import SIGNS, NaiveSearch, Visit, scope, supported
from tests.support import seeds


def key_rows(exercise):
    """For each node: its number, the incumbent before it, and its bound or else a dash."""
    story, _ = tables(answers(exercise))
    return [row[:3] for row in story]


def pack(items, capacity):
    """The rows of the key and the incumbents, for items of (value, weight)."""
    rows, incumbents = [], []

    def visit(chosen):
        chosen, before = dict(chosen), None
        rows.append([str(len(rows) + 1), str(incumbents[-1][1]) if incumbents else "none", "–"])
        while chosen != before:
            before = dict(chosen)
            load = sum(items[i][1] for i in chosen if chosen[i])
            best = sum(value for i, (value, _) in enumerate(items) if chosen.get(i, True))
            if load > capacity or (incumbents and best <= incumbents[-1][1]):
                return
            for i, (value, weight) in enumerate(items):
                if i not in chosen and load + weight > capacity:
                    chosen[i] = False
                elif i not in chosen and incumbents and best - value <= incumbents[-1][1]:
                    chosen[i] = True
        rows[-1][2] = str(best)
        if len(chosen) == len(items):
            incumbents.append((len(rows), best, [chosen[i] for i in range(len(items))]))
            return
        first = min(set(range(len(items))) - set(chosen))
        for is_taken in (True, False):
            visit(chosen | {first: is_taken})

    visit({})
    return rows, incumbents


@pytest.mark.parametrize("variants", [None, 5])
def test_a_knapsack_from_the_numbers_that_its_sheet_prints(variants):
    exercises = pose_exercises(Request("knapsack"), "bound", variants).values()
    for exercise in exercises:
        (picture,) = figures(exercise.given)
        *cells, capacity = (int(t.text) for t in shapes(picture, Text) if t.text.isdigit())
        rows, incumbents = pack(list(zip(cells[::2], cells[1::2], strict=True)), capacity)
        assert key_rows(exercise) == rows
        assert [
            (int(node), int(value), [word == "true" for word in re.findall("true|false", bag)])
            for node, value, bag in tables(answers(exercise))[1]
        ] == incumbents
        node, optimum, _ = incumbents[-1]
        later = [len(rows) - node] if node < len(rows) else []
        assert numbers(exercise.questions[2].answer[0]) == [optimum, *later]
        given = dict(block for block in exercise.given if isinstance(block, StatedRule))
        assert given["Bound"] == rules.BOUND_OF_A_KNAPSACK
        assert given["Branches"] == "Try true first, and then false."
        assert rules.FILTERING_BY_THE_BOUND in given["Incumbent"]
        assert f"weigh at most {capacity} " in prose(exercise.given)
    sizes = [len(key_rows(exercise)) for exercise in exercises]
    assert max(sizes) - min(sizes) < 8


class NaiveBranchAndBound(NaiveSearch):
    """For an objective with these weights, which is maximised if `sign` is 1."""

    def __init__(self, model, weights, sign, **options):
        super().__init__(model, **options)
        self.weights, self.sign, self.incumbent, self.rows = weights, sign, None, []

    def bound(self, domains):
        terms = zip(self.weights, domains, strict=True)
        return self.sign * sum(max(self.sign * w * v for v in values) for w, values in terms)

    def is_better(self, domains):
        return self.incumbent is None or self.sign * (self.bound(domains) - self.incumbent) > 0

    def filtered(self, domains):
        before = None
        while before != domains and all(domains):
            before = list(domains)
            for condition in self.conditions:
                for x in scope(condition):
                    domains[x] = supported(condition, domains, x)
            for x in range(len(domains)):
                if all(domains):
                    tries = {v: [*domains[:x], [v], *domains[x + 1 :]] for v in domains[x]}
                    domains[x] = [v for v in tries if self.is_better(tries[v])]
        return domains

    def explore(self, path, domains):
        if self.propagation == "full":
            domains = self.filtered(domains)
            fails = not all(domains)
        else:
            node, _ = self.visit(path)
            domains = node.domains
            fails = node.outcome == "fails" or not self.is_better(domains)
        incumbent = "none" if self.incumbent is None else str(self.incumbent)
        bound = "–" if fails else str(self.bound(domains))
        self.rows.append([str(len(self.rows) + 1), incumbent, bound])
        if fails:
            return
        if not self._open(path, domains):
            self.incumbent = self.bound(domains)
            return
        for x, sign, value in self.alternatives(Visit(path, "branches", domains)):
            below = [*domains]
            below[x] = [v for v in domains[x] if SIGNS[sign](v, value)]
            self.explore((*path, (x, sign, value)), below)


@pytest.mark.parametrize(
    "row",
    [
        "bt none enumerate input max",
        "fc forward enumerate dom min",
        "fc forward binary input min",
        "mac full enumerate input max",
        "dfs full binary dom min",
        "dfs full split input max",
    ],
)
def test_any_linear_objective(row):
    names = "search", "propagation", "branching", "var_order", "val_order"
    options, met = dict(zip(names, row.split(), strict=True)), 0
    for seed in seeds(14, row):
        rng, model = random.Random(seed), cp.Model()
        xs = [model.int_var(name, rng.sample(range(5), rng.randint(2, 3))) for name in "ABCD"]
        for _ in range(2):
            model.add(random_models.table(rng, rng.sample(xs, 2), 0.3))
        weights, sign = [rng.randint(-3, 4) for _ in xs], rng.choice([1, -1])
        total = sum(weight * x for weight, x in zip(weights, xs, strict=True))
        (model.maximize if sign == 1 else model.minimize)(total)
        try:
            exercise = bound.pose(model, options)
        except NothingToAsk:
            continue
        search = NaiveBranchAndBound(model, weights, sign, **options)
        search.explore((), [list(x.domain) for x in xs])
        assert key_rows(exercise) == search.rows
        stated = prose(exercise.given)
        assert rules.BOUND in stated and rules.PRUNING in stated
        assert (rules.FILTERING_BY_THE_BOUND in stated) == (options["propagation"] == "full")
        met += 1
    assert met >= 3
