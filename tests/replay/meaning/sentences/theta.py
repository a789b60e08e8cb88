from cpviz.replay.meaning.theta import ThetaCallEnds, ThetaTreeChanges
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
SENTENCES += [
    Reviewed(ThetaTreeChanges, run(example, detail="fine"), event, sentence)
    for example, event, sentence in [
        (
            "overload",
            4,
            "Overload checking adds the tasks by deadline: C, due by 10, joins the Θ-tree. "
            "The white tasks cannot be done before 4: C needs 4 from 0 on. That is in time.",
        ),
        (
            "overload",
            6,
            "Overload checking adds the tasks by deadline: B, due by 11, joins the Θ-tree. "
            "The white tasks cannot be done before 12: A, C and B need 12 from 0 on. That is "
            "an overload.",
        ),
        (
            "detectable",
            5,
            "Detectable precedences: the task to test is C, which cannot end before 19. B joins "
            "the Θ-tree, since its latest start, 17, is before that. The white tasks cannot be "
            "done before 21: A and B need 21 from 0 on.",
        ),
        (
            "detectable",
            11,
            "Detectable precedences, backwards: the task to test is B, which must start by 17. C "
            "joins the Θ-tree, since its earliest end, 26, is after that. The first white task "
            "must start by 30: C needs 5 by 35.",
        ),
        (
            "detectable",
            28,
            "Detectable precedences: A leaves the Θ-tree, which now holds the tasks that come "
            "before it. No white task is left, so nothing follows.",
        ),
        (
            "detectable",
            29,
            "Detectable precedences: the test of A is over, and it joins the Θ-tree again.",
        ),
        (
            "detectable",
            38,
            "Detectable precedences, backwards: B leaves the Θ-tree, which now holds the "
            "tasks that come after it. The first white task must start by 30: C needs 5 by "
            "35. That does not move B.",
        ),
        (
            "not-last",
            6,
            "Not-last: the task to test is C, which must end by 20. C itself joins the Θ-tree, "
            "since its latest start, 18, is before that. The white tasks cannot be done before "
            "23: A, B and C need 23 from 0 on.",
        ),
        (
            "not-last",
            7,
            "Not-last: C leaves the Θ-tree, to test whether it can be last. The white tasks "
            "cannot be done before 21: A and B need 21 from 0 on. C must start by 18, so it "
            "is not last, and its window will be cut after this pass.",
        ),
        (
            "not-last",
            9,
            "Not-last: A leaves the Θ-tree, to test whether it can be last. The white tasks "
            "cannot be done before 13: B and C need 12 from 1 on. A can wait, so nothing "
            "follows.",
        ),
        (
            "not-last",
            18,
            "Not-first: the task to test is C, which cannot start before 4. B joins the Θ-tree, "
            "since its earliest end, 11, is after that. The first white task must start by 17: B "
            "needs 10 by 27.",
        ),
        (
            "not-last",
            21,
            "Not-first: C leaves the Θ-tree, to test whether it can be first. The first white "
            "task must start by 6: B and A need 21 by 27. C can be done by then, so nothing "
            "follows.",
        ),
        (
            "edge-finding",
            10,
            "Edge finding: no white task is due later than D, at 12, so D turns grey. The "
            "rest have room for any one grey task by their deadline, 10.",
        ),
        (
            "edge-finding",
            22,
            "Edge finding, backwards: no white task can start earlier than A, at 1, so A "
            "turns grey. The rest have room for any one grey task from 1 on.",
        ),
    ]
]
SENTENCES.append(
    Reviewed(
        ThetaCallEnds,
        run("detectable", detail="fine"),
        12,
        "“machine” has made both passes. In all, it narrows C from 14..30 to 21..30.",
    )
)
