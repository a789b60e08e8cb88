"""Tabu search (Glover, 1986): the best move, even a worse one, but not straight back."""

from cpviz.engine.local.core.landscape import Move
from cpviz.engine.local.core.move_recorder import marks_of
from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons, tables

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


def search(walk: LocalSearchState) -> None:
    # For a variable and a value that it gave up: the move from which it may have it back.
    tabu: dict[tuple[int, int], int] = {}

    def is_tabu(move: Move) -> bool:
        return any(mark in tabu for mark in marks_of(move))

    walk.start()
    while True:
        now = walk.move_count
        tabu = {mark: until for mark, until in tabu.items() if until > now}
        walk.journal.row(tables.TABU, [n for m, until in tabu.items() for n in (*m, until - now)])
        candidates = walk.weigh_all(is_tabu)
        allowed, best = [c for c in candidates if not c.is_tabu], walk.best_of(candidates)
        if best.is_tabu and best.cost < walk.best and walk.options.aspiration == "best":
            move, reason = best.move, reasons.ASPIRATION
        elif allowed:
            move, reason = walk.best_of(allowed).move, reasons.ALLOWED
        else:
            move, reason = walk.random.choice(candidates).move, reasons.ALL_TABU
        for index, _ in marks_of(move):
            tabu[index, walk.values[index]] = now + 1 + walk.options.tenure
        walk.make(move, reason)
