"""What a local search keeps: its tabu list, its temperature, its penalties."""

from collections.abc import Iterator

from cpviz.replay.meaning.local_search.words import feature_text, percent
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.presenters.presenter import DataLine, Section
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import rows
from cpviz.trace.records.notes import MILLION
from cpviz.words import count


def _cost(state: ReplayState) -> Iterator[DataLine]:
    if (move := move_at(state)) and (cost := move.after if move.is_made else move.before):
        yield DataLine("violation", f"{cost.violation:,}", True)
        if state.replay.model.objective:
            yield DataLine(state.names.objective, str(cost.objective), True)
        if shake := state.row(rows.ShakeSize):
            yield DataLine("k, the size of a shake", str(shake.random_moves))


def _tabu(state: ReplayState) -> Iterator[DataLine]:
    if move_at(state) and (tabu := state.row(rows.TabuList)):
        for x, value, moves_left in tabu.entries:
            yield DataLine(state.names.assignment(x, value), f"for {count(moves_left, 'move')}")


def _temperature(state: ReplayState) -> Iterator[DataLine]:
    if (move := move_at(state)) and (row := move.own_row(rows.AnnealingOdds)):
        yield DataLine("T", f"{row.temperature / MILLION:.4g}", True)
        yield DataLine("Δ", f"{row.rise:+}")
        yield DataLine("probability", percent(row.odds), True)
        if move.is_made and row.rise > 0:
            yield DataLine("the draw", percent(row.draw))


def _penalties(state: ReplayState) -> Iterator[DataLine]:
    if (move := move_at(state)) and (row := state.row(rows.PenaltyList)):
        raised = row.raised if move.own_row(rows.PenaltyList) else 0
        for place, feature in enumerate(row.features):
            yield DataLine(feature_text(state.names, feature), f"{feature.times}×", place < raised)


SECTIONS: dict[str, Section] = {
    "Cost": _cost,
    "Annealing": _temperature,
    "Tabu": _tabu,
    "Penalised": _penalties,
}
