"""Finds the variables of a propagator that ties a helper to the expression that it stands for."""

from collections import defaultdict

from cpviz.model.expressions import Expression
from cpviz.replay.propagation.inside import terms_of
from cpviz.replay.state.replay import Replay
from cpviz.trace import codes


class HelperDefinitions:
    """A trace gives such a propagator only the text of its expression, which names the helper."""

    def __init__(self, replay: Replay) -> None:
        self._header, self._model = replay.trace.header, replay.model
        self._helpers: dict[str, list[int]] = defaultdict(list)
        for helper in self._header.helpers:
            self._helpers[helper.name].append(helper.index)
        self._expressions: dict[int, dict[str, Expression]] = {}

    def scope(self, propagator: int) -> list[int]:
        """The helper, and what it is made of. Empty for any other propagator, or if in doubt."""
        cause, text, *_, inside = self._header.propagators[propagator]
        if inside and inside["kind"] == "sum" and text.startswith("the sum "):
            terms = terms_of(self._header, propagator)
            return [term.variable for term in terms if term.variable != codes.NONE]
        text = text.removeprefix("whether ")
        if len(self._helpers.get(text, ())) != 1:
            return []
        expression = self._expressions_of(cause).get(text)
        if expression is None:
            return []
        parts = (x for child in expression.children() for x in self._standing_for(child))
        return list(dict.fromkeys([*self._helpers[text], *parts]))

    def _standing_for(self, expression: Expression) -> list[int]:
        helpers = self._helpers.get(str(expression), [])
        return helpers if len(helpers) == 1 else [x.index for x in expression.variables]

    def _expressions_of(self, cause: int) -> dict[str, Expression]:
        """All within a constraint or the objective, by their text."""
        if cause not in self._expressions:
            found: list[Expression] = []
            if cause >= 0:
                found.append(self._model.constraints[cause].condition)
            elif self._model.objective:
                found.append(self._model.objective.expression)
            for expression in found:
                found += (child for child in expression.children() if child.children())
            self._expressions[cause] = {str(each): each for each in found}
        return self._expressions[cause]
