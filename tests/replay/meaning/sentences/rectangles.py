from cpviz.replay.meaning.propagation import CallEnds, CallFails, Pruning
from cpviz.replay.meaning.search import NodeFails
from tests.replay.meaning.sentences.reviewed import Reviewed, run

STRIP = run("strip-packing")


def boxes(a, b):
    return run("two_boxes", {"a": a, "b": b})


SENTENCES = [
    Reviewed(
        CallEnds,
        STRIP,
        17,
        "The core of A covers [1, 4) × [2, 4), and B does not fit left of, right of or below "
        "it. So B is pushed up by 4, to y ≥ 4. That leaves B.y in 4..6.",
    ),
    Reviewed(
        Pruning,
        STRIP,
        23,
        "The core of A covers [1, 4) × [2, 4), and D does not fit left of or right of it. So "
        "the y of D cannot be in 1..3. That removes 1 from D.y, which leaves {0, 2..7}.",
    ),
    Reviewed(
        CallEnds,
        STRIP,
        26,
        "The core of A covers [1, 4) × [2, 4), and D does not fit left of or right of it. So "
        "the y of D cannot be in 1..3. That leaves D.y in {0, 4..7}.",
    ),
    Reviewed(
        NodeFails,
        STRIP,
        143,
        "C.x = 0 fails: on “no overlap”, the cores of B and C overlap on [0, 2) × [6, 7).",
    ),
    Reviewed(
        NodeFails,
        STRIP,
        358,
        "C.y ≠ 4 fails on the bound: height must be at most 8, which needs C.y ≤ 5, D.x = 0 "
        "and D.y ≤ 6; but then on “no overlap”, the core of B covers [0, 3) × [4, 7), and D "
        "does not fit on any side of it.",
    ),
    Reviewed(
        CallEnds,
        boxes((0, 0, 4, 4), (range(1, 6), 0, 2, 2)),
        8,
        "The core of rectangle 1 covers [0, 4) × [0, 4), and rectangle 2 does not fit left "
        "of, below or above it. So rectangle 2 is pushed right by 3, to x ≥ 4. That leaves "
        "x[2] in 4..5.",
    ),
    Reviewed(
        CallEnds,
        boxes((4, 0, 4, 4), (range(4), 0, 2, 2)),
        8,
        "The core of rectangle 1 covers [4, 8) × [0, 4), and rectangle 2 does not fit right "
        "of, below or above it. So rectangle 2 is pushed left by 1, to x ≤ 2. That leaves "
        "x[2] in 0..2.",
    ),
    Reviewed(
        CallEnds,
        boxes((0, 4, 4, 4), (0, range(4), 2, 2)),
        8,
        "The core of rectangle 1 covers [0, 4) × [4, 8), and rectangle 2 does not fit left "
        "of, right of or above it. So rectangle 2 is pushed down by 1, to y ≤ 2. That leaves "
        "y[2] in 0..2.",
    ),
    Reviewed(
        CallEnds,
        boxes((range(3), 0, 2, 2), (range(1, 3), 0, 2, 2)),
        8,
        "Wherever rectangle 1 lies, rectangle 2 does not fit left of, below or above it. So "
        "rectangle 2 is pushed right by 1, to x ≥ 2. That leaves x[2] = 2.",
    ),
    Reviewed(
        CallEnds,
        boxes((4, 0, 4, 4), (1, 0, range(1, 6), 2)),
        8,
        "The core of rectangle 1 covers [4, 8) × [0, 4), and rectangle 2 does not fit right "
        "of, below or above it. So the width of rectangle 2 is at most 4 - 1 = 3. That leaves"
        " w[2] in 1..3.",
    ),
    Reviewed(
        CallEnds,
        boxes((0, 0, 4, 4), (1, 1, 2, range(3))),
        8,
        "The core of rectangle 1 covers [0, 4) × [0, 4), and rectangle 2 does not fit on any "
        "side of it. So rectangle 2 must cover nothing, with a height of 0. That leaves h[2] "
        "= 0.",
    ),
    Reviewed(
        CallEnds,
        boxes((2, 0, 1, 4), (range(5), 0, 1, 2)),
        7,
        "The core of rectangle 1 covers [2, 3) × [0, 4), and rectangle 2 does not fit below "
        "or above it. So the x of rectangle 2 cannot be 2. That leaves x[2] in {0, 1, 3, 4}.",
    ),
    Reviewed(
        CallFails,
        boxes((range(2), 0, 1, 2), (0, 0, 2, 2)),
        5,
        "On “apart”, the core of rectangle 2 covers [0, 2) × [0, 2), and rectangle 1 does not"
        " fit on any side of it.",
    ),
]
