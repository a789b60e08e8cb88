"""The steps of a local search."""

from cpviz.replay.meaning.local_search import moves, weighing
from tests.replay.meaning.sentences.reviewed import Reviewed, run

STUCK = run("stuck")
SIDEWAYS = run("stuck", sideways=2, climbs=2, start="greedy")
TABU = run("stuck", search="tabu", node_limit=80)
LONG_TABU = run("triangle", search="tabu", node_limit=9)
MCRW = run("stuck", search="mcrw", node_limit=40)
ANNEALING = run("stuck", search="annealing", node_limit=70, cooling=10)
GENET = run("stuck", search="genet", node_limit=20)
CLAUSES = run("clauses")
TSP_GLS = run("tsp", {"cities": 8}, search="gls", node_limit=12)
QAP_TABU = run("qap", search="tabu", node_limit=15)
TSP_VNS = run("tsp", {"cities": 8}, search="vns", node_limit=20)
ANTS = run("tsp", {"cities": 8}, search="aco", ants=2, node_limit=14)
MIN_CONFLICTS = run("stuck", search="min-conflicts", node_limit=40)
KNAPSACK = run("knapsack", search="hill-climbing", climbs=1)

SENTENCES = [
    Reviewed(
        weighing.MoveBegins,
        STUCK,
        0,
        "A local search needs a value for every variable before it can begin.",
    ),
    Reviewed(weighing.ValueAssigned, STUCK, 1, "q[0] becomes 2."),
    Reviewed(
        weighing.MoveRowSet,
        STUCK,
        9,
        "Now violated: “no attack(0, 1)”, “no attack(0, 2)”, “no attack(0, 5)” and 6 more.",
    ),
    Reviewed(
        moves.FirstAssignment,
        STUCK,
        10,
        "The search starts from a random assignment, with violation 9. It violates 9 of 28 "
        "constraints, and each adds 1 to the violation.",
    ),
    Reviewed(weighing.MoveBegins, STUCK, 11, "Iteration 1 begins at violation 9."),
    Reviewed(
        weighing.MovesWeighed,
        STUCK,
        12,
        "56 moves are weighed. At best they lead to violation 5, as the one with q[5] = 0 does.",
    ),
    Reviewed(
        moves.BestMove,
        STUCK,
        15,
        "q[5] goes from 7 to 0: that is the best of the 56 moves. Violation falls from 9 to 5.",
    ),
    Reviewed(
        weighing.NoMoveIsBetter,
        STUCK,
        28,
        "This is a local minimum on a plateau: none of the 56 moves is better, though at least "
        "one is as good.",
    ),
    Reviewed(
        moves.ClimbEnds,
        STUCK,
        30,
        "This is a local minimum on a plateau: none of the 56 moves is better, though at least "
        "one is as good. So the climb ends, with violation 2.",
    ),
    Reviewed(
        moves.LocalSearchEnds,
        STUCK,
        31,
        "That was the only climb allowed, and no solution was found. That does not prove that "
        "there is none.",
    ),
    Reviewed(
        moves.FirstAssignment,
        SIDEWAYS,
        10,
        "The search starts from a greedy assignment, with violation 1. It violates 1 of 28 "
        "constraints, and each adds 1 to the violation.",
    ),
    Reviewed(
        moves.BestMove,
        SIDEWAYS,
        16,
        "q[7] goes from 6 to 5: none of the 56 moves is an improvement, so the search moves along "
        "the plateau. Violation stays at 1.",
    ),
    Reviewed(weighing.PhaseBegins, SIDEWAYS, 29, "The search gives this climb up, and restarts."),
    Reviewed(
        moves.FirstAssignment,
        SIDEWAYS,
        39,
        "The search starts again from a greedy assignment, with violation 1.",
    ),
    Reviewed(weighing.MoveRowSet, TABU, 12, "Nothing is tabu."),
    Reviewed(
        moves.BestMoveNotTabu,
        TABU,
        16,
        "q[5] goes from 7 to 0: of the 56 moves, that is the best that is not tabu. Violation "
        "falls from 9 to 5.",
    ),
    Reviewed(weighing.MoveRowSet, TABU, 18, "Given up lately, and so tabu: q[5] = 7."),
    Reviewed(
        moves.BestMoveNotTabu,
        TABU,
        35,
        "q[0] goes from 2 to 0: none of the 56 moves is an improvement, and that ties for the "
        "least bad that is not tabu. Violation stays at 2.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        TABU,
        50,
        "Given up lately, and so tabu: q[5] = 7, q[6] = 7, q[1] = 1, q[0] = 2 and 2 more.",
    ),
    Reviewed(
        weighing.MovesWeighed,
        TABU,
        51,
        "56 moves are weighed. At best they lead to violation 1, as the one with q[0] = 0 does, "
        "which is tabu.",
    ),
    Reviewed(weighing.MoveRowSet, TABU, 116, "Now violated: nothing."),
    Reviewed(
        moves.Aspiration,
        TABU,
        117,
        "q[5] goes from 7 to 0: that is tabu, but it beats the best so far, violation 1. "
        "Violation falls from 1 to 0.",
    ),
    Reviewed(
        moves.LocalSearchEnds,
        TABU,
        119,
        "No constraint is violated, so the search ends with this solution.",
    ),
    Reviewed(
        moves.AllMovesTabu,
        LONG_TABU,
        33,
        "x3 goes from 2 to 1: every move is tabu, so chance picks one. Violation rises from 1 to "
        "3.",
    ),
    Reviewed(
        moves.LocalSearchEnds,
        LONG_TABU,
        60,
        "The limit on iterations is reached, and no solution was found. That does not prove "
        "that there is none.",
    ),
    Reviewed(
        moves.Repair,
        MCRW,
        15,
        "q[3] goes from 1 to 0: it was violating “no attack(1, 3)”, and that is the best of its 7 "
        "moves. Violation falls from 9 to 8.",
    ),
    Reviewed(
        moves.RandomWalk,
        MCRW,
        39,
        "q[2] goes from 4 to 6: this is a random walk, so chance picks the move, at any cost. "
        "Violation rises from 2 to 3.",
    ),
    Reviewed(
        weighing.MovesWeighed,
        ANNEALING,
        12,
        "One move is weighed. With q[4] = 1, it would lead to violation 9.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        ANNEALING,
        13,
        "This random move does not add to the cost (Δ = 0), so it is always accepted.",
    ),
    Reviewed(
        moves.MoveAccepted,
        ANNEALING,
        16,
        "q[4] goes from 7 to 1: this random move does not add to the cost (Δ = 0), so it is "
        "always accepted. Violation stays at 9.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        ANNEALING,
        25,
        "This random move adds Δ = 2 to the cost, so at temperature 0.653 it is accepted with "
        "probability 4.67%.",
    ),
    Reviewed(
        moves.MoveRejected,
        ANNEALING,
        27,
        "A random move to q[7] = 1 would lead to violation 9. That adds Δ = 2 to the cost, so at "
        "temperature 0.653 it is accepted with probability 4.67%. It is unlucky, so nothing "
        "changes.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        ANNEALING,
        109,
        "This random move adds Δ = 4 to the cost, so at temperature 0.231 it is accepted with "
        "probability under 0.01%.",
    ),
    Reviewed(
        moves.MoveRejected,
        ANNEALING,
        111,
        "A random move to q[4] = 3 would lead to violation 6. That adds Δ = 4 to the cost, so at "
        "temperature 0.231 it is accepted with probability under 0.01%. It is unlucky, so nothing "
        "changes.",
    ),
    Reviewed(
        weighing.PhaseBegins,
        ANNEALING,
        280,
        "The temperature has fallen as far as it goes, so it is raised again.",
    ),
    Reviewed(
        moves.MoveAccepted,
        ANNEALING,
        305,
        "q[1] goes from 0 to 6: this random move adds Δ = 1 to the cost, so at temperature 0.568 "
        "it is accepted with probability 17.2%, and it is lucky. Violation rises from 1 to 2.",
    ),
    Reviewed(
        weighing.ValuesNoted,
        ANNEALING,
        349,
        "Nothing changes: the trace notes all values, so that seeking is quick.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        GENET,
        42,
        "A penalty of 1 goes on q[4] = 7 and q[6] = 7, for violating “no attack(4, 6)”.",
    ),
    Reviewed(
        moves.Penalising,
        GENET,
        44,
        "No variable in conflict has found a better value. So a penalty of 1 goes on q[4] = 7 and "
        "q[6] = 7, for violating “no attack(4, 6)”.",
    ),
    Reviewed(
        weighing.MovesWeighed,
        GENET,
        46,
        "7 moves are weighed. At best they lead to violation 1, counting the penalties, as the "
        "one with q[4] = 0 does.",
    ),
    Reviewed(
        moves.Repair,
        GENET,
        49,
        "q[4] goes from 7 to 3: it was violating “no attack(4, 6)”, and that ties for the "
        "best of its 7 moves, counting the penalties. Violation stays at 1.",
    ),
    Reviewed(weighing.ValueAssigned, CLAUSES, 1, "x[0] becomes true."),
    Reviewed(
        moves.RandomWalk,
        CLAUSES,
        22,
        "x[2] goes from false to true: this is a random walk, so chance picks the move, at any "
        "cost. Violation falls from 7 to 6.",
    ),
    Reviewed(
        moves.BestMove,
        CLAUSES,
        27,
        "x[15] goes from false to true: that ties for the best of the 16 moves. Violation "
        "falls from 6 to 4.",
    ),
    Reviewed(
        moves.BestMove,
        CLAUSES,
        43,
        "x[4] goes from true to false: none of the 16 moves is an improvement, so the search "
        "moves along the plateau. Violation stays at 2.",
    ),
    Reviewed(
        moves.FirstAssignment,
        TSP_GLS,
        10,
        "The search starts from a random assignment, with length 574.",
    ),
    Reviewed(
        moves.BestMove,
        TSP_GLS,
        18,
        "A stretch of 2 places is reversed, by next[7] = 6 and next[3] = 4: that is the best of "
        "the 32 moves. Length falls from 574 to 486.",
    ),
    Reviewed(
        weighing.NoMoveIsBetter, TSP_GLS, 51, "This is a local minimum: all 32 moves are worse."
    ),
    Reviewed(
        weighing.MoveRowSet,
        TSP_GLS,
        52,
        "A penalty of 13 goes on next[5] = 4, for its part in length.",
    ),
    Reviewed(
        moves.Penalising,
        TSP_GLS,
        54,
        "This is a local minimum: all 32 moves are worse. So a penalty of 13 goes on next[5] = 4, "
        "for its part in length.",
    ),
    Reviewed(
        weighing.NoMoveIsBetter,
        TSP_GLS,
        57,
        "This is a local minimum: counting the penalties, all 32 moves are worse.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        TSP_GLS,
        58,
        "A penalty of 13 goes on next[4] = 3, for its part in length, and likewise on 1 more.",
    ),
    Reviewed(
        moves.Penalising,
        TSP_GLS,
        60,
        "This is a local minimum: counting the penalties, all 32 moves are worse. So a penalty of "
        "13 goes on next[4] = 3, for its part in length, and likewise on 1 more.",
    ),
    Reviewed(
        moves.Penalising,
        TSP_GLS,
        66,
        "This is a local minimum: counting the penalties, all 32 moves are worse. So a penalty of "
        "13 goes on next[3] = 2, for its part in length.",
    ),
    Reviewed(
        moves.LocalSearchEnds,
        TSP_GLS,
        91,
        "The limit on iterations is reached. The best solution, with length 264, is shown; it "
        "is not proved optimal.",
    ),
    Reviewed(
        moves.BestMoveNotTabu,
        QAP_TABU,
        22,
        "A swap gives x-ray = 3 and drugs = 0: of the 66 moves, that is the best that is not "
        "tabu. Cost falls from 180 to 133.",
    ),
    Reviewed(
        moves.BestMoveNotTabu,
        QAP_TABU,
        63,
        "A swap gives x-ray = 6 and lab = 3: none of the 66 moves is an improvement, and that "
        "ties for the least bad that is not tabu. Cost rises from 91 to 93. Going back to "
        "entry = 6 would give cost 91, but is tabu.",
    ),
    Reviewed(
        moves.Aspiration,
        QAP_TABU,
        114,
        "A swap gives drugs = 9 and laundry = 8: that is tabu, but it beats the best so far, cost "
        "88. Cost falls from 88 to 85.",
    ),
    Reviewed(
        moves.MinimumKept,
        TSP_VNS,
        53,
        "This is a local minimum: all 32 moves are worse. With length 264, it is the best minimum "
        "so far, and is kept.",
    ),
    Reviewed(weighing.MoveRowSet, TSP_VNS, 55, "The next shake makes 1 random move."),
    Reviewed(
        moves.Shake,
        TSP_VNS,
        60,
        "To get away from the minimum, a shake makes 1 random move. Length rises from 264 to 342.",
    ),
    Reviewed(
        moves.BackToTheKeptMinimum,
        TSP_VNS,
        72,
        "The descent has only led back to the minimum that was kept, with length 264.",
    ),
    Reviewed(
        moves.BackToTheKeptMinimum,
        run("stuck", search="vns", node_limit=24),
        109,
        "The descent has ended at violation 1. That is no better than the minimum that was kept, "
        "with violation 1, so the search goes back there.",
    ),
    Reviewed(weighing.MoveRowSet, TSP_VNS, 74, "The next shake makes 2 random moves."),
    Reviewed(
        moves.Shake,
        TSP_VNS,
        82,
        "To get away from the minimum, a shake makes 2 random moves. Length rises from 264 to 473.",
    ),
    Reviewed(
        moves.AntArrives,
        ANTS,
        10,
        "An ant draws a value for each variable, favouring much pheromone and a low cost. It "
        "arrives at length 398.",
    ),
    Reviewed(
        weighing.MoveRowSet,
        ANTS,
        23,
        "All pheromone evaporates a little, and the best ant of the round lays more.",
    ),
    Reviewed(
        moves.PheromoneLaid,
        ANTS,
        25,
        "All pheromone evaporates a little, and the best ant of the round, with length 393, lays "
        "more on its own values.",
    ),
    Reviewed(weighing.PhaseBegins, ANTS, 27, "Round 2 begins."),
    Reviewed(
        moves.VariableStays,
        MIN_CONFLICTS,
        99,
        "q[1] is picked, and stays as it is: even the best of its 7 moves would lead from "
        "violation 1 to violation 2.",
    ),
    Reviewed(
        moves.ClimbEnds,
        KNAPSACK,
        25,
        "This is a local minimum: all 7 moves are worse. So the climb ends, with value 36.",
    ),
    Reviewed(
        moves.LocalSearchEnds,
        KNAPSACK,
        26,
        "That was the only climb allowed. The best solution, with value 36, is shown; it is "
        "not proved optimal.",
    ),
]
