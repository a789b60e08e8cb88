"""Each key against a naive implementation of the rule that its sheet states."""

import random
import re
from dataclasses import replace
from itertools import chain, count, islice, product
from string import ascii_lowercase

import pytest

import cpviz as cp
from cpviz.errors import InputError
from cpviz.export.worksheets.registry import EXERCISES, suited_to
from cpviz.export.worksheets.sheet import NothingToAsk
from cpviz.export.worksheets.statement import rules
from cpviz.export.worksheets.worksheet import make_worksheet
from cpviz.runs.sources import Request
from tests import random_models
from tests.engine.propagators.naive_time_table import naive_time_table
from tests.export.worksheets.reading import answers, asked, numbers, paragraphs, prose, tables
from tests.naive_search import NaiveSearch, Visit, scope, supported
from tests.support import seeds


def network(seed, variables=5):
    """Tables on one to three variables, with uneven domains and a shuffled order."""
    rng, model = random.Random(seed), cp.Model()
    xs = [
        model.int_var(name, rng.sample(range(4), rng.randint(2, 3)))
        for name in "ABCDEF"[:variables]
    ]
    for _ in range(variables):
        some = rng.sample(xs, rng.choice([1, 2, 2, 2, 2, 2, 3]))
        model.add(random_models.table(rng, some, 0.3))
    model.search_first = rng.sample(xs, variables)
    return model


def posed(exercise, options, wanted=3, make=network):
    """So many random models that give this exercise, each with it."""

    def each():
        first = seeds(1, f"{exercise} {options}").start
        for seed in range(first, first + 400):
            try:
                yield make(seed), EXERCISES[exercise].pose(make(seed), options)
            except NothingToAsk:
                continue

    found = list(islice(each(), len(seeds(wanted, exercise))))
    assert len(found) >= wanted
    return found


def option_sets(*rows):
    names = "search", "propagation", "branching", "var_order", "val_order"
    sets = [dict(zip(names, row.split(), strict=False)) for row in rows]
    return pytest.mark.parametrize("options", sets, ids=rows)


def told(sentence):
    """What a row of the key says of its node: the decision, if it names one, and the outcome."""
    outcome = "fails" if re.search(r"\bfails\b", sentence) else "branches"
    decision = re.search(r"[A-F] [=≠≤≥] \d", sentence)
    if re.search(r"[Ss]olution \d", sentence):
        return None, "solution"
    return (None if "root" in sentence or not decision else decision[0]), outcome


@option_sets(
    "bt none enumerate input min",
    "bt none binary deg max",
    "bm none enumerate input min",
    "bj none enumerate past min",
    "gbj none enumerate input max",
    "cbj none enumerate input min",
    "cbj forward enumerate dom min",
    "fc forward enumerate dom/deg min",
    "fc forward split dom max",
    "mac full enumerate past min",
    "dfs full binary smallest min",
    "lds forward enumerate input min",
    "ilds forward enumerate dom min",
    "ilds full binary input min",
    "dds forward enumerate input min",
)
def test_the_tree_key(options):
    for model, exercise in posed("tree", options | {"all_solutions": True}):
        search, (rows,) = NaiveSearch(model, **options), tables(answers(exercise))
        steps = search.steps()
        if options["search"].endswith("ds"):
            steps = chain.from_iterable(search.iteration(options["search"], k) for k in count())
        elif "until the search ends" in prose(asked(exercise)):
            assert len(rows) == sum(isinstance(step, Visit) for step in search.steps())
        visits = list(islice((step for step in steps if isinstance(step, Visit)), len(rows)))
        expected = [
            (search.text(v.path[-1]) if v.path and v.outcome != "solution" else None, v.outcome)
            for v in visits
        ]
        assert [told(sentence) for _, sentence in rows] == expected
        failures, *found = exercise.questions[1].answer
        assert numbers(failures) == [sum(outcome == "fails" for _, outcome in expected)]
        firsts = {}
        for number, visit in enumerate(visits, 1):
            if visit.outcome == "solution":
                firsts.setdefault(tuple(value for (value,) in visit.domains), number)
        assert [numbers(line) for line in found if line != "None is a solution."] == [
            [number, *values] for values, number in firsts.items()
        ]
        assert [number for number, _ in rows] == [str(n + 1) for n in range(len(rows))]
        for rule in (rules.METHODS[options["search"]], rules.PROPAGATIONS[options["propagation"]]):
            assert rule in prose(asked(exercise))


@option_sets("bj none", "gbj none", "cbj none", "cbj forward")
def test_the_backjump_key(options):
    for model, exercise in posed("backjump", options):
        search, (rows,) = NaiveSearch(model, **options), tables(answers(exercise))
        names = [x.name for x in model.variables]
        visited, firsts, longer = [], {}, []
        for step in search.steps():
            if isinstance(step, Visit) and step.outcome == "solution":
                break
            if isinstance(step, Visit):
                visited.append(step.path)
            elif 0 < step.back_to < len(step.path) and len(visited) <= 300:
                below = len(visited) - visited.index(step.path) - 1
                answer = names[step.variable], names[step.path[step.back_to - 1][0]]
                assignment = ", ".join(map(search.text, step.path))
                if below <= 30:
                    firsts.setdefault(answer, assignment)
                elif below <= 60:
                    longer.append((answer, assignment))
        firsts = firsts or dict(longer[:1])
        assert rows == [
            [f"({letter}) {assignment}", *answer]
            for letter, (answer, assignment) in zip("abc", firsts.items(), strict=False)
        ]
        assert tables(asked(exercise))[-1] == [[row[0], "", ""] for row in rows]
        assert rules.METHODS[options["search"]] in prose(asked(exercise))


@option_sets("fc forward enumerate", "mac full enumerate", "dfs full binary")
def test_the_domains_key(options):
    for model, exercise in posed("domains", options, wanted=6):
        task = exercise.questions[0].text
        path = [("ABCDEF".index(x), s, int(v)) for x, s, v in re.findall(r"(\w) ([=≠]) (\d)", task)]
        node, _ = NaiveSearch(model, **options).visit(tuple(path))
        assert exercise.is_cut_short == (node.outcome == "fails")
        if node.outcome == "fails":
            assert " fails" in answers(exercise)[0]
            continue
        rows = [
            (x, numbers(first), numbers(left)) for x, first, left in tables(answers(exercise))[0]
        ]
        assert rows == [(x.name, list(x.domain), node.domains[x.index]) for x in model.search_order]
        assert rules.PROPAGATIONS[options["propagation"]] in prose(asked(exercise))


VALUE_AND_BOUNDS = "part by part: value for fixed values; bounds for Hall intervals"


def arithmetic(seed):
    """One constraint, of a kind that is filtered less than fully."""
    rng, model = random.Random(seed), cp.Model()
    a, b, c = (model.int_var(x, rng.sample(range(7), rng.randint(1, 5))) for x in "ABC")
    kinds = [
        2 * a + 3 * b == c + rng.randint(6, 16),
        cp.all_different([a, b, c]),
        cp.all_different([a, b, c], "bounds"),
    ]
    model.add(kinds[seed % len(kinds)])
    return model


def filtered(how, condition, domains):
    """By the meaning that the sheet gives. Every sum here is 2·A + 3·B − C = a number."""

    def stays(x, value):
        others = [d for y, d in enumerate(domains) if y != x]
        spans = [[value] if y == x else range(d[0], d[-1] + 1) for y, d in enumerate(domains)]
        if how == "value":
            return [value] not in others
        if how == VALUE_AND_BOUNDS and [value] in others:
            return False
        if domains[x][0] < value < domains[x][-1]:
            return True
        if how == VALUE_AND_BOUNDS:
            return any(condition.value(row) for row in product(*spans))
        gaps = [condition.left.value(row) - condition.right.value(row) for row in product(*spans)]
        return min(gaps) <= 0 <= max(gaps)

    while misfit := next(
        ((x, v) for x, d in enumerate(domains) for v in d if not stays(x, v)), None
    ):
        domains[misfit[0]].remove(misfit[1])
        if not all(domains):
            return None
    return domains


def test_the_domains_key_under_weaker_filtering():
    met = set()
    for model, exercise in posed("domains", {"search": "dfs"}, wanted=15, make=arithmetic):
        domains, rule = [list(x.domain) for x in model.variables], exercise.given[-1].text
        how = re.search(r"in this way: “(.*)”|in the same way. ([\w ]+):", rule)
        how = (how[1] or how[2]).lower().replace("hall", "Hall")
        for x, sign, v in re.findall(r"(\w) ([=≠]) (\d)", exercise.questions[0].text):
            x = "ABC".index(x)
            domains[x] = [w for w in domains[x] if (w == int(v)) == (sign == "=")]
        left = filtered(how, model.constraints[0].condition, domains)
        key = (
            None
            if exercise.is_cut_short
            else [numbers(row[2]) for row in tables(answers(exercise))[0]]
        )
        assert key == left
        for part in ["value", "bounds"] if how == VALUE_AND_BOUNDS else [how]:
            assert f"{part.capitalize()}: " in prose(asked(exercise))
        met.add(how)
    assert met == {"value", VALUE_AND_BOUNDS, "real bounds"}


def test_the_ac3_key():
    def make(seed):
        return random_models.binary_network(seed, variables=4, density=0.7)

    for model, exercise in posed("ac3", {"search": "ac3"}, wanted=12, make=make):
        conditions = {frozenset(scope(c.condition)): c.condition for c in model.constraints}
        first = exercise.questions[0].text
        arcs = [(int(x), int(y)) for x, y in re.findall(r"x\[(\d)\] → x\[(\d)\]", first)]
        assert sorted(arcs) == sorted((x, y) for xy in conditions for x in xy for y in xy - {x})
        queue, domains, rows = list(arcs), [list(x.domain) for x in model.variables], []
        while queue and all(domains):
            x, y = queue.pop(0)
            old, domains[x] = domains[x], supported(conditions[frozenset((x, y))], domains, x)
            if domains[x] != old:
                queue += [arc for arc in arcs if arc[1] == x and arc[0] != y and arc not in queue]
            waiting = [n for arc in queue for n in arc] if domains[x] else []
            rows.append([[x, y], [x, *domains[x]] if domains[x] != old else [], waiting])
        assert [list(map(numbers, row[1:])) for row in tables(answers(exercise))[0]] == rows
        if all(domains):
            assert numbers(answers(exercise)[-1]) == [
                n for x, d in enumerate(domains) for n in (x, *d)
            ]


@option_sets(
    "lds forward enumerate", "ilds forward enumerate", "dds forward enumerate", "ilds full binary"
)
def test_the_order_key(options):
    for model, exercise in posed("order", options, make=lambda seed: network(seed, 4)):
        search, method = NaiveSearch(model, **options), options["search"]
        whole = [step for step in search.steps() if isinstance(step, Visit)]
        leaves = [node.path for node in whole if node.outcome != "branches"]
        firsts = {(*n.path, search.alternatives(n)[0]) for n in whole if n.outcome == "branches"}
        against = {p: [d for d in range(1, len(p) + 1) if p[:d] not in firsts] for p in leaves}
        iterations, (first_visits,) = tables(answers(exercise))
        seen = []
        for k, (_, letters) in enumerate(iterations):
            wanted = {
                "lds": [n.path for n in search.iteration("lds", k) if n.outcome != "branches"],
                "ilds": [path for path in leaves if len(against[path]) == k],
                "dds": [path for path in leaves if max(against[path], default=0) == k],
            }[method]
            assert letters == (" ".join(ascii_lowercase[leaves.index(p)] for p in wanted) or "none")
            seen += [path for path in wanted if path not in seen]
        assert first_visits[1:] == [str(seen.index(path) + 1) for path in leaves]


@option_sets("bt none enumerate", "fc forward enumerate", "mac full enumerate", "dfs full binary")
def test_the_trail_key(options):
    for model, exercise in posed("trail", options):
        search, (rows, totals) = NaiveSearch(model, **options), tables(answers(exercise))
        before, expected = [list(x.domain) for x in model.variables], []
        for node in islice(search.steps(), len(rows)):
            assert (len(node.path), node.outcome != "fails") == (len(expected), True)
            changed = [x.name for x in model.variables if node.domains[x.index] != before[x.index]]
            decision = search.text(node.path[-1]) if node.path else "root"
            expected.append([decision, ", ".join(changed) or "none", str(len(changed))])
            before = node.domains
        assert [row[1:] for row in rows] == expected
        assert totals == [[str(sum(int(row[2]) for row in expected)), str(5 * len(expected))]]


def test_the_timetable_key():
    for question, key in zip(*make_worksheet(Request("project"), "timetable", 6), strict=True):
        tasks = [list(map(int, row[1:])) for row in tables(question.blocks)[0]]
        capacity = int(re.search(r"capacity (\d+)", question.blocks[1])[1])
        windows = [list(range(start, end - length + 1)) for length, _, start, end in tasks]
        lengths, demands, _, _ = zip(*tasks, strict=True)
        parts = [range(w[-1], w[0] + length) for w, length in zip(windows, lengths, strict=True)]
        left = naive_time_table(windows, lengths, demands, capacity)
        mandatory, narrowed = ([row[1:] for row in rows] for rows in tables(key.blocks))
        assert mandatory == [[f"[{p.start}, {p.stop})" if p else "none"] for p in parts]
        assert narrowed == [
            [str(w[0]), str(w[-1] + length)] for w, length in zip(left, lengths, strict=True)
        ]
        told = next(words for words in paragraphs(key.blocks) if "The profile is" in words)
        plateaus = re.findall(r"(\d+) on \[(\d+), (\d+)\)", told)
        profile = {t: int(height) for height, a, b in plateaus for t in range(int(a), int(b))}
        uses = list(zip(parts, demands, strict=True))
        assert profile == {t: sum(d for p, d in uses if t in p) for part in parts for t in part}
        assert rules.TIME_TABLING in prose(question.blocks)


def product_model():
    model = cp.Model("product")
    x, y = model.int_var("x", range(1, 7)), model.int_var("y", range(2, 7))
    model.add(x * y == model.int_var("z", [7, 8, 11]), name="area")
    return model


@pytest.mark.parametrize("exercise", ["domains", "tree"])
def test_a_rule_that_cannot_be_stated_is_refused(exercise):
    with pytest.raises(InputError, match=r"“area” is filtered by a rule of its own.*--search fc"):
        EXERCISES[exercise].pose(product_model(), {"search": "dfs"})
    stated = EXERCISES[exercise].pose(product_model(), {"search": "fc"})
    assert rules.PROPAGATIONS["forward"] in prose(stated.given)


def test_a_sheet_on_a_resource_states_time_tabling():
    (question,), _ = make_worksheet(Request("three-tasks"), "domains", None)
    assert f"Time-table: {rules.MANDATORY_PART} {rules.TIME_TABLING}" in prose(question.blocks)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("edge-finding", {}, "a rule of its own"),
        ("islands", {"search": "dbt"}, "cannot be followed"),
        ("culprits", {"search": "cbj", "propagation": "full"}, "under full propagation"),
        ("knapsack", {"search": "bj"}, "under an objective"),
    ],
)
def test_other_unstated_rules_are_refused(source, options, message):
    with pytest.raises(InputError, match=message):
        make_worksheet(Request(source, {}, options), "tree", None)


@pytest.mark.parametrize(
    ("source", "search", "exercise"),
    [
        ("thrashing", "bt", "tree"),
        *(("thrashing", search, "backjump") for search in ("bj", "gbj", "cbj")),
        ("ordered", "ac4", "ac3"),
        ("leaves", "dds", "order"),
        ("knapsack", "dfs", "bound"),
        ("three-tasks", "lds", "timetable"),
    ],
)
def test_the_exercise_that_suits_a_run(replay_of, source, search, exercise):
    header = replay_of(source, search=search).trace.header
    assert suited_to(header) == exercise
    renamed = replace(header, method=header.method._replace(name="mine"), options={})
    assert suited_to(renamed) == exercise
