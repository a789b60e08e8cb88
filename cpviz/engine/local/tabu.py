"""Tabu search (Glover, 1986): the best move, even a worse one, but not straight back."""

from cpviz.engine.local.core.landscape import Move
from cpviz.engine.local.core.move_recorder import tabu_attributes
from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons
from cpviz.trace.records.rows import TabuEntry, TabuList

PSEUDO_CODE = """
start from an assignment                          @start
repeat:
  the values given up lately are tabu             @tabu list
  weigh every move                                @candidates @stuck
  if a tabu one beats the best so far: make it    @aspiration
  else: make the best that is not tabu            @allowed
  if all are tabu: make any                       @all tabu
"""

ASPIRATIONS = {"best": "a tabu move is made if it beats the best so far", "none": "never"}


def search(state: LocalSearchState) -> None:
    # For a variable and a value that it gave up: the move from which it may have it back.
    tabu: dict[tuple[int, int], int] = {}

    def is_tabu(move: Move) -> bool:
        return any(attribute in tabu for attribute in tabu_attributes(move))

    state.start()
    while True:
        now = state.move_count
        tabu = {attribute: until for attribute, until in tabu.items() if until > now}
        entries = [TabuEntry(index, value, until - now) for (index, value), until in tabu.items()]
        state.recorder.record_row(TabuList(tuple(entries)))
        candidates = state.weigh_all(is_tabu)
        allowed, best = [c for c in candidates if not c.is_tabu], state.best_of(candidates)
        if best.is_tabu and best.cost < state.best and state.options.aspiration == "best":
            move, reason = best.move, reasons.ASPIRATION
        elif allowed:
            move, reason = state.best_of(allowed).move, reasons.ALLOWED
        else:
            move, reason = state.random.choice(candidates).move, reasons.ALL_TABU
        for index, _ in tabu_attributes(move):
            tabu[index, state.values[index]] = now + 1 + state.options.tenure
        state.make(move, reason)
