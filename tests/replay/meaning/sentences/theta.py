from cpviz.replay.meaning.theta import ThetaTreeChanges
from tests.replay.meaning.sentences.reviewed import Reviewed, run

# A, B and D must be done by 12, and C by 18. A starts from 1 on, and C is pushed to 8.
EDGE_FINDING = run("edge-finding", detail="fine")

SENTENCES = [
    Reviewed(ThetaTreeChanges, EDGE_FINDING, event, sentence)
    for event, sentence in {
        5: "Edge finding: B joins the Θ-tree, as all tasks do at first. The white tasks cannot "
        "be done before 5: A and B need 4 from 1 on.",
        8: "Edge finding: no white task is due later than C, at 18, so C turns grey. Unless C is "
        "last, it runs with A, B and D within [1, 12), but they need 12, and 1 + 12 = 13 > "
        "12.",
        9: "Edge finding: since 1 + 12 = 13 > 12, C comes after all the white tasks, and leaves "
        "the Θ-tree. The white tasks cannot be done before 8: A, B and D need 7 from 1 on. "
        "That moves C: its window will be cut after this pass.",
        12: "Edge finding: no white task is due later than B, at 8, so B turns grey. No white "
        "task is left.",
        20: "Edge finding, backwards: A joins the Θ-tree, as all tasks do at first. The first "
        "white task must start by 7: D and A need 5 by 12.",
        24: "Edge finding, backwards: no white task can start earlier than D, at 5, so D turns "
        "grey. B must start by 6, and no white task can start before 8.",
        25: "Edge finding, backwards: B must start by 6, and no white task can start before 8. So "
        "B comes before all the white tasks, and leaves the Θ-tree. The first white task "
        "must start by 13: C needs 5 by 18. That does not move B.",
    }.items()
]
