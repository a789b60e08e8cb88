"""Dead ends, backtracks and jumps."""

from cpviz.replay.meaning import backtracking as steps
from tests.replay.meaning.sentences.reviewed import Reviewed, run

QUEENS_4_BT = run("queens", {"n": 4}, search="bt")
QUEENS_4_FC = run("queens", {"n": 4}, search="fc", all_solutions=True)
QUEENS_3_BT = run("queens", {"n": 3}, search="bt")
MAP_COLOURING = run("map-colouring")
QUEENS_6_BJ = run("queens", {"n": 6}, search="bj")
CULPRITS_GBJ = run("culprits", search="gbj")
CULPRITS_CBJ = run("culprits", search="cbj")
THRASHING_BJ = run("thrashing", search="bj")
ISLANDS = run("islands")

SENTENCES = [
    Reviewed(
        steps.DeadEnd,
        QUEENS_4_BT,
        72,
        "Dead end. No value is left for q[2]: 0 and 2 clash with q[0]; 1 and 3 clash with q[1].",
    ),
    Reviewed(
        steps.DeadEnd,
        QUEENS_4_BT,
        137,
        "Dead end. No value is left for q[3]: 0 and 3 clash with q[0]; 1 clashes with q[1]; 2 "
        "clashes with q[2].",
    ),
    Reviewed(
        steps.DeadEnd,
        QUEENS_4_BT,
        158,
        "Dead end. No value is left for q[2]: 0 and 2 clash with q[0]; 1 fails further down; 3 "
        "clashes with q[1].",
    ),
    Reviewed(
        steps.DeadEnd,
        QUEENS_4_BT,
        160,
        "Dead end. No value is left for q[1]: 0 and 1 clash with q[0]; 2 and 3 fail further down.",
    ),
    Reviewed(
        steps.DeadEnd,
        QUEENS_4_FC,
        80,
        "Dead end. No value is left for q[2]: 1 empties q[3]; propagation had removed the others.",
    ),
    Reviewed(
        steps.DeadEnd,
        QUEENS_3_BT,
        164,
        "Dead end. No value is left for q[0]: 0, 1 and 2 fail further down. There is no earlier "
        "variable to change.",
    ),
    Reviewed(
        steps.DeadEnd,
        MAP_COLOURING,
        133,
        "Dead end. No value is left for Eastfold: green fails further down; blue empties Mere; "
        "propagation had removed the other.",
    ),
    Reviewed(
        steps.Backtrack,
        QUEENS_4_BT,
        73,
        "The search backtracks: q[1] = 2 is undone, so that q[1] can try something else.",
    ),
    Reviewed(
        steps.Backtrack,
        QUEENS_4_BT,
        159,
        "The search backtracks: q[1] = 3 is undone. That was the last alternative for q[1].",
    ),
    Reviewed(
        steps.Backtrack,
        QUEENS_6_BJ,
        214,
        "The jump lands: q[3] = 1 is undone, so that q[3] can try something else.",
    ),
    Reviewed(
        steps.Jump,
        QUEENS_6_BJ,
        210,
        "Dead end. No value is left for q[5]. Each value is blamed on its earliest clash, and "
        "the latest of those is with q[3], so the search jumps back to q[3] = 1, over q[4], "
        "which spares 2 tries and their subtrees.",
    ),
    Reviewed(
        steps.Jump,
        CULPRITS_GBJ,
        81,
        "Dead end. No value is left for D. Its earlier neighbours, with those handed up from "
        "below, are A and B, and the latest is B, so the search jumps back to B = 1, over C, "
        "which spares 1 try and its subtree.",
    ),
    Reviewed(
        steps.Jump,
        CULPRITS_CBJ,
        80,
        "Dead end. No value is left for D. Its conflict set, with the culprits handed up from "
        "below, is {A}, so the search jumps back to A = 1, over B and C, which spares 2 "
        "tries and their subtrees.",
    ),
    Reviewed(
        steps.Jump,
        THRASHING_BJ,
        118,
        "Dead end. No value is left for E. The earliest clash of each value is with A, so the "
        "search jumps back to A = 1, over B, C and D, which spares 27 tries and their "
        "subtrees.",
    ),
    Reviewed(
        steps.Jump,
        ISLANDS,
        89,
        "Dead end. No value is left for E. Its conflict set is {A}, so the search takes back A "
        "= 1 alone.",
    ),
]
