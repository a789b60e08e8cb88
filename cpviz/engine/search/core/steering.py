"""Steering by hand: moves that a user makes, such as `q[0] = 1; q[1] != 3; undo; search`."""

from collections.abc import Sequence

from cpviz.engine.heuristics.choice import RELATIONS, ROOT, Alternative
from cpviz.engine.search.core.context import SearchContext
from cpviz.errors import InputError
from cpviz.model.expressions import Variable
from cpviz.model.text.reading import Reader, spelt, spelt_value
from cpviz.trace import codes

UNDO, SEARCH = "undo", "search"


def move_text(x: Variable, relation: int, value: int | str) -> str:
    """A value that is text is as the user typed it."""
    name = f'"{x.name}"' if x.name in (UNDO, SEARCH) else spelt(x.name)
    text = spelt_value(x, value) if isinstance(value, int) else value
    return f"{name} {codes.RELATIONS[relation]} {text}"


class Steering:
    """The moves of `--steer`, read from their text. They are made again in each new tree."""

    def __init__(self, text: str, variables: Sequence[Variable]) -> None:
        # None is an undo.
        self._moves: list[Alternative | None] = []
        self._variables = variables
        # Whether the moves end with `search`, so that the method takes over.
        self.hands_back = False
        reader = Reader(text, variables)
        while not (reader.is_done or self.hands_back):
            if word := reader.take(UNDO, SEARCH):
                if word == UNDO:
                    self._moves.append(None)
                else:
                    self.hands_back = True
            else:
                x, sign = reader.variable(), reader.relation()
                if not sign:
                    raise reader.error("a sign such as = or !=")
                relation, shift = RELATIONS[sign]
                self._moves.append((x.index, relation, reader.value(x) + shift))
            reader.take(";")
        if not reader.is_done:
            raise reader.error("nothing more after “search”")
        self._is_repeating = False

    def perform(self, context: SearchContext) -> bool:
        """Make the moves from the root, and say whether the last node is one to branch at."""
        moves, is_open = self._moves, context.enter(ROOT) and context.await_decision()
        path: list[Alternative | None] = []
        for number, move in enumerate(moves, 1):
            if move is None:
                if not path:
                    raise InputError(f"Move {number} of --steer undoes the root.")
                context.leave()
                path.pop()
                is_open = True
            elif is_open:
                self._refuse_assigned_variable(context, number, move)
                is_open = context.enter(context.offer_only(move)) and context.await_decision()
                path.append(move)
            elif self._is_repeating:
                return False
            else:
                raise InputError(
                    f"Move {number} of --steer follows a failure or a solution. Undo first."
                )
        # A method that starts again at the root need not repeat what was undone.
        self._moves, self._is_repeating = path, True
        return is_open

    def _refuse_assigned_variable(
        self, context: SearchContext, number: int, move: Alternative
    ) -> None:
        index, _, _ = move
        x = context.solver.variables[index]
        if context.options.propagation != "full" and not context.inference.is_open(x):
            name = self._variables[x.index].name
            raise InputError(f"Move {number} of --steer is about {name}, which is assigned.")
