"""The steps of a consistency algorithm that need more facts than their unit of work holds."""

from cpviz.model.domain import Domain
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.meaning.step import Step
from cpviz.replay.meaning.wording.filtering import probe_text, removal_text, unsupported_text
from cpviz.replay.meaning.wording.network import arc_text, item_text
from cpviz.replay.names import Names
from cpviz.trace.records.notes import NoPair, Removal
from cpviz.trace.records.rows import QueuedArc
from cpviz.trace.records.work import ArcSetUp, ArcWork, ValueProbed, VariableValue
from cpviz.words import listing


class FilteringBegins(Step):
    """Every domain is as declared."""

    def sentence(self, names: Names) -> str:
        return f"{names.header.method.title} starts, with every value still possible."


class RevisionRemoves(WorkEnds):
    """The values of x that have no support in y are removed, and no others."""

    work: ArcWork
    # The constraints of the arc.
    causes: tuple[int, ...]
    # The domain of y.
    candidates: Domain
    # AC-5 looks only at the values that went with this one, which y has lost.
    lost: int | None
    # The arcs that join the queue because x has changed.
    queued: tuple[QueuedArc, ...]

    def sentence(self, names: Names) -> str:
        ((x, before, after),), y = self.changes, self.work.y
        action = "The first look at" if isinstance(self.work, ArcSetUp) else "Revising"
        occasion = (
            "" if self.lost is None else f", after the loss of {names.assignment(y, self.lost)},"
        )
        gone = before.minus(after)
        values = listing(names.value(x, value) for value in gone)
        why = unsupported_text(names, gone.size, y, self.candidates, self.causes)
        sentence = f"{action} {arc_text(names, x, y)}{occasion} removes {values} from "
        sentence += f"{names.variable(x)}: {why}."
        if self.queued:
            arcs = listing((item_text(names, arc) for arc in self.queued), most=3)
            verb = "goes" if len(self.queued) == 1 else "go"
            sentence += f" Since {names.variable(x)} has changed, {arcs} {verb} back in the queue."
        return sentence


class ProbePasses(WorkEnds):
    """The value has the algorithm's property, as the `witnesses` show."""

    work: ValueProbed
    witnesses: tuple[VariableValue, ...]

    def sentence(self, names: Names) -> str:
        return probe_text(names, self.work, self.witnesses)


class DomainEmptied(Step):
    """The base of the steps that remove a variable's last value, so that there is no solution."""

    # That of the last value.
    removal: Removal

    def _conclusion(self, names: Names) -> str:
        name = names.variable(self.removal.variable)
        return f"That leaves no value for {name}, so there is no solution."


class LastSupportLost(DomainEmptied):
    """None of `values` has a support among the `candidates`, on this arc."""

    values: tuple[int, ...]
    arc: int
    causes: tuple[int, ...]
    candidates: Domain

    def sentence(self, names: Names) -> str:
        x, (y,) = self.removal.variable, self.removal.blamed
        values = listing(names.value(x, value) for value in self.values)
        why = unsupported_text(names, len(self.values), y, self.candidates, self.causes)
        return f"{names.variable(x)} loses {values}: {why}. {self._conclusion(names)}"


class LastValueRemoved(DomainEmptied):
    """By a constraint on it alone, by a probe, or because a relation is empty."""

    def sentence(self, names: Names) -> str:
        why = removal_text(names, self.removal)
        if self.constraint is not None:
            last = names.assignment(self.removal.variable, self.removal.value)
            why = f"{last} breaks {names.quoted(self.constraint)}."
        elif isinstance(self.removal, NoPair):
            both = listing(map(names.variable, (self.removal.variable, *self.removal.blamed)))
            why = f"No pair of values is left for {both}."
        return f"{why} {self._conclusion(names)}"


class ConstantFails(Step):
    """A constraint has a part with no variable, which is false."""

    cause: int

    def sentence(self, names: Names) -> str:
        return f"{names.quoted(self.cause)} does not hold, so there is no solution."


class FilteringResult(Step):
    """The run's result. "unsat" is a proof, and any other but "unknown" shows a solution."""

    status: str
    # Why the run has ended before the algorithm, if it has.
    interruption: str
    # Constraints on the same two variables that have each had arcs of their own.
    taken_apart: tuple[int, ...]

    def sentence(self, names: Names) -> str:
        if self.interruption:
            return f"The run ends ({self.interruption}) before the algorithm does."
        if self.status == "unsat":
            return "The algorithm has proved that there is no solution, with no search at all."
        if self.status == "unknown":
            sentence = "No domain is empty, but that alone does not mean that there is a solution."
            if not self.taken_apart:
                return sentence
            constraints = listing(map(names.quoted, self.taken_apart), most=3)
            return (
                f"{sentence} {constraints} were taken one at a time, "
                "and a support under one may break another."
            )
        return "One value is left for each variable, and together they are a solution."
