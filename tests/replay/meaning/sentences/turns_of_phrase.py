"""The less common turns of phrase, of every family. `test_sentences.py` asks for each."""

from cpviz.replay.meaning.backtracking import Backtrack, DeadEnd, Jump
from cpviz.replay.meaning.consistency import FilteringResult
from cpviz.replay.meaning.local_search.moves import FirstAssignment, LocalSearchEnds, Repair
from cpviz.replay.meaning.propagation import (
    CallEnds,
    CallFails,
    Pruning,
    RowChanges,
    RuleFires,
    StateRestored,
)
from cpviz.replay.meaning.relaxation import OpenNodeTaken, RelaxationInDoubt, RelaxationSolved
from cpviz.replay.meaning.search import (
    AlternativesPassedOver,
    BranchingAgain,
    IterationBegins,
    LimitProved,
    NodeBranches,
    NodeFails,
    SearchEnds,
    SolutionReached,
)
from cpviz.replay.meaning.theta import ThetaTreeChanges
from tests.replay.meaning.sentences.reviewed import Reviewed, run

SENTENCES = [
    Reviewed(
        Backtrack,
        run("exams", node_limit=40),
        106,
        "The search backtracks: logic = 0 is undone. That was the last alternative that the "
        "model's own branching offers for logic.",
    ),
    Reviewed(
        Backtrack,
        run("jobshop", branching="pairs", node_limit=40),
        547,
        "The search backtracks: drill chair before drill table is undone, so that the other "
        "order can be tried.",
    ),
    Reviewed(
        DeadEnd,
        run("queens", {"n": 4}, search="bj"),
        75,
        "Dead end. No value is left for q[2]: 0 and 2 clash with q[0]; 1 and 3 clash with q[1]. "
        "The latest culprit is the previous variable, so there is nothing to jump over.",
    ),
    Reviewed(
        DeadEnd,
        run("queens", {"n": 4}, search="bj"),
        166,
        "Dead end. No value is left for q[2]: 0 and 2 clash with q[0]; 1 fails further down; 3 "
        "clashes with q[1]. A value has passed its checks, so this method cannot jump from "
        "here.",
    ),
    Reviewed(
        DeadEnd,
        run("queens", {"n": 4}, search="dbt"),
        78,
        "Dead end. No value is left for q[2]: 0 and 2 are ruled out by q[0]; 1 and 3 are ruled "
        "out by q[1].",
    ),
    Reviewed(
        DeadEnd,
        run("queens", {"n": 4}, search="dbt"),
        146,
        "Dead end. No value is left for q[3]: 0 and 3 are ruled out by q[0]; 1 is ruled out by "
        "q[1]; 2 is ruled out by q[2].",
    ),
    Reviewed(
        DeadEnd,
        run("queens", {"n": 8}, search="bt", node_limit=200),
        349,
        "Dead end. No value is left for q[4]: each has been tried.",
    ),
    Reviewed(
        DeadEnd,
        run("knapsack", search="bt"),
        510,
        "Dead end. No value is left for book: false misses the bound; true clashes with tent, "
        "axe and 4 more.",
    ),
    Reviewed(
        DeadEnd,
        run("production", search="bt"),
        492,
        "Dead end. No value is left for chairs: 0, 1 and 2 miss the bound; all of 3..8 clash "
        "with tables.",
    ),
    Reviewed(
        Jump,
        run("map-colouring", search="bj", node_limit=30),
        152,
        "Dead end. No value is left for Mere. Each value is blamed on its earliest clash, and "
        "the latest of those is with Highmoor, so the search jumps back to Highmoor = blue, "
        "over Fenwick, where no value was left to try anyway.",
    ),
    Reviewed(
        Jump,
        run("thrashing", {"size": 2}, search="gbj"),
        46,
        "Dead end. No value is left for E. The only earlier neighbour of it, or of a dead end "
        "below it, is A, so the search jumps back to A = 1, over B, C and D, which spares 3 "
        "tries and their subtrees.",
    ),
    Reviewed(
        Jump,
        run("apart", search="gbj", node_limit=30),
        27,
        "Dead end. No value is left for y, and no decision is to blame, so this tree holds "
        "nothing more.",
    ),
    Reviewed(
        FilteringResult,
        run("same-pair", node_limit=40),
        28,
        "No domain is empty, but that alone does not mean that there is a solution. “x = y” and "
        "“x ≠ y” were taken one at a time, and a support under one may break another.",
    ),
    Reviewed(
        FirstAssignment,
        run("knapsack", search="hill-climbing", node_limit=15),
        9,
        "The search starts from a random assignment, with violation 16 and value 58. The "
        "violation adds up how far each constraint is from holding.",
    ),
    Reviewed(
        LocalSearchEnds,
        run("settled", search="hill-climbing", node_limit=30),
        4,
        "There is no move to make, and no solution was found. That does not prove that there is "
        "none.",
    ),
    Reviewed(
        LocalSearchEnds,
        run("unbeatable", search="hill-climbing", node_limit=30),
        18,
        "The domains allow nothing better than cost 0, so the search ends here.",
    ),
    Reviewed(
        Repair,
        run("knapsack", search="min-conflicts", node_limit=15),
        14,
        "food goes from true to false: it was violating “weight”, and that is its only move. "
        "Violation falls from 16 to 9, and value falls from 58 to 46.",
    ),
    Reviewed(
        Repair,
        run("knapsack", search="genet", node_limit=15),
        54,
        "book goes from true to false: it was picked, and that is its only move, counting the "
        "penalties. Value falls from 25 to 20.",
    ),
    Reviewed(
        CallEnds,
        run("quasigroup", {"order": 5}, node_limit=40, restarts="luby", seed=5),
        115,
        "“column 0” removes what clashes with x[1,0] = 2, and then with x[4,0] = 1. That leaves "
        "x[3,0] = 3 and x[4,0] = 1.",
    ),
    Reviewed(
        CallEnds,
        run("tsp", {"cities": 8}, node_limit=40),
        568,
        "“the definition of length” narrows length from 236..263 to 257..263 and 8 more "
        "variables: its terms add up to at least 257, and length is at most 263, which leaves 6 "
        "to spare.",
    ),
    Reviewed(
        CallEnds,
        run("configuration", node_limit=40),
        9,
        "“the budget” narrows frame price by removing 1100, given drive price in {120, 150, "
        "180, 260, 340}.",
    ),
    Reviewed(
        CallFails,
        run("send-more-money", node_limit=40),
        85,
        "“all different” leaves no value for R, whose last value was 8, and that clashes with D "
        "= 8.",
    ),
    Reviewed(
        CallFails,
        run("project", node_limit=40),
        651,
        "On “workers”, time-tabling finds that roof and door use 4 of 4 on [8, 9), wherever "
        "they start; path needs 2, so it cannot start before 9, outside its window.",
    ),
    Reviewed(CallFails, run("false_constant"), 4, "“never” can no longer hold."),
    Reviewed(
        Pruning,
        run("thrashing", {"size": 2}, search="lds"),
        6,
        "“A > E” needs E to be at most 1, which leaves only 1, given A in 1..2.",
    ),
    Reviewed(
        Pruning,
        run("knapsack", search="lds", node_limit=30),
        166,
        "“the definition of value” leaves no value for value, which was within 33..56: its "
        "terms add up to at most 32 (11 for axe, 9 for stove and 12 for food), but value is at "
        "least 33.",
    ),
    Reviewed(
        Pruning,
        run("knapsack", search="lds", node_limit=30),
        286,
        "“the definition of value” makes lamp true: value is at least 33, the other terms are "
        "at most 27 (11 for tent, 11 for axe and 5 for book), so it needs the 9 of lamp.",
    ),
    Reviewed(
        Pruning,
        run("knapsack", search="fc", node_limit=30),
        41,
        "“weight” rules out book = false: its sum may be at most 22, and already the other "
        "terms are at least 41 (8 for tent, 8 for axe, 7 for stove, 7 for food, 6 for rope and "
        "5 for lamp).",
    ),
    Reviewed(
        Pruning,
        run("assignment", node_limit=40, search="lns", rounds=8),
        817,
        "The bound leaves no value for cost, which was within 56..57: it must be at most 55.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="bj"),
        18,
        "As things stand, a dead end at q[1] would send the search back to q[0].",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="gbj"),
        9,
        "Should q[1] run out of values, the neighbour to suspect is q[0].",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="gbj"),
        35,
        "Should q[2] run out of values, the neighbours to suspect are q[0] and q[1].",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="cbj"),
        18,
        "The conflict set of q[1] is now {q[0]}.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="bc"),
        2,
        "This is the first turn of q[0], so it has no marks yet.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="bc"),
        9,
        "A mark remembers that q[0] = 0 has no earlier assignment to clash with.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="bc"),
        18,
        "A mark remembers that q[1] = 0 clashes with the assignments down to depth 1.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="bc"),
        92,
        "Since the last turn of q[2], the path has changed from depth 2 down.",
    ),
    Reviewed(
        RowChanges, run("queens", {"n": 4}, search="bc"), 99, "The marks save 1 check, 1 in all."
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="dbt"),
        16,
        "q[1] = 0 is eliminated because of q[0].",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, search="dbt"),
        80,
        "An explanation that mentions the culprit is forgotten.",
    ),
    Reviewed(
        RowChanges, run("queens", {"n": 4}, search="dbt"), 186, "q[0] = 0 is eliminated for good."
    ),
    Reviewed(
        RowChanges, run("queens", {"n": 4}, search="lds"), 57, "The budget here is 0 discrepancies."
    ),
    Reviewed(
        RowChanges, run("queens", {"n": 4}, search="credit"), 56, "This node has a credit of 8."
    ),
    Reviewed(
        RowChanges, run("thrashing", {"size": 2}, search="credit"), 32, "Backtracks used: 0 of 1."
    ),
    Reviewed(
        RowChanges,
        run("assignment", node_limit=40, search="lns", rounds=8),
        394,
        "This tree is given up after 100 failures.",
    ),
    Reviewed(
        RowChanges,
        run("quasigroup", {"order": 5}, node_limit=40, restarts="luby", seed=5),
        97,
        "The variable order “dom” picks x[1,0], with 2 values.",
    ),
    Reviewed(
        RowChanges,
        run("pigeons", node_limit=40),
        79,
        "A watched literal is false, so its watch moves on. Now A in 2 and A in 1 are watched.",
    ),
    Reviewed(
        RowChanges,
        run("sparse-set", node_limit=40),
        16,
        "In the array of x, whatever is about to go is swapped to behind what stays.",
    ),
    Reviewed(
        RowChanges,
        run("jobshop", node_limit=40),
        103,
        "The variable order “smallest” picks saw chair, with lower bound 0.",
    ),
    Reviewed(
        RowChanges, run("ordered", node_limit=40), 19, "The next item is taken from the queue."
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, var_order="dom/wdeg"),
        56,
        "The variable order “dom/wdeg” picks q[0], with 4 values / weighted degree 3 = 1.33.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, var_order="largest"),
        56,
        "The variable order “largest” picks q[0], with upper bound 3.",
    ),
    Reviewed(
        RowChanges,
        run("too_high", search="bm", node_limit=30),
        10,
        "A mark remembers that A = 0 fails on its own.",
    ),
    Reviewed(
        RowChanges,
        run("queens", {"n": 4}, var_order="past"),
        56,
        "The variable order “past” picks q[0], with 0 constraints to past variables.",
    ),
    Reviewed(
        RuleFires,
        run("queens", {"n": 4}, search="bc"),
        100,
        "The check on q[0] and q[2] failed before with these same values, so it is not made again.",
    ),
    Reviewed(
        RuleFires,
        run("tsp", {"cities": 8}, node_limit=40),
        89,
        "The path from 0 to 1 holds only 2 of the 8 places, so next[1] cannot be 0: that would "
        "close it too soon.",
    ),
    Reviewed(RuleFires, run("hall-set", node_limit=40), 22, "A is 2, so no other can be 2."),
    Reviewed(
        RuleFires,
        run("jobshop", node_limit=40),
        117,
        "saw table cannot be done before 2, and saw chair must start by 0. So saw chair goes "
        "first, and saw table cannot start before 3.",
    ),
    Reviewed(
        RuleFires,
        run("jobshop", node_limit=40),
        417,
        "A decision on saw shelf failed lately, so the search branches on it next.",
    ),
    Reviewed(
        RuleFires,
        run("jobshop", node_limit=40),
        589,
        "paint chair and paint shelf overlap whichever of them goes first.",
    ),
    Reviewed(
        RuleFires,
        run("workshop", node_limit=40),
        62,
        "cake and a set-up time of 2 after it cannot be done before 10, and rye must start by "
        "8. So rye goes first, and after a set-up time of 3, cake cannot start before 7.",
    ),
    Reviewed(
        RuleFires,
        run("workshop", node_limit=40),
        594,
        "buns and cake leave no room for the set-up time, whichever of them goes first.",
    ),
    Reviewed(
        RuleFires,
        run("workshop", node_limit=40),
        674,
        "cake and a set-up time of 1 after it cannot be done before 12, and buns must start by "
        "9. So buns goes first and must start by 5, to leave room for a set-up time of 1.",
    ),
    Reviewed(
        RuleFires,
        run("detectable", node_limit=40),
        6,
        "A and B must start before C can end, and need 21 from 0 on, so C cannot start before 21.",
    ),
    Reviewed(
        RuleFires,
        run("not-last", node_limit=40),
        13,
        "A and B need 21 from 0 on, and C cannot wait until 21. So C is not last: it ends "
        "before one of them starts, at 17 at the latest, and so must start by 15.",
    ),
    Reviewed(
        RuleFires,
        run("not-last", node_limit=40),
        75,
        "A needs 11 by 11, so A must start by 0, before C can end. So C is not first: it waits "
        "until A ends, at 11 at the earliest.",
    ),
    Reviewed(
        RuleFires,
        run("edge-finding", node_limit=40),
        13,
        "Unless C is last, it runs with A, B and D within [1, 12), but they need 12, and 1 + 12 "
        "= 13 > 12. So C comes last, and cannot start before 8, the earliest that the others "
        "can be done.",
    ),
    Reviewed(
        RuleFires,
        run("edge-finding", node_limit=40),
        169,
        "Unless D is first, it runs with C within [8, 13), but they need 8, and 8 + 8 = 16 > "
        "13. So D comes first, and must start by 5, to end before the others must begin.",
    ),
    Reviewed(RuleFires, run("ordered", node_limit=40), 5, "D = 3 breaks a constraint on D alone."),
    Reviewed(
        RuleFires, run("triangle", node_limit=40), 29, "x1 = 1 is in no pair with x2 any more."
    ),
    Reviewed(
        RuleFires,
        run("overbooked"),
        4,
        "Time-tabling finds that A and B use 4 of 3 on [1, 2), wherever they start, which is "
        "too much.",
    ),
    Reviewed(RuleFires, run("too_high"), 4, "A needs 4, and the capacity is only 3."),
    Reviewed(
        RuleFires, run("crowded"), 5, "x, y and z have only 1..2 between them: 2 values for 3."
    ),
    Reviewed(
        RuleFires,
        run("long_cycle"),
        325,
        "Here “a + 3 ≤ b” and “b + 2 ≤ a” form a cycle that adds up to a + 5 ≤ a, which no "
        "value satisfies.",
    ),
    Reviewed(
        StateRestored,
        run("knapsack", search="lds", node_limit=30),
        326,
        "Putting back 1 entry undoes the root, and restores value to 0..67.",
    ),
    Reviewed(
        OpenNodeTaken,
        run("production", node_order="depth"),
        21,
        "The search takes up tables ≤ 3: of the 2 open nodes, it is the deepest. Its relaxation "
        "reaches profit 53.556.",
    ),
    Reviewed(
        OpenNodeTaken,
        run("production", node_order="breadth"),
        21,
        "The search takes up tables ≤ 3: of the 2 open nodes, it is the oldest. Its relaxation "
        "reaches profit 53.556.",
    ),
    Reviewed(
        RelaxationInDoubt,
        run("cases/lp_unsat.py", search="lp-bnb", node_order="depth"),
        10,
        "The relaxation looks infeasible in floating point, but an exact check does not confirm "
        "it. It is proved only that objective is no better than -7999989.",
    ),
    Reviewed(
        RelaxationSolved,
        run("empty", search="lp-bnb", node_limit=30),
        1,
        "With fractions allowed, the relaxation is feasible, at its only point.",
    ),
    Reviewed(
        AlternativesPassedOver,
        run("queens", {"n": 4}, search="dbt"),
        84,
        "q[1] = 0 is skipped: it has been found to fail with q[0] as assigned now.",
    ),
    Reviewed(
        AlternativesPassedOver,
        run("queens", {"n": 8}, search="lds", branching="enumerate", node_limit=10),
        257,
        "7 alternatives are cut off: no discrepancy is left.",
    ),
    Reviewed(
        BranchingAgain,
        run("map-colouring", search="dbt", node_limit=30),
        165,
        "With the culprit taken back, the search tries Highmoor again. Fenwick keeps its value.",
    ),
    Reviewed(
        BranchingAgain,
        run("queens", {"n": 4}, steer="q[0] = 1; undo; search"),
        149,
        "The method takes over, and the search branches on q[0].",
    ),
    Reviewed(
        IterationBegins,
        run("assignment", node_limit=40, search="lns", rounds=8),
        0,
        "The search begins by looking for any solution. Each round of neighbourhood search will "
        "then try to improve on it.",
    ),
    Reviewed(
        IterationBegins,
        run("assignment", node_limit=40, search="lns", rounds=8),
        393,
        "Round 1 begins. It freezes part of the incumbent, and searches the rest for a better "
        "solution.",
    ),
    Reviewed(
        IterationBegins,
        run("quasigroup", {"order": 5}, node_limit=40, restarts="luby", seed=5),
        0,
        "Iteration 1 begins: up to 10 failures. At that many, the search gives this tree up and "
        "restarts from the root.",
    ),
    Reviewed(
        IterationBegins,
        run("queens", {"n": 4}, search="lds", discrepancy_limit=2, single_pass=True),
        0,
        "Iteration 1 begins: at most 2 discrepancies. It visits the paths that go against the "
        "heuristic twice, or less often. It is the only pass.",
    ),
    Reviewed(
        LimitProved,
        run("knapsack", optimize="dichotomic"),
        821,
        "That search has found nothing, so value can be no better than 51.",
    ),
    Reviewed(
        NodeBranches,
        run("exams", node_limit=40),
        32,
        "At the root, propagation removes nothing; the model's own branching function offers "
        "just one alternative, on logic.",
    ),
    Reviewed(
        NodeBranches,
        run("queens", {"n": 4}, steer="q[0] = 1; search"),
        56,
        "At the root, propagation removes nothing; the next move is by hand.",
    ),
    Reviewed(
        NodeBranches,
        run("knapsack", search="lns", propagation="none", rounds=3),
        667,
        "This round begins with 5 variables frozen; the search branches on tent.",
    ),
    Reviewed(
        NodeFails,
        run("assignment", search="lns", rounds=60, relax=10, fragment="random"),
        732,
        "With 5 variables frozen, the root fails on the bound: cost must be at most 52, which "
        "needs Gus ≤ 3 and pay Gus in 2..4; but then “Gus's rates” cannot hold with Gus = 3 "
        "and pay Gus in 2..4.",
    ),
    Reviewed(
        SearchEnds,
        run("queens", {"n": 3}, search="credit"),
        168,
        "The search ends, having found no solution. It does not claim to be complete.",
    ),
    Reviewed(
        SearchEnds,
        run("unbeatable", search="lns", node_limit=30),
        42,
        "The search ends at cost = 0, since the declared domains allow nothing better. The "
        "view goes back to the solution.",
    ),
    Reviewed(SolutionReached, run("empty"), 2, "Solution 1: there is nothing to assign."),
    Reviewed(
        ThetaTreeChanges,
        run("edge-finding", node_limit=40),
        64,
        "Edge finding: no white task is due later than B, at 8, so B turns grey. D cannot end "
        "before 8, and each white task must end by 3.",
    ),
    Reviewed(
        NodeFails,
        run("magic-series"),
        1791,
        "s[0] = 4 fails: “the count of 0” leaves no value for s[2], whose last value was 1, "
        "but s[2] = 0 has to be true.",
    ),
    Reviewed(
        Backtrack,
        run("reversible-int"),
        31,
        "The search backtracks: n ≥ 25 is undone, which restores n to {20, 25}. That was the "
        "last alternative that the model's own branching offers for n.",
    ),
]
