import random
from itertools import permutations, product

import pytest

import cpviz as cp
from tests.support import INSTANCES, example, needs_instances, published_answer

PROVED = [
    *("tsp/burma14.tsp", "tsp/tsp_15.txt", "steel/bench_20_01", "qap/esc16f.dat"),
    *(f"qap/{name}.dat" for name in ("nug5", "nug6", "nug8", "tai5a", "chr12a")),
    *(f"cnf/{name}.cnf" for name in ("hole6", "uf20-01", "uf20-02", "uuf50-01", "uuf50-02")),
    *(f"col/{name}.col" for name in ("myciel3", "myciel4", "queen5_5")),
]
OTHERS = [
    f"{path.parent.name}/{path.name}"
    for kind in ("tsp", "qap")
    for path in sorted(INSTANCES.glob(f"{kind}/*"))
]


def read(tmp_path, text, name="instance"):
    (tmp_path / name).write_text(text)
    return example(tmp_path / name)


@needs_instances
@pytest.mark.parametrize("file", PROVED)
def test_the_published_answer_is_proved(file):
    result, answer = cp.solve(example(INSTANCES / file)), published_answer(file)
    assert (result.status, result.objective) == (
        (answer, None) if isinstance(answer, str) else ("optimal", answer)
    )


@needs_instances
@pytest.mark.parametrize(
    "file", [*(file for file in OTHERS if file not in PROVED), "steel/bench_19_10"]
)
def test_no_value_beats_the_optimum(file):
    result = cp.solve(example(INSTANCES / file), node_limit=120)
    assert (result.status, result.objective >= published_answer(file)) == ("sat", True)


@needs_instances
def test_lns_reaches_the_optimum_of_gr17():
    result = cp.solve(
        example(INSTANCES / "tsp/gr17.tsp"), search="lns", good_enough=2085, rounds=500
    )
    assert result.objective == 2085


LAYOUTS = {
    "FULL_MATRIX": lambda i, j: True,
    "UPPER_ROW": lambda i, j: j > i,
    "LOWER_ROW": lambda i, j: j < i,
    "UPPER_DIAG_ROW": lambda i, j: j >= i,
    "LOWER_DIAG_ROW": lambda i, j: j <= i,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_shortest_tour(tmp_path, layout):
    rng, cities = random.Random(layout), range(6)
    d = [[rng.randint(1, 99) for _ in cities] for _ in cities]
    if layout != "FULL_MATRIX":
        d = [[d[min(i, j)][max(i, j)] for j in cities] for i in cities]
    numbers = " ".join(str(d[i][j]) for i, j in product(cities, cities) if LAYOUTS[layout](i, j))
    head = f"TYPE : ATSP\nDIMENSION: 6\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    best = min(sum(d[t[k - 1]][t[k]] for k in cities) for t in permutations(cities))
    assert cp.solve(read(tmp_path, f"{head}EDGE_WEIGHT_SECTION\n{numbers}")).objective == best


@pytest.mark.parametrize(
    ("metric", "leg"), [("EUC_2D", 10), ("CEIL_2D", 11), ("ATT", 4), ("MAN_2D", 12), ("MAX_2D", 10)]
)
def test_each_metric_rounds_in_its_own_way(tmp_path, metric, leg):
    head = f"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\n"
    text = f"{head}NODE_COORD_SECTION\n1 0 0\n2 1.0e1 2\nEOF"
    assert cp.solve(read(tmp_path, text)).objective == 2 * leg


def test_a_qap_that_is_not_symmetric_and_has_diagonals(tmp_path):
    rng, places = random.Random(1), range(5)
    a, b = ([[rng.choice([0, *range(9)]) for _ in places] for _ in places] for _ in "ab")
    text = "5\n" + "\n".join(" ".join(map(str, row)) for row in a + b)
    best = min(
        sum(a[i][j] * b[p[i]][p[j]] for i in places for j in places) for p in permutations(places)
    )
    assert cp.solve(read(tmp_path, text)).objective == best


TOUR = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TOUR, "line 6: NODE_COORD_SECTION ends where the number of a city should follow"),
        (TOUR + "2 4 4\n", "line 7: city 2 comes a second time"),
        (TOUR + "3 1.5.0 4\n", "line 7: the x of city 3 must be a number"),
        (TOUR + "3 1 4\nFIXED_EDGES_SECTION\n1 2\n", "does not read a FIXED_EDGES_SECTION"),
        (TOUR.replace("TSP", "CVRP"), "line 1: cpviz reads the TYPE TSP or ATSP"),
        (TOUR.replace("3", "999999999", 1), "line 2: the number of cities must be from 1 to 500"),
        ("3\n0 1 2\n1 0 2\n2 2\n", "line 4: the file ends where a distance of row 3"),
        ("p cnf 2 2\n1 -2 0\n", "a literal of clause 2"),
        ("p cnf 2 1\n1 -3 0\n", "line 2: a literal of clause 1"),
        ("p cnf 2 1\n1 0\n2 0\n", "line 3: '2' is left over"),
        ("p cnf 99999999999 1\n1 0\n", "line 1: the number of variables"),
        ("p edge 3 3\ne 1 2\n", "3 edges are announced, and 1 follow"),
        ("p edge 3 1\ne 2 4\n", "line 2: a vertex must be from 1 to 3, not 4"),
        ("2 5 9\n2\n2\n4 1\n4 7\n", "line 5: the colour of order 1"),
    ],
)
def test_a_faulty_file_is_refused_at_its_line(tmp_path, text, message):
    with pytest.raises(cp.InputError) as error:
        read(tmp_path, text)
    assert message in str(error.value)


def test_an_empty_clause_and_the_end_mark_of_satlib(tmp_path):
    assert cp.solve(read(tmp_path, "p cnf 1 2\n1 0\n0\n")).status == "unsat"
    assert cp.solve(read(tmp_path, "p cnf 1 1\n-1 0\n%\n0\n")).solution == {"x1": 0}
