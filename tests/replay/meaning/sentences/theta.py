from cpviz.replay.meaning.theta import ThetaTreeChanges
from tests.replay.meaning.sentences.reviewed import Reviewed, run

# A, B and D must be done by 12, and C by 18. A starts from 1 on, and C is pushed to 8.
EDGE_FINDING = run("edge-finding", detail="fine")

SENTENCES = [
    Reviewed(ThetaTreeChanges, EDGE_FINDING, event, sentence)
    for event, sentence in {
        5: "B joins the Θ-tree. The white tasks cannot be done before 5: A and B need 4 from 1 on.",
        8: "C is set aside as a grey task. Unless C is last, it runs with A, B and D within [1, "
        "12), but they need 12, and 1 + 12 = 13 > 12.",
        9: "Since 1 + 12 = 13 > 12, C comes after all the white tasks, and cannot start before 8. "
        "It leaves the Θ-tree.",
        12: "B is set aside as a grey task. No white task is left.",
        20: "Looking back from the deadlines, A joins the Θ-tree. The first white task must start "
        "by 7: D and A need 5 by 12.",
        24: "Looking back from the deadlines, D is set aside as a grey task. B must start by 6, "
        "and no white task can start before 8.",
        25: "B must start by 6, and no white task can start before 8. So B comes before all the "
        "white tasks, and must end by 13, which is nothing new. It leaves the Θ-tree.",
    }.items()
]
