"""The textbook searches, written from their rules with plain sets, and no code of the engine.

Worksheet keys and the quiz's answers are held to it.
"""

from itertools import product
from math import inf
from typing import NamedTuple

SIGNS = {
    "=": lambda a, b: a == b,
    "≠": lambda a, b: a != b,
    "≤": lambda a, b: a <= b,
    "≥": lambda a, b: a >= b,
}


class Visit(NamedTuple):
    # Of (variable, sign, value).
    path: tuple
    # "branches", "fails" or "solution".
    outcome: str
    domains: list


class NoValueLeft(NamedTuple):
    path: tuple
    variable: int
    # How many of the path's decisions lead down to the one that is changed next.
    back_to: int


def scope(condition):
    return [x.index for x in condition.variables]


def holds(condition, values):
    return condition.value([values.get(x, 0) for x in range(1 + max(values))])


def supported(condition, domains, x):
    xs = scope(condition)
    rows = (dict(zip(xs, row, strict=True)) for row in product(*(domains[y] for y in xs)))
    return sorted({row[x] for row in rows if holds(condition, row)})


class NaiveSearch:
    """With "full" propagation, every constraint is made domain consistent."""

    def __init__(self, model, propagation, branching="enumerate", var_order="input", **options):
        self.model, self.propagation, self.branching = model, propagation, branching
        self.var_order, self.is_descending = var_order, options.get("val_order") == "max"
        self.jumping = options.get("search")
        self.conditions = [constraint.condition for constraint in model.constraints]
        self.order = [x.index for x in model.search_order]

    def text(self, decision):
        x, sign, value = decision
        return f"{self.model.variables[x].name} {sign} {value}"

    def visit(self, path):
        """The node, and for each variable the depths that are to blame for its losses."""
        domains = [list(x.domain) for x in self.model.variables]
        blame, values, depths = [set() for _ in domains], {}, {}
        failed = self._infer(domains, values, depths, blame, None)
        for depth, (x, sign, value) in enumerate(path, 1):
            domains[x] = [v for v in domains[x] if SIGNS[sign](v, value)]
            if sign == "=":
                values[x], depths[x] = value, depth
            if sign == "=" or self.propagation == "full":
                failed = self._infer(domains, values, depths, blame, x)
        if failed is not None:
            return Visit(path, "fails", domains), failed
        return Visit(path, "branches" if self._open(path, domains) else "solution", domains), blame

    def _infer(self, domains, values, depths, blame, latest):
        """None, or else the depths that are to blame for a failure."""
        if self.propagation == "full":
            before = None
            while before != domains and all(domains):
                before = list(domains)
                for condition in self.conditions:
                    for x in scope(condition):
                        domains[x] = supported(condition, domains, x)
            return None if all(domains) else set()
        touched = [c for c in self.conditions if latest is None or latest in scope(c)]
        if self.propagation == "none":
            pasts = [
                {depths[x] for x in scope(c) if x != latest}
                for c in touched
                if set(scope(c)) <= set(values) and not holds(c, values)
            ]
            return min(pasts, key=lambda past: max(past, default=0), default=None)
        for y in self.order:
            for condition in (c for c in touched if set(scope(c)) - set(values) == {y}):
                left = [v for v in domains[y] if holds(condition, values | {y: v})]
                if left != domains[y]:
                    blame[y] |= {depths[x] for x in scope(condition) if x != y}
                domains[y] = left
                if not left:
                    return blame[y]
        return None

    def _open(self, path, domains):
        if self.propagation == "full":
            return [x for x in self.order if len(domains[x]) > 1]
        return [x for x in self.order if not any((y, s) == (x, "=") for y, s, _ in path)]

    def alternatives(self, node):
        domains, candidates = node.domains, self._open(node.path, node.domains)

        def rank(x):
            ties = [scope(c) for c in self.conditions if x in scope(c) and len(scope(c)) > 1]
            return {
                "input": 0,
                "dom": len(domains[x]),
                "deg": -len(ties),
                "dom/deg": len(domains[x]) / len(ties) if ties else inf,
                "past": -sum(not set(xs) <= set(candidates) for xs in ties),
                "smallest": domains[x][0],
            }[self.var_order]

        x = min(candidates, key=rank)
        values = sorted(domains[x], reverse=self.is_descending)
        if self.branching == "enumerate" or len(values) == 1:
            return [(x, "=", value) for value in values]
        if self.branching == "binary":
            return [(x, "=", values[0]), (x, "≠", values[0])]
        middle = (values[0] + values[-1]) // 2
        return [(x, "≤", middle), (x, "≥", middle + 1)][:: -1 if self.is_descending else 1]

    def steps(self, path=()):
        """Every visit and dead end, in order. Returns the depths to blame."""
        node, blame = self.visit(path)
        here = len(path)
        yield node
        if node.outcome != "branches":
            return blame if node.outcome == "fails" else set(range(here + 1))
        alternatives = self.alternatives(node)
        x = alternatives[0][0]
        culprits = set(blame[x])
        if self.jumping == "gbj":
            near = {y for c in self.conditions if x in scope(c) for y in scope(c)}
            culprits = {depth for depth, (y, _, _) in enumerate(path, 1) if y in near}
        for decision in alternatives:
            has_failed = self.visit((*path, decision))[0].outcome == "fails"
            below = yield from self.steps((*path, decision))
            if not has_failed and here + 1 not in below:
                return below
            if self.jumping == "cbj" or (self.jumping == "gbj" and not has_failed):
                culprits |= below
            elif self.jumping == "bj" and has_failed:
                culprits |= {max(below, default=0)}
            elif self.jumping != "gbj":
                culprits |= {here}
        culprits -= {0, here + 1}
        yield NoValueLeft(path, x, max(culprits, default=0))
        return culprits

    def iteration(self, method, k, path=(), spent=0):
        """The visits of one iteration of a discrepancy search."""
        node, _ = self.visit(path)
        yield node
        if node.outcome != "branches":
            return
        first, *others = self.alternatives(node)
        if method == "lds":
            taken = [*others, first] if spent < k else [first]
        elif method == "dds":
            taken = [[first, *others], others, [first]][(len(path) + 1 >= k) + (len(path) >= k)]
        else:
            sizes = [len(node.domains[x]) - 1 for x in self._open(path, node.domains)]
            choices = sum(sizes if self.branching == "binary" else map(bool, sizes))
            taken = others if others and choices <= k - spent else [first, *others]
            taken = taken if spent < k else [first]
        for decision in taken:
            yield from self.iteration(method, k, (*path, decision), spent + (decision != first))
