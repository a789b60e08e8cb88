"""`regular`, after Pesant: the automaton is unrolled, a layer of states for each variable."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.filtering import are_distinct, keep_only, picture
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.sequencing import Regular
from cpviz.model.serial import Json

# A transition as the model keeps it: state, value, next state.
Arc = Sequence[int]
_FROM, _VALUE, _TO = range(3)


def reachable_arcs(domains: Sequence[IntVar | set[int]], arcs: Sequence[Arc]) -> list[list[Arc]]:
    """For each layer, the arcs that some word reaches from the start."""
    layers, states = [], {0}
    for domain in domains:
        layers.append([arc for arc in arcs if arc[_FROM] in states and arc[_VALUE] in domain])
        states = {following for _, _, following in layers[-1]}
    return layers


def accepting_arcs(layers: list[list[Arc]], accepting: Sequence[int]) -> list[list[Arc]]:
    """Of those, the ones from which the word can go on to be accepted."""
    kept, states = [], set(accepting)
    for layer in reversed(layers):
        kept.append([arc for arc in layer if arc[_TO] in states])
        states = {state for state, _, _ in kept[-1]}
    return kept[::-1]


class LayeredGraph(BasePropagator):
    """A value stays while it labels an arc on a path from the start to an accepting state."""

    strength, cost = Strength.DOMAIN, "the number of transitions, for each variable"
    priority = COSTLY

    def __init__(self, xs: Sequence[IntVar], automaton: Regular) -> None:
        self.xs, self.automaton = xs, automaton
        self.idempotent = are_distinct(xs)

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)

    def propagate(self) -> None:
        accepting = self.automaton.accepting
        layers = accepting_arcs(reachable_arcs(self.xs, self.automaton.arcs), accepting)
        # With no variables, the start itself must be accepting.
        has_a_word = bool(layers[0]) if layers else 0 in accepting
        if not has_a_word:
            raise Failure
        for x, layer in zip(self.xs, layers, strict=True):
            keep_only(x, {value for _, value, _ in layer})

    def inside(self) -> Json | None:
        data = {name: getattr(self.automaton, name) for name in ("states", "arcs", "accepting")}
        return picture("regular", self.xs, **data) if self.xs else None


@enforces(Regular)
def _enforce(builder: Builder, regular: Regular) -> None:
    builder.post(LayeredGraph(builder.terms_for(regular.items), regular), regular)
