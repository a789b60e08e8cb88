"""The steps of another solver's run."""

from cpviz.replay.meaning import other_solver
from tests.replay.meaning.sentences.reviewed import Reviewed, run

STREAM = run("stream")

SENTENCES = [
    Reviewed(other_solver.SentNodeBegins, STREAM, 0, "The solver starts at the root."),
    Reviewed(other_solver.SentRemark, STREAM, 1, "The solver sends a report with the root."),
    Reviewed(other_solver.SentBranching, STREAM, 2, "At the root, the solver branches 2 ways."),
    Reviewed(other_solver.SentNodeBegins, STREAM, 3, "The solver tries x = 1, at depth 1."),
    Reviewed(
        other_solver.SentDomain, STREAM, 4, "The solver reports that x has lost 2..3 at x = 1."
    ),
    Reviewed(other_solver.SentRemark, STREAM, 6, "The solver sends a report with x = 1."),
    Reviewed(other_solver.SentBranching, STREAM, 7, "After x = 1, the solver branches 2 ways."),
    Reviewed(other_solver.SentRemark, STREAM, 9, "The solver sends a nogood with y = 2."),
    Reviewed(other_solver.SentFailure, STREAM, 10, "y = 2 fails. The solver learns: x!=1 or y>=4."),
    Reviewed(other_solver.SentSkip, STREAM, 11, "The solver skips y != 2, below x = 1."),
    Reviewed(
        other_solver.SentJump,
        STREAM,
        12,
        "The solver jumps back to the root, over what it has skipped.",
    ),
    Reviewed(other_solver.SentNodeBegins, STREAM, 13, "The solver tries x != 1, at depth 1."),
    Reviewed(other_solver.SentSolution, STREAM, 17, "Solution 1 is found at x != 1."),
    Reviewed(other_solver.SentTreeBegins, STREAM, 18, "A new tree begins: iteration 2."),
    Reviewed(other_solver.SentNodeBegins, STREAM, 19, "The solver starts again at the root."),
    Reviewed(other_solver.SentFailure, STREAM, 20, "The root fails. The solver does not say why."),
    Reviewed(other_solver.StreamEnds, STREAM, 21, "The solver is done, with 1 solution."),
]
