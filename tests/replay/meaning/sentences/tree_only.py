"""The steps of a run of which only the tree was recorded."""

from cpviz.replay.meaning import tree_only
from tests.replay.meaning.sentences.reviewed import Reviewed, run

KNAPSACK = run("knapsack", detail="nodes")
QUEENS = run("queens", {"n": 4}, detail="nodes")

SENTENCES = [
    Reviewed(tree_only.BareBranching, KNAPSACK, 1, "At the root, the search branches on tent."),
    Reviewed(
        tree_only.BareBranching, KNAPSACK, 3, "After tent = true, the search branches on axe."
    ),
    Reviewed(tree_only.SolutionValue, KNAPSACK, 7, "In this solution, tent = true."),
    Reviewed(
        tree_only.BareFailure,
        KNAPSACK,
        17,
        "rope = false fails: with value at least 33, “weight” cannot hold.",
    ),
    Reviewed(
        tree_only.BareFailure, KNAPSACK, 23, "food = true fails: it cannot make value at least 33."
    ),
    Reviewed(tree_only.BareFailure, QUEENS, 5, "q[1] = 2 fails: “no attack(1, 2)” cannot hold."),
]
