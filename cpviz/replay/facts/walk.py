"""What a local search keeps: its tabu list, its temperature, its penalties."""

from collections.abc import Iterator

from cpviz.replay.captions.walk import feature_text, percent
from cpviz.replay.facts.fact import Fact, Section
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, tables
from cpviz.trace.rules import PRECISION
from cpviz.words import count


def _cost(state: ReplayState) -> Iterator[Fact]:
    if (stride := state.stride) and (cost := stride.after if stride.is_made else stride.before):
        yield Fact("violation", f"{cost.violation:,}", True)
        if state.replay.model.objective:
            yield Fact(state.names.objective, str(cost.objective), True)
        if row := stride.row(tables.NEIGHBOURHOOD):
            yield Fact("k", str(row[0]))


def _tabu(state: ReplayState) -> Iterator[Fact]:
    row = state.stride.row(tables.TABU) if state.stride else ()
    for x, value, moves in zip(row[::3], row[1::3], row[2::3], strict=True):
        yield Fact(state.names.decision(x, codes.EQUAL, value), count(moves, "move"))


def _temperature(state: ReplayState) -> Iterator[Fact]:
    if state.stride and (row := state.stride.own_row(tables.TEMPERATURE)):
        rise, temperature, odds, draw = row
        yield Fact("T", f"{temperature / PRECISION:.4g}", True)
        yield Fact("Δ", f"{rise:+}")
        yield Fact("odds", percent(odds), True)
        if state.stride.is_made and rise > 0:
            yield Fact("the draw", percent(draw))


def _penalties(state: ReplayState) -> Iterator[Fact]:
    if stride := state.stride:
        raised = (stride.own_row(tables.PENALTIES) or [0])[0]
        for place, feature in enumerate(stride.features):
            yield Fact(feature_text(state, feature), f"{feature.times}×", place < raised)


SECTIONS: dict[str, Section] = {
    "Cost": _cost,
    "Annealing": _temperature,
    "Tabu": _tabu,
    "Penalised": _penalties,
}
