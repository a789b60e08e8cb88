"""The steps, the units of work and the rows of the consistency algorithms."""

from cpviz.replay.meaning import consistency, propagation
from tests.replay.meaning.sentences.reviewed import Reviewed, run

ORDERED_AC3 = run("ordered", search="ac3")
ORDERED_AC1 = run("ordered", search="ac1")
ORDERED_AC2 = run("ordered", search="ac2")
ORDERED_AC4 = run("ordered", search="ac4")
ORDERED_AC5 = run("ordered", search="ac5")
ORDERED_AC6 = run("ordered", search="ac6")
ORDERED_PC2 = run("ordered", search="pc2")
TRIANGLE_PC2 = run("triangle", search="pc2")
ORDERED_PC4 = run("ordered", search="pc4")
ORDERED_RPC = run("ordered", search="rpc")
TRIANGLE_RPC = run("triangle", search="rpc")
ORDERED_PIC = run("ordered", search="pic")
ORDERED_NIC = run("ordered", search="nic")
ORDERED_SAC = run("ordered", search="sac")
CHAIN_AC4 = run("chain", search="ac4")
CHAIN_AC5 = run("chain", search="ac5")
SAME_PAIR = run("same-pair", search="ac3", same_pair="together")
FALSE_CONSTANT = run("false_constant", search="nc")
UNARY_CLASH = run("unary_clash", search="nc")

SENTENCES = [
    Reviewed(
        consistency.FilteringBegins, ORDERED_AC3, 0, "AC-3 starts, with every value still possible."
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC3,
        11,
        "Testing “D ≠ 3” on each value of D removes 3 from D.",
    ),
    Reviewed(propagation.RowChanges, ORDERED_AC3, 12, "A → B joins the queue."),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC3,
        18,
        "Every arc starts in the queue. Revising one removes the values at its tail that have no "
        "support at its head.",
    ),
    Reviewed(
        consistency.RevisionRemoves,
        ORDERED_AC3,
        51,
        "Revising A → B removes 5, 6 and 7 from A: under “A < B”, they have no support in B, "
        "whose domain is 1..5.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC3,
        81,
        "Revising B → C removes nothing: under “B < C”, each value of B that is tested has a "
        "support in C.",
    ),
    Reviewed(
        consistency.RevisionRemoves,
        ORDERED_AC3,
        115,
        "Revising C → D removes 5 from C: under “C = D + 2”, it has no support in D, whose domain "
        "is {1, 2, 4..6}. Since C has changed, B → C goes back in the queue.",
    ),
    Reviewed(
        propagation.WorkEnds, ORDERED_AC3, 135, "The algorithm is done, and has removed 16 values."
    ),
    Reviewed(
        consistency.FilteringResult,
        ORDERED_AC3,
        136,
        "No domain is empty, but that alone does not mean that there is a solution.",
    ),
    Reviewed(
        consistency.RevisionRemoves,
        ORDERED_AC1,
        102,
        "Revising C → D removes 5 from C: under “C = D + 2”, it has no support in D, whose domain "
        "is {1, 2, 4..6}.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC1,
        117,
        "Round 1 has removed something. That may have been a support, so another round follows.",
    ),
    Reviewed(
        propagation.WorkEnds, ORDERED_AC1, 134, "Round 2 has removed nothing, so it is the last."
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC2,
        12,
        "A is taken in. Any arcs between it and the earlier variables join the queue.",
    ),
    Reviewed(propagation.RowChanges, ORDERED_AC4, 17, "A = 3 has 2 supports in B."),
    Reviewed(propagation.RowChanges, ORDERED_AC4, 23, "A = 4 has 1 support in B."),
    Reviewed(propagation.RowChanges, ORDERED_AC4, 33, "A = 5 joins the queue."),
    Reviewed(
        consistency.RevisionRemoves,
        ORDERED_AC4,
        52,
        "The first look at A → B removes 5, 6 and 7 from A: under “A < B”, they have no support "
        "in B, whose domain is 1..5.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC4,
        93,
        "The first look at B → C removes nothing: under “B < C”, each value of B has a "
        "support in C.",
    ),
    Reviewed(
        consistency.RevisionRemoves,
        ORDERED_AC4,
        141,
        "The first look at C → D removes 5 from C: under “C = D + 2”, it has no support in D, "
        "whose domain is {1, 2, 4..6}.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_AC4,
        166,
        "The loss of A = 5 is passed on to the values that it supported. That removes nothing.",
    ),
    Reviewed(
        propagation.RowChanges, ORDERED_AC5, 39, "B → A (for the loss of A = 5) joins the queue."
    ),
    Reviewed(propagation.RowChanges, ORDERED_AC6, 16, "The support of A = 3 is B = 4."),
    Reviewed(propagation.RowChanges, ORDERED_PC2, 37, "A = 3 goes with B = 4 or 5."),
    Reviewed(propagation.RowChanges, ORDERED_PC2, 38, "A = 4 goes with B = 5."),
    Reviewed(propagation.RowChanges, ORDERED_PC2, 39, "A = 5 goes with no value of B."),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC2,
        128,
        "Every two variables now have a relation: the pairs of values that their constraints "
        "allow, or all pairs if they have none.",
    ),
    Reviewed(propagation.RowChanges, ORDERED_PC2, 129, "(A, B) through C joins the queue."),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC2,
        142,
        "Revising (A, B) through C removes nothing: each of their pairs goes with a value of C.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC2,
        147,
        "The pair (A = 3, C = 1) is removed: no value of B goes with both.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC2,
        200,
        "Revising (A, C) through B has removed 27 pairs. Each pair that is left goes with a value "
        "of B.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC2,
        205,
        "Revising (A, C) through D has removed 1 pair. Each pair that is left goes with a value "
        "of D.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC2,
        400,
        "Last, A, B, C and D lose each value that is in no pair with some other variable. The "
        "algorithm is done, and has removed 16 values.",
    ),
    Reviewed(propagation.RowChanges, TRIANGLE_PC2, 21, "(x1, x2) through x3 joins the queue."),
    Reviewed(propagation.RowChanges, TRIANGLE_PC2, 25, "x1 = 1 goes with no value of x2."),
    Reviewed(
        propagation.WorkEnds,
        TRIANGLE_PC2,
        26,
        "The pair (x1 = 1, x2 = 2) is removed: no value of x3 goes with both.",
    ),
    Reviewed(
        consistency.LastValueRemoved,
        TRIANGLE_PC2,
        34,
        "No pair of values is left for x1 and x2. That leaves no value for x1, so there is no "
        "solution.",
    ),
    Reviewed(
        consistency.FilteringResult,
        TRIANGLE_PC2,
        35,
        "The algorithm has proved that there is no solution, with no search at all.",
    ),
    Reviewed(propagation.RowChanges, ORDERED_PC4, 129, "(A = 3, C = 1) joins the queue."),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PC4,
        379,
        "The loss of (A = 3, C = 1) has been passed on to the pairs that it helped to support.",
    ),
    Reviewed(propagation.RowChanges, ORDERED_RPC, 17, "A = 3 is probed."),
    Reviewed(
        consistency.ProbePasses,
        ORDERED_RPC,
        18,
        "A = 3 stays: it has a support in each neighbour, and where it has only one, that pair "
        "extends to each neighbour that they share.",
    ),
    Reviewed(propagation.WorkEnds, ORDERED_RPC, 35, "A = 5 has no support in B, so it is removed."),
    Reviewed(
        propagation.WorkEnds,
        TRIANGLE_RPC,
        11,
        "x1 = 1 has one support in x2, and no value of x3 goes with both. So x1 = 1 is removed.",
    ),
    Reviewed(
        consistency.LastValueRemoved,
        TRIANGLE_RPC,
        20,
        "x1 = 2 has one support in x2, and no value of x3 goes with both. So x1 = 2 is removed. "
        "That leaves no value for x1, so there is no solution.",
    ),
    Reviewed(
        consistency.ProbePasses,
        ORDERED_PIC,
        33,
        "A = 3 stays: it extends to every two other variables.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_PIC,
        56,
        "No values of B and C go with A = 5 and with each other, so it is removed.",
    ),
    Reviewed(
        consistency.ProbePasses,
        ORDERED_NIC,
        17,
        "A = 3 stays: it extends to all of its neighbours at once, with B = 4.",
    ),
    Reviewed(
        consistency.ProbePasses,
        ORDERED_SAC,
        55,
        "A = 3 stays: with it, arc consistency leaves every variable a value.",
    ),
    Reviewed(
        propagation.WorkEnds,
        ORDERED_SAC,
        93,
        "With A = 5, arc consistency would leave no value for B. So A = 5 is removed.",
    ),
    Reviewed(
        propagation.WorkEnds,
        CHAIN_AC4,
        69,
        "The loss of y = 3 is passed on to the values that it supported. That removes 2 from x, "
        "with no support left in y.",
    ),
    Reviewed(
        consistency.RevisionRemoves,
        CHAIN_AC5,
        66,
        "Revising x → y, after the loss of y = 3, removes 2 from x: under “x < y”, it has no "
        "support in y, whose domain is just 2.",
    ),
    Reviewed(
        consistency.FilteringResult,
        CHAIN_AC5,
        81,
        "One value is left for each variable, and together they are a solution.",
    ),
    Reviewed(
        consistency.LastSupportLost,
        SAME_PAIR,
        17,
        "x loses 0 and 1: under “x = y” and “x ≠ y” together, they have no support in y, whose "
        "domain is 0..1. That leaves no value for x, so there is no solution.",
    ),
    Reviewed(
        consistency.ConstantFails,
        FALSE_CONSTANT,
        3,
        "“never” does not hold, so there is no solution.",
    ),
    Reviewed(
        propagation.WorkEnds,
        UNARY_CLASH,
        7,
        "Testing “on” on each value of lit removes false from lit.",
    ),
    Reviewed(
        consistency.LastValueRemoved,
        UNARY_CLASH,
        11,
        "lit = true breaks “off”. That leaves no value for lit, so there is no solution.",
    ),
]
