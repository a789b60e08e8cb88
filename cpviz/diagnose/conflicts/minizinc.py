"""The lines of a MiniZinc model that conflict.

The compiler mixes the lines up, so dropping a flat constraint is not the same as deleting a line.
Here each candidate is the source itself with lines deleted, compiled and solved afresh.
"""

from collections.abc import Collection, Iterable
from time import monotonic

from cpviz.diagnose.common.minimal import drop_unneeded, quickxplain
from cpviz.diagnose.conflicts.core import minimal_conflict, out_of_time, used_in_a_proof
from cpviz.formats.flatzinc.predicates.terms import FALSE
from cpviz.formats.flatzinc.reader import FlatZincModel
from cpviz.formats.minizinc.items import Item
from cpviz.formats.minizinc.source import Line
from cpviz.model.statements import Constraint, Place
from cpviz.runs.minizinc.compiler import CannotCompile
from cpviz.runs.minizinc.instance import UNCHECKED, Instance


class SourceConflict:
    """Finds constraint items that have no solution together, and have one without any of them.

    The declarations always stay. One of them is blamed too if its domain is what stands in the
    way: because it is empty, or because it limits what the variable is defined as.
    """

    def __init__(
        self, instance: Instance, left_out: Collection[Item], time_limit: float | None
    ) -> None:
        self._instance, self._source, self._left_out = instance, instance.source, set(left_out)
        self._deadline = monotonic() + (time_limit or float("inf"))
        # By the items left out: the places of what the proof used, or None if there is a solution.
        self._proofs: dict[frozenset[Item], list[Place] | None] = {}
        self._uncompiled: set[frozenset[Item]] = set()
        # The smallest conflict so far, to be told if the time runs out.
        self._smallest: list[Line] = []
        # What MiniZinc says when it compiles just the conflict, and what could not be checked.
        self.warnings: list[str] = []

    def members(self) -> list[Constraint]:
        """Empty if the model has a solution. The members' indices mean nothing."""
        lines = self._source.constraint_lines(self._left_out)
        if (places := self._proof(self._all_but(lines))) is None:
            return []
        self._smallest = lines
        suspects = [line for line in lines if any(_is_on(place, line) for place in places)]
        if suspects and self._is_unsatisfiable(suspects):
            lines = suspects
        lines = self._minimal_lines(lines)
        reading = self._instance.read(self._all_but(lines), check="always")
        self.warnings += [warning for warning in reading.model.warnings if warning != UNCHECKED]
        found = [*map(self._declaration, self._domains_in_the_way(lines))]
        if lines:
            found += self._single_constraints(lines, reading)
        if not found:
            return minimal_conflict(reading.model, self._time_left())
        return sorted(found, key=self._reading_order)

    def _minimal_lines(self, lines: list[Line]) -> list[Line]:
        needed = [] if self._is_unsatisfiable([]) else quickxplain(lines, self._is_unsatisfiable)
        if self._uncompiled:
            # QuickXplain assumes that a conflict stays one when a line is added. That is not
            # so if some sets of lines do not compile.
            needed = drop_unneeded(
                needed if self._is_unsatisfiable(needed) else lines, self._is_unsatisfiable
            )
        needed.sort(key=lines.index)
        for line in needed:
            if self._all_but(other for other in needed if other != line) in self._uncompiled:
                self.warnings.append(
                    f"Without {self._whole_line(line).name} the others do not compile, so it may "
                    "be needed only for that."
                )
        return needed

    def _domains_in_the_way(self, lines: list[Line]) -> list[Item]:
        """The declarations whose domains the conflict among `lines` needs.

        If there are any lines, only the declarations that also define their variable are tried.
        """
        without = self._all_but(lines)
        domains = [
            item
            for item in self._source.items
            if item.is_declaration and (item.is_defined or not lines) and item not in without
        ]
        relaxed: set[Item] = set()
        needed = []
        for item in reversed(domains):
            attempt = without | relaxed | {item}
            if self._proof(attempt) is not None:
                relaxed.add(item)
            elif attempt not in self._uncompiled:
                needed.append(item)
        return needed

    def _single_constraints(self, lines: list[Line], reading: FlatZincModel) -> list[Constraint]:
        """The single constraints that conflict, or whole lines if the compiler has mixed them."""
        model, wholes = reading.model, [self._whole_line(line) for line in lines]
        if UNCHECKED in model.warnings:
            return wholes
        declared = [
            c.index
            for c in model.constraints
            if c.place.line and not any(_is_on(c.place, line) for line in lines)
        ]
        core = minimal_conflict(model, self._time_left(), hard=declared)
        if any(reading.groups[c.index].needs_other_lines or not c.place.line for c in core):
            return wholes
        members = []
        for line, whole in zip(lines, wholes, strict=True):
            own = [c for c in core if _is_on(c.place, line)]
            if not own:
                return wholes
            members += [whole] if self._has_changed_variables(line, reading) else own
        return members

    def _has_changed_variables(self, line: Line, reading: FlatZincModel) -> bool:
        """Whether the compiler merged or fixed variables for this line, so that it counts whole."""
        path = self._source.compiler_path(line)
        attributions = (
            piece.statement.attribution for group in reading.groups for piece in group.pieces
        )
        return any(a and a.source and a.source.path == path for a in attributions)

    def _whole_line(self, line: Line) -> Constraint:
        place = self._source.place(line[0].file, line[0].first_line, line[-1].last_line)
        return Constraint(0, FALSE, self._instance.name_of(line), place)

    def _declaration(self, item: Item) -> Constraint:
        place = self._source.place(item.file, item.first_line, item.last_line)
        where = place.names(self._source.model.name)[0]
        return Constraint(0, FALSE, f"{where}: the domain of {item.name}", place)

    def _reading_order(self, member: Constraint) -> tuple[bool, str, int]:
        file, line, _ = member.place
        return file != str(self._source.model), file, line

    def _all_but(self, lines: Iterable[Line]) -> frozenset[Item]:
        """The items to leave out so that just these lines remain."""
        return frozenset(self._left_out | self._instance.all_but(lines))

    def _is_unsatisfiable(self, lines: list[Line]) -> bool:
        if self._proof(self._all_but(lines)) is None:
            return False
        self._smallest = min(self._smallest, lines, key=len)
        return True

    def _proof(self, left_out: frozenset[Item]) -> list[Place] | None:
        if left_out not in self._proofs:
            self._proofs[left_out] = self._solve(left_out)
        return self._proofs[left_out]

    def _solve(self, left_out: frozenset[Item]) -> list[Place] | None:
        try:
            model = self._instance.read(left_out, check="never").model
        except CannotCompile:
            self._uncompiled.add(left_out)
            return None
        try:
            used = used_in_a_proof(model, model.constraints, self._deadline)
        except TimeoutError:
            raise out_of_time(self._whole_line(line).name for line in self._smallest) from None
        return None if used is None else [constraint.place for constraint in used]

    def _time_left(self) -> float:
        return max(self._deadline - monotonic(), 1e-3)


def _is_on(place: Place, line: Line) -> bool:
    return (
        place.file == str(line[0].file) and line[0].first_line <= place.line <= line[-1].last_line
    )
