"""What people read for a variable or a constraint: a task's start goes by the task's name.

The variable's own name stays its key, in solutions and in every file of data.
"""

import re
from collections import Counter

from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Tasks
from cpviz.model.model import Model
from cpviz.model.statements import Constraint
from cpviz.words import shorten

_LONGEST = 60


class Titles:
    """A task's name is used only where it cannot be taken for another task, or another variable."""

    def __init__(self, model: Model) -> None:
        hints = [picture for picture in model.pictures if isinstance(picture, Tasks)]
        named = {pair for hint in hints for pair in zip(hint.variables, hint.names, strict=True)}
        tasks_a_variable = Counter(index for index, _ in named)
        variables_a_name = Counter(name for _, name in named)
        taken = {x.name for x in model.variables} if named else set()
        self._by_index = {
            index: name
            for index, name in named
            if name and name not in taken and tasks_a_variable[index] == variables_a_name[name] == 1
        }
        self._by_name = {model.variables[i].name: name for i, name in self._by_index.items()}
        longest_first = sorted(self._by_name, key=len, reverse=True)
        self._names = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first))})(?![\w\[])")

    def variable(self, x: Variable) -> str:
        return self._by_index.get(x.index, x.name)

    def constraint(self, constraint: Constraint) -> str:
        """The name that the user gave, or else its formula in these titles."""
        if constraint.given_name or not self._by_name:
            return constraint.name
        return shorten(self.formula(str(constraint.condition)), _LONGEST)

    def formula(self, text: str) -> str:
        """For text that was made from an expression."""
        if not self._by_name:
            return text
        return self._names.sub(lambda match: self._by_name[match[0]], text)
