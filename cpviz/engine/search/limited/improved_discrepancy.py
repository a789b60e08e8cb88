"""Korf's improved limited discrepancy search: exactly k discrepancies, the heuristic first."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.limited.discrepancies import (
    NEEDS_A_DISCREPANCY,
    discrepancies,
    finish_proof,
    limits,
)
from cpviz.trace import tables

PSEUDO_CODE = """
for k = 0, 1, 2, ... until nothing is cut off:    @iteration
  probe(k)
probe(k):                                         @discrepancies
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  if at most k choices remain: skip the first     @skip
  if k = 0: cut off all but the first             @cutoff
  for each alternative that is left:              @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: probe(k if first choice, else k - 1)
    restore the state                             @leave
"""


def search(tree: SearchContext) -> bool:
    bound = tree.solutions.bound
    for budget in limits(tree):
        with tree.iteration(f"exactly {discrepancies(budget)}"):
            tree.search(_probe(tree, budget))
        if not tree.cut_offs:
            break
    finish_proof(tree, bound)
    return True


def _probe(tree: SearchContext, budget: int) -> Recursive[None]:
    tree.solver.data(tables.DISCREPANCIES, tree.depth, [budget])
    choice = tree.branch()
    if choice is None:
        return
    decisions = iter(choice)
    if budget == 0:
        tree.cut_off("no discrepancy is left", first=1)
        decisions = iter([choice[0]])
    elif choice.size > 1 and tree.brancher.most_choices_left() <= budget:
        # Following the heuristic here would leave too few choices to spend the budget on.
        tree.skip(NEEDS_A_DISCREPANCY, rank=0)
        decisions = choice.discrepancies()
    for decision in decisions:
        if tree.enter(decision):
            yield _probe(tree, budget - (decision.rank > 0))
        tree.leave()
