"""The steps from node to node."""

from cpviz.replay.meaning import search as steps
from tests.replay.meaning.sentences.reviewed import Reviewed, run

QUEENS_4_BT = run("queens", {"n": 4}, search="bt")
KNAPSACK_RESTART = run("knapsack", optimize="restart")
QUEENS_4_FC = run("queens", {"n": 4}, search="fc", all_solutions=True)
KNAPSACK = run("knapsack")
LEAVES_LDS = run("leaves", search="lds")
LEAVES_DDS = run("leaves", search="dds")
MAGIC_SERIES = run("magic-series")
OVERLOAD = run("overload", detail="events")
ASSIGNMENT = run("assignment", node_limit=40)
QUEENS_3 = run("queens", {"n": 3})
KNAPSACK_DICHOTOMIC = run("knapsack", optimize="dichotomic")
PROJECT = run("project")
LEAVES_ILDS = run("leaves", search="ilds")
ISLANDS = run("islands")

SENTENCES = [
    Reviewed(
        steps.TreeBegins,
        QUEENS_4_BT,
        0,
        "The search starts at the root, with every value still possible.",
    ),
    Reviewed(
        steps.TreeBegins,
        KNAPSACK_RESTART,
        82,
        "The search starts again at the root, with every value still possible.",
    ),
    Reviewed(
        steps.NodeBranches, QUEENS_4_BT, 2, "Nothing is assigned yet; the search branches on q[0]."
    ),
    Reviewed(
        steps.NodeBranches, QUEENS_4_BT, 8, "q[0] = 0 needs no check; the search branches on q[1]."
    ),
    Reviewed(
        steps.NodeBranches, QUEENS_4_BT, 33, "q[1] = 2 passes 1 check; the search branches on q[2]."
    ),
    Reviewed(
        steps.NodeBranches,
        QUEENS_4_FC,
        2,
        "At the root, propagation removes nothing; the search branches on q[0].",
    ),
    Reviewed(
        steps.NodeBranches,
        QUEENS_4_FC,
        35,
        "After q[0] = 0, propagation removes 6 values from q[1], q[2] and q[3]; the search "
        "branches on q[1].",
    ),
    Reviewed(
        steps.NodeBranches,
        KNAPSACK,
        25,
        "After tent = true, propagation narrows value to 11..67; the search branches on axe.",
    ),
    Reviewed(
        steps.NodeBranches,
        LEAVES_LDS,
        48,
        "x[0] ≠ 0 goes against the heuristic: discrepancy 1 of 1. After x[0] ≠ 0, propagation "
        "removes nothing; the search branches on x[1].",
    ),
    Reviewed(
        steps.NodeBranches,
        LEAVES_DDS,
        43,
        "x[0] ≠ 0 goes against the heuristic at depth 1, and the depth bound is 1. After x[0] ≠ "
        "0, propagation removes nothing; the search branches on x[1].",
    ),
    Reviewed(
        steps.NodeBranches,
        MAGIC_SERIES,
        488,
        "After s[0] ≠ 0, propagation narrows only the solver's helper variables; the search "
        "branches on s[0].",
    ),
    Reviewed(steps.Descent, QUEENS_4_BT, 3, "The search goes down to depth 1, to try q[0] = 0."),
    Reviewed(steps.DecisionMade, QUEENS_4_BT, 5, "The search decides q[0] = 0."),
    Reviewed(
        steps.NodeFails,
        QUEENS_4_BT,
        15,
        "q[1] = 0 fails: “no attack(0, 1)” does not hold for q[0] = 0 and q[1] = 0.",
    ),
    Reviewed(
        steps.NodeFails,
        QUEENS_4_FC,
        48,
        "q[1] = 2 fails: “no attack(1, 2)” leaves no value for q[2], whose last value was 3, "
        "given q[1] = 2.",
    ),
    Reviewed(
        steps.NodeFails,
        KNAPSACK,
        100,
        "rope = false fails on the bound: value must be at least 33, which needs lamp = true "
        "and book = true; but then “weight” cannot hold: its sum is at least 25 (8 for tent, 8 "
        "for axe, 5 for lamp and 4 for book), but may be at most 22.",
    ),
    Reviewed(
        steps.NodeFails,
        KNAPSACK,
        155,
        "food = true fails on the bound: value must be at least 33, and here it is already "
        "known to be at most 32.",
    ),
    Reviewed(
        steps.NodeFails,
        OVERLOAD,
        6,
        "The root fails: on “machine”, A, B and C must run within [0, 11) and need 12, but 0 + "
        "12 = 12 > 11.",
    ),
    Reviewed(
        steps.NodeFails,
        ASSIGNMENT,
        485,
        "Eva ≠ 4 fails on the bound: cost must be at most 48, which needs Fay ≤ 4 and pay Fay "
        "≤ 3; but then “Fay's rates” cannot hold with Fay = 4 and pay Fay = 3.",
    ),
    Reviewed(
        steps.NodeLeft, QUEENS_4_BT, 16, "The search is done with q[1] = 0, and will undo it."
    ),
    Reviewed(steps.NodeLeft, QUEENS_4_FC, 309, "The search is done with the root."),
    Reviewed(
        steps.SolutionReached,
        QUEENS_4_BT,
        238,
        "Solution 1: q[0] = 1, q[1] = 3, q[2] = 0 and q[3] = 2.",
    ),
    Reviewed(
        steps.SolutionReached,
        KNAPSACK,
        70,
        "Solution 1, with value = 32, becomes the incumbent: the best so far.",
    ),
    Reviewed(
        steps.SolutionReached,
        KNAPSACK,
        278,
        "Solution 2, with value = 33, beats the incumbent's 32 and takes its place.",
    ),
    Reviewed(
        steps.SolutionReached,
        LEAVES_LDS,
        110,
        "x[2] ≠ 0 goes against the heuristic: discrepancy 1 of 1. Solution 4: x[0] = 0, x[1] = "
        "0 and x[2] = 1.",
    ),
    Reviewed(
        steps.SolutionReached, LEAVES_LDS, 119, "This is solution 1 again, so it is not counted."
    ),
    Reviewed(
        steps.SolutionReached,
        LEAVES_DDS,
        146,
        "x[2] ≠ 0 goes against the heuristic at depth 3, and the depth bound is 3. Solution 5: "
        "x[0] = 0, x[1] = 0 and x[2] = 1.",
    ),
    Reviewed(steps.SearchEnds, QUEENS_4_BT, 239, "The search ends at its first solution."),
    Reviewed(
        steps.SearchEnds,
        QUEENS_4_FC,
        311,
        "The search is complete, with 2 solutions. The view goes back to the last solution.",
    ),
    Reviewed(
        steps.SearchEnds,
        QUEENS_3,
        166,
        "The search is complete, and proves that there is no solution.",
    ),
    Reviewed(
        steps.SearchEnds,
        KNAPSACK,
        719,
        "The search is complete, and proves that value = 36 is optimal. The view goes back to "
        "the best solution.",
    ),
    Reviewed(
        steps.SearchEnds,
        ASSIGNMENT,
        1980,
        "Ended at the node limit, with cost = 33, not proved optimal. The view goes back to "
        "the best solution.",
    ),
    Reviewed(steps.BoundImposed, KNAPSACK, 71, "From now on, value must be at least 33."),
    Reviewed(
        steps.BoundImposed,
        KNAPSACK_DICHOTOMIC,
        1,
        "The search asks whether value can be at least 34.",
    ),
    Reviewed(steps.BoundImposed, PROJECT, 302, "From now on, makespan must be at most 14."),
    Reviewed(
        steps.IterationBegins,
        KNAPSACK_RESTART,
        0,
        "Iteration 1 begins: any solution. It starts at the root, and stops at the first such "
        "solution.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_LDS,
        0,
        "Iteration 1 begins: at most 0 discrepancies. It follows the heuristic all the way "
        "down. A discrepancy is any branch other than the heuristic's first choice.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_LDS,
        37,
        "Iteration 2 begins: at most 1 discrepancy. It adds the paths that go against the "
        "heuristic once, and repeats those that do so less often.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_LDS,
        128,
        "Iteration 3 begins: at most 2 discrepancies. It adds the paths that go against the "
        "heuristic twice, and repeats those that do so less often.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_LDS,
        253,
        "Iteration 4 begins: at most 3 discrepancies. It adds the paths that go against the "
        "heuristic 3 times, and repeats those that do so less often.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_ILDS,
        0,
        "Iteration 1 begins: exactly 0 discrepancies. It follows the heuristic all the way "
        "down. A discrepancy is any branch other than the heuristic's first choice.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_ILDS,
        37,
        "Iteration 2 begins: exactly 1 discrepancy. It looks only for the paths that go "
        "against the heuristic once. Nodes on the way are visited again, but no complete "
        "assignment is.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_DDS,
        0,
        "Iteration 1 begins: no discrepancy. It follows the heuristic all the way down. A "
        "discrepancy is any branch other than the heuristic's first choice.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_DDS,
        33,
        "Iteration 2 begins: last discrepancy at depth 1. It visits the paths that go against "
        "the heuristic there, and follow it below. Nodes on the way are visited again, but "
        "no complete assignment is.",
    ),
    Reviewed(
        steps.IterationBegins,
        LEAVES_DDS,
        66,
        "Iteration 3 begins: last discrepancy at depth 2. It visits the paths that take any "
        "branch above that depth, go against the heuristic there, and follow it below. Nodes "
        "on the way are visited again, but no complete assignment is.",
    ),
    Reviewed(
        steps.LimitProved,
        KNAPSACK_DICHOTOMIC,
        0,
        "Before any search, the domains at the root show that value can be no better than 67.",
    ),
    Reviewed(
        steps.AlternativesPassedOver, LEAVES_LDS, 5, "x[0] ≠ 0 is cut off: no discrepancy is left."
    ),
    Reviewed(
        steps.AlternativesPassedOver,
        LEAVES_ILDS,
        56,
        "x[2] = 0 is skipped: this iteration needs a discrepancy here.",
    ),
    Reviewed(
        steps.AlternativesPassedOver,
        LEAVES_DDS,
        4,
        "x[0] ≠ 0 is cut off: no discrepancy is allowed below depth 0.",
    ),
    Reviewed(
        steps.AlternativesPassedOver,
        ISLANDS,
        121,
        "A = 1 is skipped: it has been found to fail whatever the other variables are.",
    ),
    Reviewed(
        steps.AssignmentKept,
        ISLANDS,
        107,
        "P = 1 is kept: taking back the culprit gives no reason to change it.",
    ),
    Reviewed(
        steps.BranchingAgain,
        ISLANDS,
        120,
        "With the culprit taken back, the search tries A again. P, Q and R keep their values.",
    ),
    Reviewed(
        steps.NodeFails,
        run("assignment", node_limit=150),
        667,
        "Eva ≠ 3 fails on the bound: cost must be at most 42, which needs Gus in {3, 6} and "
        "pay Gus = 2; but “Gus's rates” does not allow that.",
    ),
]
