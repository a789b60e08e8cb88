"""The steps of branch and bound on linear relaxations."""

from cpviz.replay.meaning import relaxation
from tests.replay.meaning.sentences.reviewed import Reviewed, run

PRODUCTION = run("production")
NO_FRACTIONS_FIT = run("no_fractions_fit", search="lp-bnb")
ILL_CONDITIONED = run("ill_conditioned", search="lp-bnb")
KNAPSACK = run("knapsack", search="lp-bnb")

SENTENCES = [
    Reviewed(
        relaxation.RelaxationSolved,
        PRODUCTION,
        1,
        "With fractions allowed, the relaxation reaches profit 55.569, at tables = 3.412 and "
        "chairs = 4.039.",
    ),
    Reviewed(
        relaxation.NodeStaysOpen,
        PRODUCTION,
        2,
        "At the root, the relaxation, which allows fractions, reaches profit 55.569, but tables = "
        "3.412 is fractional. The node stays open, to be divided into tables ≤ 3 and tables ≥ 4.",
    ),
    Reviewed(relaxation.OpenNodesChange, PRODUCTION, 3, "The root joins the open nodes."),
    Reviewed(
        relaxation.OverallBound,
        PRODUCTION,
        4,
        "No solution can beat the root's relaxation. So, in whole numbers, profit can be no "
        "better than 55.",
    ),
    Reviewed(relaxation.OpenNodesChange, PRODUCTION, 5, "The root leaves the open nodes."),
    Reviewed(
        relaxation.OpenNodeTaken,
        PRODUCTION,
        6,
        "The search takes up the root: it is the only open node.",
    ),
    Reviewed(
        relaxation.NodeStaysOpen,
        PRODUCTION,
        11,
        "With tables ≤ 3, the relaxation reaches profit 53.556, but chairs = 4.222 is fractional. "
        "The node stays open, to be divided into chairs ≤ 4 and chairs ≥ 5.",
    ),
    Reviewed(relaxation.OpenNodesChange, PRODUCTION, 12, "tables ≤ 3 joins the open nodes."),
    Reviewed(
        relaxation.OverallBound,
        PRODUCTION,
        19,
        "The best open node, tables ≤ 3, reaches 53.556. So, in whole numbers, profit can be no "
        "better than 53.",
    ),
    Reviewed(relaxation.OpenNodesChange, PRODUCTION, 20, "tables ≤ 3 leaves the open nodes."),
    Reviewed(
        relaxation.OpenNodeTaken,
        PRODUCTION,
        21,
        "The search takes up tables ≤ 3: of the 2 open nodes, it has the best bound. Its "
        "relaxation reaches profit 53.556.",
    ),
    Reviewed(relaxation.OptimumValue, PRODUCTION, 26, "The optimum has tables = 3."),
    Reviewed(
        relaxation.IntegralOptimum,
        PRODUCTION,
        28,
        "With tables ≤ 3 and chairs ≤ 4, the relaxation's optimum is integral, at tables = 3 and "
        "chairs = 4: a solution. With profit 52, it becomes the incumbent.",
    ),
    Reviewed(
        relaxation.NodeBounded,
        PRODUCTION,
        34,
        "With tables ≤ 3 and chairs ≥ 5, even the relaxation, which reaches profit 45, does not "
        "beat the incumbent's 52. So the node is closed.",
    ),
    Reviewed(
        relaxation.OverallBound,
        PRODUCTION,
        35,
        "No open node can beat the incumbent, so profit can be no better than 52.",
    ),
    Reviewed(
        relaxation.OpenNodeTaken,
        PRODUCTION,
        37,
        "The search takes up tables ≥ 4: it is the only open node.",
    ),
    Reviewed(
        relaxation.OpenNodeBounded,
        PRODUCTION,
        38,
        "With tables ≥ 4, even the relaxation, which reaches profit 50.667, does not beat the "
        "incumbent's 52. So both its branches are skipped.",
    ),
    Reviewed(
        relaxation.RelaxationInfeasible,
        NO_FRACTIONS_FIT,
        10,
        "With x ≤ 0, the relaxation is infeasible: not even fractions meet all the constraints. "
        "So the node is closed.",
    ),
    Reviewed(
        relaxation.RelaxationInDoubt,
        ILL_CONDITIONED,
        10,
        "Floating point gives no answer for the relaxation. It is proved only that objective is "
        "no better than 6483243.",
    ),
    Reviewed(
        relaxation.NodeStaysOpen,
        ILL_CONDITIONED,
        11,
        "With x ≤ 1, floating point gives no answer for the relaxation. It is proved only that "
        "objective is no better than 6483243. The node stays open, to be divided on y.",
    ),
    Reviewed(
        relaxation.OpenNodeTaken,
        ILL_CONDITIONED,
        20,
        "The search takes up x ≤ 1: of the 2 open nodes, it has the best bound. There, objective "
        "is no better than 6483243.",
    ),
    Reviewed(
        relaxation.NodeStaysOpen,
        ILL_CONDITIONED,
        37,
        "At depth 3 with z ≤ 1, floating point gives no answer for the relaxation. It is proved "
        "only that objective is no better than 2161084. The node stays open, to be divided on x.",
    ),
    Reviewed(
        relaxation.OverallBound,
        ILL_CONDITIONED,
        67,
        "The best open node, z ≤ 1, reaches 2161084. So objective can be no better than 2161084.",
    ),
    Reviewed(
        relaxation.OverallBound,
        ILL_CONDITIONED,
        105,
        "No node is open any more, so objective can be no better than 1.",
    ),
    Reviewed(
        relaxation.RelaxationSolved,
        KNAPSACK,
        1,
        "With fractions allowed, the relaxation reaches value 36.5, at tent = 0.5, axe = false, "
        "stove = false, food = true, rope = true and 2 more.",
    ),
    Reviewed(
        relaxation.IntegralOptimum,
        KNAPSACK,
        43,
        "At depth 3 with stove = false, the relaxation's optimum is integral, at tent = false, "
        "axe = false, stove = false and 4 more: a solution. With value 36, it becomes the "
        "incumbent.",
    ),
    Reviewed(
        relaxation.NodeBounded,
        KNAPSACK,
        49,
        "At depth 3 with stove = true, even the relaxation, which reaches value 35, does not beat "
        "the incumbent's 36. So the node is closed.",
    ),
]
