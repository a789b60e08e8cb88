"""The steps within a node."""

from cpviz.replay.meaning import propagation as steps
from tests.replay.meaning.sentences.reviewed import Reviewed, run

QUEENS_4_BT = run("queens", {"n": 4}, search="bt")
QUEENS_3 = run("queens", {"n": 3})
QUEENS_4_FC = run("queens", {"n": 4}, search="fc", all_solutions=True)
KNAPSACK = run("knapsack")
SEND_MORE_MONEY = run("send-more-money")
THREE_TASKS = run("three-tasks")
PROJECT = run("project")
SUDOKU = run("sudoku")
PIGEONS = run("pigeons")
OVERLOAD = run("overload", detail="events")
MAP_AC3 = run("map-colouring", search="ac3")
ASSIGNMENT = run("assignment", node_limit=40)

SENTENCES = [
    Reviewed(
        steps.StateSaved,
        QUEENS_4_BT,
        1,
        "The state is saved, and level 1 begins: whatever changes from here on can be taken back.",
    ),
    Reviewed(
        steps.DomainKept,
        QUEENS_4_BT,
        6,
        "q[0] is about to change, so its domain, 0..3, is kept for the way back. Until the "
        "next save, further changes to it need no entry.",
    ),
    Reviewed(steps.Assignment, QUEENS_4_BT, 7, "The decision sets q[0] = 0."),
    Reviewed(steps.Assignment, QUEENS_3, 81, "The decision narrows q[0] from 0..2 to 1..2."),
    Reviewed(
        steps.CheckMade,
        QUEENS_4_BT,
        14,
        "“no attack(0, 1)” does not hold for q[0] = 0 and q[1] = 0.",
    ),
    Reviewed(
        steps.CheckMade, QUEENS_4_BT, 32, "“no attack(0, 1)” holds for q[0] = 0 and q[1] = 2."
    ),
    Reviewed(
        steps.StateRestored,
        QUEENS_4_BT,
        17,
        "Putting back 1 entry undoes q[1] = 0, and restores q[1] to 0..3.",
    ),
    Reviewed(
        steps.StateRestored,
        QUEENS_4_FC,
        310,
        "The root is undone. It changed nothing, so nothing is put back.",
    ),
    Reviewed(steps.CallBegins, QUEENS_4_FC, 8, "“no attack(0, 1)” runs."),
    Reviewed(
        steps.Pruning,
        QUEENS_4_FC,
        11,
        "“no attack(0, 1)” removes 0 from q[1], which leaves 1..3, given q[0] = 0.",
    ),
    Reviewed(
        steps.Pruning,
        QUEENS_4_FC,
        44,
        "“no attack(1, 2)” removes 1 from q[2], which leaves only 3, given q[1] = 2.",
    ),
    Reviewed(
        steps.Pruning,
        QUEENS_4_FC,
        46,
        "“no attack(1, 2)” leaves no value for q[2], whose last value was 3, given q[1] = 2.",
    ),
    Reviewed(
        steps.Pruning,
        KNAPSACK,
        20,
        "“the definition of value” needs value to be at least 11, which leaves 11..67: its "
        "terms add up to at least 11 (11 for tent).",
    ),
    Reviewed(
        steps.Pruning,
        KNAPSACK,
        35,
        "“weight” makes stove false: its sum may be at most 22, the other terms are at least 16 "
        "(8 for tent and 8 for axe), and stove would add 7.",
    ),
    Reviewed(
        steps.Pruning,
        SEND_MORE_MONEY,
        17,
        "“the sum” needs S to be at least 9, which leaves only 9: with all terms on one side, "
        "its sum must be at least 0, the other terms are at most -8082 (9 for D, 819 for "
        "91·E, 90 for 10·R and -9000 for -9000·M), so 1000·S is at least 8082.",
    ),
    Reviewed(
        steps.Pruning,
        THREE_TASKS,
        6,
        "Time-tabling finds that A and B use 3 of 4 on [2, 4), wherever they start; C needs "
        "2, so it cannot start before 4.",
    ),
    Reviewed(
        steps.Pruning,
        PROJECT,
        112,
        "Time-tabling finds that path uses 2 of 4 on [3, 4), wherever it starts; walls needs "
        "3, so it cannot start before 4.",
    ),
    Reviewed(
        steps.Pruning,
        SUDOKU,
        33,
        "“row 1” removes 1 from r1c2, which leaves 2..9: r1c2 = 1 would clash with r1c1 = 1.",
    ),
    Reviewed(
        steps.Pruning,
        SUDOKU,
        467,
        "r1c7, r2c7 and r4c7 need all of {1, 8, 9} between them (a Hall set), so no other can "
        "have those. That removes 1 from r8c7, which leaves 4..7.",
    ),
    Reviewed(
        steps.CallEnds,
        QUEENS_4_FC,
        16,
        "“no attack(0, 1)” narrows q[1] from 0..3 to 2..3, given q[0] = 0.",
    ),
    Reviewed(
        steps.CallEnds, QUEENS_3, 12, "“no attack(0, 1): q[0] ≠ q[1]” finds nothing to remove."
    ),
    Reviewed(
        steps.CallEnds,
        QUEENS_3,
        45,
        "“no attack(0, 1)” narrows q[1] from 0..2 to 1..2, given q[0] = 0. This part of it now "
        "always holds.",
    ),
    Reviewed(steps.CallEnds, KNAPSACK, 7, "“the definition of value” finds nothing to remove."),
    Reviewed(
        steps.CallEnds,
        KNAPSACK,
        38,
        "“weight” makes stove and food false: its sum is at least 16 (8 for tent and 8 for "
        "axe), and may be at most 22, which leaves 6 to spare.",
    ),
    Reviewed(
        steps.CallEnds,
        SEND_MORE_MONEY,
        22,
        "“the sum” narrows S from 1..9 to 9, O from 0..9 to 0..1 and M from 1..9 to 1: with "
        "all terms on one side, its sum is at most 918 (9 for D, 819 for 91·E, 9000 for "
        "1000·S, 90 for 10·R and -9000 for -9000·M), and must be at least 0, which leaves 918 "
        "to spare.",
    ),
    Reviewed(
        steps.CallEnds,
        THREE_TASKS,
        8,
        "Time-tabling finds that A and B use 3 of 4 on [2, 4), wherever they start; C needs "
        "2, so it cannot start before 4.",
    ),
    Reviewed(
        steps.CallEnds,
        PROJECT,
        224,
        "Time-tabling finds that wiring uses 1 of 2 on [8, 10), wherever it starts; roof "
        "needs 2, so it cannot start before 10.",
    ),
    Reviewed(
        steps.CallEnds,
        PIGEONS,
        80,
        "“A in 0 or A in 1 or A in 2” moves a watch from a false literal to one that is not, so "
        "nothing follows yet.",
    ),
    Reviewed(
        steps.CallEnds,
        SUDOKU,
        58,
        "“row 1” removes what clashes with r1c1 = 1, r1c5 = 5 and r1c7 = 9. That leaves r1c2 in"
        " {2..4, 6..8} and r1c3 in {2..4, 6..8}, and narrows 4 more.",
    ),
    Reviewed(
        steps.CallEnds,
        SUDOKU,
        469,
        "r1c7, r2c7 and r4c7 need all of {1, 8, 9} between them (a Hall set), so no other can "
        "have those. In all, the call leaves r4c7 = 1 and r7c7 in {4, 6, 7}, and narrows 3 "
        "more.",
    ),
    Reviewed(
        steps.CallFails,
        QUEENS_4_FC,
        47,
        "“no attack(1, 2)” leaves no value for q[2], whose last value was 3, given q[1] = 2.",
    ),
    Reviewed(
        steps.CallFails,
        KNAPSACK,
        99,
        "“weight” cannot hold: its sum is at least 25 (8 for tent, 8 for axe, 5 for lamp and 4 "
        "for book), but may be at most 22.",
    ),
    Reviewed(
        steps.CallFails,
        KNAPSACK,
        154,
        "This fails on the bound: value must be at least 33, and here it is already known to "
        "be at most 32.",
    ),
    Reviewed(
        steps.CallFails,
        OVERLOAD,
        5,
        "On “machine”, A, B and C must run within [0, 11) and need 12, but 0 + 12 = 12 > 11.",
    ),
    Reviewed(
        steps.CallFails,
        ASSIGNMENT,
        484,
        "“Fay's rates” cannot hold with Fay = 4 and pay Fay = 3.",
    ),
    Reviewed(
        steps.PropagatorQueued, QUEENS_3, 2, "“no attack(0, 1): q[0] ≠ q[1]” joins the queue."
    ),
    Reviewed(
        steps.CellKept,
        QUEENS_3,
        44,
        "“no attack(0, 1): q[0] ≠ q[1]” is active now, and that is kept for the way back.",
    ),
    Reviewed(
        steps.CellKept,
        SEND_MORE_MONEY,
        45,
        "A reversible integer of “all different”, now 0, is kept for the way back.",
    ),
    Reviewed(
        steps.RuleFires,
        OVERLOAD,
        4,
        "A, B and C must run within [0, 11) and need 12, but 0 + 12 = 12 > 11.",
    ),
    Reviewed(steps.RowChanges, MAP_AC3, 2, "Norland → Westmark joins the queue."),
    Reviewed(
        steps.WorkEnds,
        MAP_AC3,
        36,
        "Revising Norland → Westmark removes nothing: under “Norland ≠ Westmark”, each value "
        "of Norland that is tested has a support in Westmark.",
    ),
    Reviewed(
        steps.Pruning,
        run("flexible-shop", node_limit=3),
        101,
        "“press” removes press from machine to print poster, which leaves only copier, since "
        "print poster is absent from it.",
    ),
    Reviewed(
        steps.Pruning,
        run("flexible-shop", node_limit=3),
        110,
        "“copier” finds that print poster is present on it, given machine to print poster = "
        "copier.",
    ),
]
