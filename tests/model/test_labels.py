"""Labels are ordered as they were listed, and never mistaken for numbers."""

import copy
import json
import operator
import pickle
from itertools import combinations, pairwise, product
from random import Random

import pytest

import cpviz as cp
from cpviz.model.labels import order
from tests.support import OLD_TRACES, ROOT, needs_minizinc, seeds

WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri"]
COLOURS = ["red", "green", "blue"]
DAYS = ROOT / "tests" / "cases" / "python" / "days.py"


def model_of(*lists):
    m = cp.Model()
    return m, *(m.int_var(name, labels) for name, labels in zip("ABCDE", lists, strict=False))


def answers(m, **options):
    solutions = cp.solve(m, all_solutions=True, **options).solutions
    return {tuple(x.label(found[x.name]) for x in m.variables) for found in solutions}


def test_the_homework_on_days_has_three_solutions(cpviz):
    _, printed, _ = cpviz(f"solve '{DAYS}' --all --json")
    assert json.loads(printed)["stats"]["solutions"] == 3
    _, printed, _ = cpviz(f"solve '{DAYS}' --json")
    assert json.loads(printed)["labelled"] == {"A": "Tue", "B": "Mon"}


def random_constraint(random, x, y, lists):
    """A constraint, its meaning on two labels, and the labels whose order it needs."""
    place, word = WEEK.index, random.choice(lists[0])
    sign = random.choice([operator.lt, operator.le, operator.gt, operator.ge])
    rows = random.sample(pairs := list(product(*lists)), max(1, len(pairs) // 2))
    both, other = {*lists[0], *lists[1]}, random.choice(lists[1])
    arcs = {(0, word): 1, (1, other): 2}
    kinds = [
        (lambda: sign(x, y), lambda a, b: sign(place(a), place(b)), both),
        (lambda: sign(x, word), lambda a, b: sign(place(a), place(word)), ()),
        (lambda: cp.maximum([x, y]) == word, lambda a, b: max(a, b, key=place) == word, both),
        (lambda: cp.minimum([x, y]) == y, lambda a, b: place(b) <= place(a), both),
        (lambda: cp.lex_less_equal([x], [y]), lambda a, b: place(a) <= place(b), both),
        (lambda: x + 1 == y, lambda a, b: place(a) + 1 == place(b), both),
        (lambda: abs(x - y) >= 2, lambda a, b: abs(place(a) - place(b)) >= 2, both),
        (lambda: x != y, operator.ne, ()),
        (lambda: (x != word) | (y == other), lambda a, b: a != word or b == other, ()),
        (lambda: cp.table([x, y], rows), lambda a, b: (a, b) in rows, ()),
        (lambda: cp.among([x, y], [word], 1), lambda a, b: [a, b].count(word) == 1, ()),
        (lambda: cp.gcc([x, y], [word], [1]), lambda a, b: [a, b].count(word) == 1, ()),
        (lambda: cp.sequence([x, y], [word], 2, 0, 0), lambda a, b: word not in (a, b), ()),
        (lambda: cp.regular([x, y], arcs, 0, [2]), lambda a, b: (a, b) == (word, other), ()),
        (
            lambda: cp.value_precede(word, other, [x, y]),
            lambda a, b: a != other and (b != other or a == word),
            (),
        ),
        (lambda: cp.predicate(lambda a: a != word, [x]), lambda a, b: a != word, ()),
        (lambda: cp.predicate(lambda *v: v in set(rows), [x, y]), lambda *v: v in rows, ()),
    ]
    make, meaning, ordered = random.choice(kinds)
    return make(), meaning, ordered


def is_settled(labels, lists):
    """From the definition: each two are linked by a chain of lists."""
    before = {pair for own in lists for pair in combinations(own, 2)}
    for middle, a, b in product(WEEK, repeat=3):
        if (a, middle) in before and (middle, b) in before:
            before.add((a, b))
    return all(pair in before for pair in pairwise(sorted(labels, key=WEEK.index)))


def test_random_models_agree_with_brute_force_over_the_text():
    outcomes = []
    for seed in seeds(600, "labels"):
        random, m = Random(seed), cp.Model()
        lists = [sorted(random.sample(WEEK, random.randint(1, 4)), key=WEEK.index) for _ in "xyz"]
        xs, meanings, needed, waiting = [], [], [], []
        for number, labels in enumerate(lists):
            xs.append(m.int_var(f"x{number}", labels))
            if number:
                i, j = random.sample(range(number + 1), 2)
                made, meaning, ordered = random_constraint(
                    random, xs[i], xs[j], (lists[i], lists[j])
                )
                # Some are added only after a later list has changed the numbers.
                (m.add if random.random() < 0.5 else waiting.append)(made)
                meanings.append((meaning, i, j))
                needed.append(ordered)
        stated = [*waiting, *(c.condition for c in m.constraints)]
        counts_steps = any("+" in str(c) or "-" in str(c) for c in stated)
        if counts_steps or random.random() < 0.3:
            lists.append(WEEK)
            m.int_var("week", WEEK)
        for made in waiting:
            m.add(made)
        outcomes.append(all(is_settled(labels, lists) for labels in needed))
        if not outcomes[-1]:
            with pytest.raises(cp.ModelError, match="no list says whether"):
                cp.solve(m)
            continue
        expected = {
            row
            for row in product(*lists)
            if all(meaning(row[i], row[j]) for meaning, i, j in meanings)
        }
        assert answers(m, search=random.choice(["dfs", "bt", "fc"])) == expected, seed
    assert 20 < outcomes.count(False) < len(outcomes) / 2


def test_lists_that_agree_with_first_appearance_keep_those_numbers():
    for seed in seeds(200, "label numbers"):
        random, first_seen, m = Random(seed), {}, cp.Model()
        for number in range(4):
            family = random.choice([WEEK, COLOURS])
            labels = sorted(random.sample(family, random.randint(1, 3)), key=family.index)
            trial = dict(first_seen)
            numbers = [trial.setdefault(label, len(trial)) for label in labels]
            if numbers == sorted(numbers):
                first_seen = trial
                m.add(m.int_var(f"x{number}", labels) == labels[-1])
        result = cp.solve(m)
        assert result.solution == {name: first_seen[v] for name, v in result.labelled.items()}


ORDERINGS = {
    "less": lambda m, a, b: m.add(a < b),
    "maximum": lambda m, a, b: m.add(cp.maximum([a, b]) == a),
    "lex": lambda m, a, b: m.add(cp.lex_less_equal([a], [b])),
    "step": lambda m, a, b: m.add(a + 1 == b),
    "soft": lambda m, a, b: m.add_soft(a >= b),
    "objective": lambda m, a, b: m.minimize(cp.minimum([a, b])),
    "predicate": lambda m, a, b: m.add(cp.predicate(lambda p, q: p < q, [a, b])),
}


@pytest.mark.parametrize("name", ORDERINGS)
@pytest.mark.parametrize(
    ("lists", "words"),
    [
        ((["a", "b"], ["b", "a"]), "contradict each other"),
        ((["a", "c"], ["b", "c"]), "no list says whether"),
        (({"a", "b"}, {"a", "b"}), "no list says whether"),
    ],
)
def test_an_order_that_the_lists_do_not_give_is_an_error(name, lists, words):
    m, a, b = model_of(*lists)
    with pytest.raises(cp.ModelError, match=words):
        ORDERINGS[name](m, a, b)
        answers(m) if name not in ("soft", "objective") else cp.solve(m)


def test_contradicting_lists_can_still_be_equal_or_not():
    m, a, b = model_of(["a", "b"], ["b", "a"])
    m.add((a != b) & (b == 0))
    assert cp.solve(m).solution == {"A": 1, "B": 0}


def test_an_error_found_when_solving_names_the_line():
    m, a, b = model_of(["a"], ["b"])
    m.add(a < b)
    with pytest.raises(cp.ModelError, match=r"test_labels.py, line \d+: “A < B”"):
        cp.solve(m)
    m.int_var("C", ["b", "a"])
    assert cp.solve(m).status == "unsat"


@pytest.mark.parametrize("command", ["solve", "why", "consistency"])
def test_each_command_reports_an_order_that_is_left_open(cpviz, tmp_path, command):
    (tmp_path / "open.py").write_text(DAYS.read_text().replace('"Mon", "Tue",', '"Mon",'))
    status, _, errors = cpviz(f"{command} open.py")
    assert status == 1 and "line 8: “B < A”: no list says whether" in errors


@pytest.mark.parametrize(
    ("lists", "make", "expected"),
    [
        ([COLOURS], lambda a: a == 0, {"red"}),
        ([COLOURS], lambda a: (a <= 1) & (a <= 7), {"red", "green"}),
        ([COLOURS], lambda a: cp.element([5, 9, 7], a) > 8, {"green"}),
        ([COLOURS], lambda a: cp.predicate(lambda v: v in {0, 2} and v + 1 > 1, [a]), {"blue"}),
        ([COLOURS], lambda a: cp.predicate(lambda v: {0: 1, 1: 0, 2: 0}[v], [a]), {"red"}),
        ([["Tue", "Wed"], WEEK], lambda a, b: a == 0, {"Tue"}),
        ([["Tue", "Wed"], WEEK], lambda a, b: cp.element([5, 9], a) == 9, {"Wed"}),
        ([["Tue", "Wed"], WEEK], lambda a, b: cp.element(range(5), a) == 2, {"Wed"}),
        ([["Tue", "Wed"], WEEK], lambda a, b: cp.predicate(lambda v: v == 0, [a]), {"Tue"}),
        ([["Tue", "Wed"], WEEK], lambda a, b: (b == 1) & (a == b), {"Tue"}),
        ([["S", "M", "L"]] * 2 + [["rare", "M"]], lambda a, b, c: a + 1 == b, {"S", "M"}),
        ([["101", "102"]] * 2, lambda a, b: a + 1 == b, {"101"}),
        ([["0", "1", "2"]], lambda a: a >= 2, {"2"}),
        ([["10", "20"]], lambda a: cp.element([5, 9], a) == 9, {"20"}),
        ([["9", "10", "20"]], lambda a: a >= "10", {"10", "20"}),
    ],
)
def test_numbers_that_have_one_meaning_keep_it(lists, make, expected):
    m, *xs = model_of(*lists)
    m.add(make(*xs))
    assert {row[0] for row in answers(m)} == expected


def test_a_number_keeps_its_meaning_when_a_longer_list_follows():
    m, a = model_of(["Tue", "Wed"])
    m.add(a == 0)
    b = m.int_var("B", WEEK)
    assert cp.solve(m).labelled["A"] == "Tue"
    m.add(b < a)
    with pytest.raises(cp.ModelError, match="could mean a place"):
        cp.solve(m)


def test_other_labels_in_between_are_no_steps():
    m, a, _, c = model_of(WEEK[:2], COLOURS, WEEK[:3])
    m.add(a + 1 == c)
    assert {(row[0], row[2]) for row in answers(m)} == {("Mon", "Tue"), ("Tue", "Wed")}


def test_an_index_stays_in_range_when_its_labels_move():
    m, _, b = model_of(["Wed"], ["Tue", "Wed"])
    m.add(cp.element([4, 5, 6], b + 1) >= 0)
    m.int_var("C", WEEK[:3])
    assert {row[1] for row in answers(m)} == {"Tue"}


def test_a_circuit_over_labels_visits_them_in_their_order():
    m, *xs = model_of(*([city for city in "ABC" if city != here] for here in "ABC"))
    m.add(cp.circuit(xs))
    assert answers(m) == {("B", "C", "A"), ("C", "A", "B")}


@pytest.mark.parametrize("make", [lambda day: day == 0, lambda day: cp.element([1] * 5, day) > 0])
def test_a_place_among_later_labels_is_not_taken_for_their_number(make):
    m, _, day = model_of(COLOURS, WEEK)
    m.add(make(day))
    with pytest.raises(cp.ModelError, match='"Mon" has the number 3'):
        cp.solve(m)


@pytest.mark.parametrize(
    "state",
    [
        lambda m, w, x: m.add(w >= 15),
        lambda m, w, x: m.add(w == 10),
        lambda m, w, x: m.add(w == x),
        lambda m, w, x: m.add(2 * w + x <= 40),
        lambda m, w, x: m.add(w % 20 == 0),
        lambda m, w, x: m.minimize(w + x),
        lambda m, w, x: m.add(cp.maximum([w, x]) == 20),
        lambda m, w, x: m.add(cp.all_different([w, x])),
        lambda m, w, x: m.add(cp.table([w], [(10,)])),
        lambda m, w, x: m.add(cp.among([w], [20], 1)),
        lambda m, w, x: m.add(cp.cumulative([x], [w], [1], 1)),
        lambda m, w, x: m.add(m.set_var("s", [10]).contains(w)),
        lambda m, w, x: m.add(cp.predicate(lambda v: v >= 15, [w])),
        lambda m, w, x: m.add(cp.predicate(lambda v: int(v) >= 15, [w])),
        lambda m, w, x: m.add(cp.predicate(lambda v, n: n + v == 25, [w, x])),
        lambda m, w, x: m.branch_with(lambda domain: [w >= 15]),
        lambda m, w, x: m.add(m.int_var("t", ["9:00", "11:00"]) >= 10),
    ],
)
def test_labels_that_look_like_numbers_are_not_counted_with(state):
    m, w, x = model_of(["10", "20", "30"], range(30))
    with pytest.raises(cp.ModelError, match="are labels, not numbers"):
        state(m, w, x)
        cp.solve(m)


@pytest.mark.parametrize(
    "function",
    [
        lambda v: v == "red",
        lambda v: v not in ("green", "blue"),
        lambda v: v in {"red", "black"},
        lambda v: v not in {"green", "blue"},
        lambda v: {"red": 1, "green": 5, "blue": 6}[v] < 2,
        lambda v: {"red": 1, "green": 5, "blue": 6}.get(v) < 2,
        lambda v: v.startswith("r") and v[1] == "e" and len(v) == 3,
        lambda v: f"{v}" == str(v) == v.label == "red",
        lambda v: v < "green",
    ],
)
def test_a_predicate_can_speak_of_labels(function):
    m, c = model_of(COLOURS)
    m.add(cp.predicate(function, [c]))
    assert answers(m) == answers(m, search="bt") == {("red",)}
    soft, c = model_of(COLOURS)
    soft.add_soft(~cp.predicate(function, [c]))
    assert cp.solve(soft).labelled == {"A": "green"}


class NotRed(cp.Propagator):
    strength = "domain"

    def __init__(self, x):
        self.x = x

    def holds(self, value):
        return value(self.x) != "red"

    def subscribe(self):
        self.x.when_domain_changes(self)

    def propagate(self):
        if "red" in self.x and any(v == "red" for v in self.x):
            self.x.remove("red")


def test_a_propagator_can_speak_of_labels():
    m, c = model_of(COLOURS)
    m.add(NotRed(c))
    assert cp.propagate(m) == {"A": [1, 2]}
    assert answers(m, search="bt") == {("green",), ("blue",)}
    assert cp.check(m) == []


def test_branching_fragments_and_costs_can_speak_of_labels():
    m, c = model_of(COLOURS)
    m.branch_with(lambda domain: [c == v for v in domain(c) if v != "red"])
    assert answers(m) == {("green",), ("blue",)}

    m, a = model_of(["Wed", "Thu"])
    m.hint_costs(a, {"Wed": 2, "Thu": 1})
    b = m.int_var("B", WEEK)
    assert cp.solve(m, val_order="cheapest").labelled["A"] == "Thu"
    seen = []
    m.maximize(b)
    m.relax_with(lambda value, random: seen.append(value(b)) or [b])
    cp.solve(m, search="lns", node_limit=50)
    assert seen and all(v in WEEK for v in seen)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))])
def test_a_copy_of_a_model_is_numbered_by_itself(clone):
    m, a = model_of(["Tue", "Wed"])
    m.add(cp.table([a], [("Wed",)]) & (a != "Tue"))
    other = clone(m)
    other.int_var("B", WEEK)
    assert cp.solve(other).solution["A"] == 2
    assert cp.solve(m).solution["A"] == 1


def test_typed_values_are_read_as_labels(tmp_path):
    m, w, _, x = model_of(["1", "2", "10"], WEEK, range(12))
    m.add((w == "2") & (x >= 10))
    result = cp.solve(m, trace=tmp_path / "run.cpviz", all_solutions=True)
    trace = cp.open_trace(tmp_path / "run.cpviz")
    for text in (result.solution, result.labelled, json.dumps(result.solution), "A = 2"):
        assert trace.why_not(text)["violations"] == []
    assert trace.why_not("A = 1")["fate"] == "violates"
    assert trace.find("C == 10") == trace.find("C + 0 == 10") != []
    assert trace.find("B < Tue") == trace.find("B == Mon") != []
    assert trace.find("A >= 2") and not trace.find("A > 2")
    for ask in (
        lambda: trace.why_not("A = 0"),
        lambda: trace.find("A >= 5"),
        lambda: trace.find("5 < A"),
        lambda: cp.solve(m, steer="A <= 5"),
    ):
        with pytest.raises(cp.InputError, match="label"):
            ask()
    assert cp.solve(m, steer="B > Wed; search").labelled["B"] == "Thu"


def test_every_summary_in_json_has_its_labels(cpviz):
    solved = json.loads(cpviz("solve configuration --trace run.cpviz --json")[1])
    assert list(solved["labelled"]) == list(solved["solution"])
    assert solved["labelled"]["drive"] in ("belt", "chain")
    assert solved["labelled"]["frame price"] == solved["solution"]["frame price"]
    assert json.loads(cpviz("info run.cpviz --json")[1])["labelled"] == solved["labelled"]
    runs = json.loads(cpviz("compare run.cpviz robot-dressing --json")[1])["runs"]
    assert [run["labelled"] for run in runs] == [solved["labelled"], None]


@pytest.mark.parametrize("path", OLD_TRACES, ids=lambda path: path.stem)
def test_an_old_trace_gives_the_labels_that_its_summary_prints(cpviz, path):
    labelled = json.loads(cpviz(f"info '{path}' --json")[1])["labelled"] or {}
    lines = [line for line in cpviz(f"info '{path}'")[1].splitlines() if line.startswith("  ")]
    assert lines == [f"  {name} = {value}" for name, value in labelled.items()]


@needs_minizinc
def test_an_enum_of_minizinc_is_labelled(cpviz, tmp_path):
    (tmp_path / "m.mzn").write_text("enum D = {Mon, Tue, Wed}; var D: d; constraint d > Mon;")
    answer = json.loads(cpviz("solve m.mzn --json")[1])
    assert (answer["solution"], answer["labelled"]) == ({"d": 2}, {"d": "Tue"})


def test_many_lists_are_sorted_once_and_not_once_each(monkeypatch):
    sorts, sort = [], order.topological_order
    monkeypatch.setattr(order, "topological_order", lambda *a: sorts.append(a) or sort(*a))
    random, m = Random(1), cp.Model()
    for number in range(30):
        m.int_var(f"x{number}", [f"l{n}" for n in sorted(random.sample(range(400), 100))])
        m.int_var(f"colour{number}", COLOURS)
    assert all(list(x.labels) == list(x.domain) for x in m.variables)
    # One for each of the two groups.
    assert len(sorts) == 2


def test_the_numbers_do_not_depend_on_when_they_are_read():
    for seed in seeds(1500, "reading label numbers"):
        random, watched, unwatched = Random(seed), cp.Model(), cp.Model()
        for number in range(8):
            group = random.choice([WEEK, WEEK, COLOURS, WEEK + COLOURS])
            labels = random.sample(group, random.randint(1, 3))
            if random.random() < 0.85:
                labels.sort(key=group.index)
            assert watched.int_var(f"x{number}", labels).domain
            unwatched.int_var(f"x{number}", labels)
        assert [x.labels for x in watched.variables] == [x.labels for x in unwatched.variables]
