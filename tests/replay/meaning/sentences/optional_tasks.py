"""Optional tasks, and durations, demands and capacities that are variables."""

import cpviz as cp
from cpviz.replay.meaning.propagation import RuleFires
from tests.replay.meaning.sentences.reviewed import Reviewed, run


def _beside_a(m):
    """A runs on [3, 6). B can only come after it, C only before it, and D neither."""
    windows = {"A": [3], "B": range(2, 9), "C": range(6), "D": range(2, 6)}
    starts = [m.int_var(name, window) for name, window in windows.items()]
    return starts, [3, 2, 2, 2], [True, *(m.bool_var(f"has {name}") for name in "BCD")]


def optional_on_a_machine(setups=None):
    m = cp.Model("optional on a machine")
    starts, durations, present = _beside_a(m)
    machine = cp.disjunctive(starts, durations, setups=setups, present=present, rules=["pairwise"])
    m.add(machine, name="machine 1")
    m.hint([present[1]], val_order="max")
    return m


def optional_with_setups():
    return optional_on_a_machine([[1] * 4] * 4)


def optional_on_a_crew():
    """E needs more than there is."""
    m = cp.Model("optional on a crew")
    starts, durations, present = _beside_a(m)
    starts, present = [*starts, m.int_var("E", [0])], [*present, m.bool_var("has E")]
    m.add(cp.cumulative(starts, [*durations, 1], [2, 2, 2, 2, 4], 3, present=present))
    m.hint([starts[2]], val_order="max")
    return m


def optional_and_early():
    m = optional_on_a_machine()
    m.add(m.variables[1] <= 4)
    return m


def varying_on_a_crew():
    """A runs on [4, 7), and B on [5, 6). C must end before them, D cannot run, and E is free."""
    m = cp.Model("varying on a crew")
    windows = {"A": [4], "B": [5], "C": [1, 2], "D": [0], "E": range(10, 20)}
    starts = [m.int_var(name, window) for name, window in windows.items()]
    durations = [3, 1, m.int_var("length of C", range(1, 9)), m.int_var("length of D", [0, 1]), 1]
    demands = [2, m.int_var("need of B", range(1, 9)), 4, 6, m.int_var("need of E", range(5, 9))]
    m.add(cp.cumulative(starts, durations, demands, m.int_var("size", range(6))), name="crew")
    return m


def varying_on_a_machine():
    m = cp.Model("varying on a machine")
    a, b, c = m.int_var("A", [1, 2]), m.int_var("B", range(6, 9)), m.int_var("C", range(9, 20))
    durations = [m.int_var("length of A", range(1, 12)), m.int_var("length of B", range(1, 30)), 1]
    setups = [[0, 1, 0], [0, 0, 0], [0, 0, 0]]
    m.add(cp.disjunctive([a, b, c], durations, setups=setups, rules=["pairwise"]), name="oven")
    return m


def varying_in_any_order():
    m = cp.Model("varying in any order")
    starts = [m.int_var(name, range(6)) for name in "AB"]
    m.add(cp.disjunctive(starts, [m.int_var("length of A", range(1, 9)), 2]), name="oven")
    m.hint(branching="pairs")
    return m


MODELS = (
    *(optional_on_a_machine, optional_with_setups, optional_on_a_crew, optional_and_early),
    *(varying_on_a_crew, varying_on_a_machine, varying_in_any_order),
)
SENTENCES = [
    Reviewed(RuleFires, run(model, node_limit=3), event, sentence)
    for model, event, sentence in [
        (
            "optional_on_a_machine",
            18,
            "If it is present on “machine 1”, B cannot start before 6: B cannot be done before 4, "
            "and A must start by 3, so A goes first.",
        ),
        (
            "optional_on_a_machine",
            24,
            "If it is present on “machine 1”, C must start by 1: A cannot be done before 6, and C "
            "must start by 5, so C goes first.",
        ),
        (
            "optional_on_a_machine",
            30,
            "D cannot fit on “machine 1”, so it is absent: it would be done at 4 at the earliest, "
            "but A must start by 3; and it would have to start by 5, but A cannot be done before "
            "6.",
        ),
        (
            "optional_on_a_machine",
            61,
            "B is present on “machine 1”, so what was found for that case now holds: it cannot "
            "start before 6.",
        ),
        (
            "optional_with_setups",
            18,
            "If it is present on “machine 1”, B cannot start before 7: B and a set-up time of 1 "
            "after it cannot be done before 5, and A must start by 3, so A goes first, with a "
            "set-up time of 1 between them.",
        ),
        (
            "optional_with_setups",
            24,
            "If it is present on “machine 1”, C must start by 0: A and a set-up time of 1 after "
            "it cannot be done before 7, and C must start by 5, so C goes first, with a set-up "
            "time of 1 between them.",
        ),
        (
            "optional_with_setups",
            30,
            "D cannot fit on “machine 1”, so it is absent: with the set-up times, it would be "
            "done at 5 at the earliest, but A must start by 3; and it would have to start by 5, "
            "but A cannot be done before 7.",
        ),
        (
            "optional_on_a_crew",
            16,
            "If it is present, B cannot start before 6: time-tabling finds that A uses 2 of 3 on "
            "[3, 6), wherever it starts, and B needs 2.",
        ),
        (
            "optional_on_a_crew",
            21,
            "If it is present, C must start by 1: time-tabling finds that A uses 2 of 3 on [3, "
            "6), wherever it starts, and C needs 2.",
        ),
        (
            "optional_on_a_crew",
            25,
            "D cannot fit, so it is absent: time-tabling finds that A uses 2 of 3 on [3, 6), "
            "wherever it starts, and D needs 2. It could not end by 3, and would have to start by "
            "5.",
        ),
        (
            "optional_on_a_crew",
            29,
            "E cannot fit, so it is absent: it needs 4, and the capacity is only 3.",
        ),
        (
            "optional_on_a_crew",
            55,
            "C cannot fit, so it is absent: if present, it would have to start by 1, but it "
            "cannot start before 5.",
        ),
        (
            "optional_and_early",
            53,
            "B cannot fit on “machine 1”, so it is absent: if present, it could not start before "
            "6, but it must start by 4.",
        ),
        (
            "optional_and_early",
            87,
            "C cannot fit on “machine 1”, so it is absent: if present, it would have to start by "
            "1, but it cannot start before 5.",
        ),
        (
            "varying_on_a_crew",
            4,
            "Time-tabling finds that A and B use at least 3 on [5, 6) in any case, so the "
            "capacity is at least 3.",
        ),
        ("varying_on_a_crew", 8, "E needs 5 or more while it runs, so the capacity is at least 5."),
        (
            "varying_on_a_crew",
            10,
            "B runs on [5, 6) wherever it starts, and there A uses at least 2 of at most 5. So B "
            "can use at most 3.",
        ),
        (
            "varying_on_a_crew",
            13,
            "Time-tabling finds that A uses 2 of 5 on [4, 5), wherever it starts; C needs 4, and "
            "starts before 5 but not before 1, so it lasts at most 3.",
        ),
        (
            "varying_on_a_crew",
            16,
            "D would need 6 to run, and the capacity is only 5, so it can only have length 0.",
        ),
        ("varying_on_a_crew", 19, "The capacity is at most 5, so E can use no more."),
        (
            "varying_on_a_machine",
            6,
            "A has no room after B, which must start by 8. A cannot start before 1, so with a "
            "set-up time of 1 between them, it lasts at most 6.",
        ),
        (
            "varying_on_a_machine",
            14,
            "B has no room after C, which must start by 19. B cannot start before 6, so it lasts "
            "at most 13.",
        ),
        (
            "varying_in_any_order",
            21,
            "A goes before B, which must start by 5. A cannot start before 0, so it lasts at most "
            "5.",
        ),
    ]
]
