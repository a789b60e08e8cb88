"""Tables of numbers as people save them."""

import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.formats.instances.registry import read_instance
from cpviz.model.serial import model_to_json
from cpviz.runs.sources import Request, load
from tests.formats.instances.random_instances import WRITERS, as_text
from tests.formats.samples import SAMPLES, TAILLARD, TOUR

CASES = Path(__file__).parents[2] / "cases" / "files"
NAMES = ["Köln", "Bonn", "Essen", "Mainz", "Trier"]
LABELLED = (CASES / "labels.csv").read_text(encoding="utf-8")


def read(text, name=None):
    return read_instance(Path("x"), text, name)


def meaning(model):
    data = model_to_json(model)
    variables = [(x["name"], x["domain"]) for x in data["variables"]]
    return variables, [c["condition"] for c in data["constraints"]], data["objective"]


@pytest.mark.parametrize(
    ("file", "optimum", "warning"),
    [
        ("labels.csv", 73, None),
        ("semi.csv", 73, None),
        ("nocount.txt", 73, None),
        ("numpy.txt", 73, None),
        ("js-titled.txt", 11, "line 1: 'instance tiny' and 1 more line are taken for text"),
        ("loop.col", 2, "line 4: a self-loop (an edge from a vertex to itself) is ignored"),
        ("nline.col", 2, "line 2: the weight of a vertex is ignored"),
        ("nozero.cnf", None, "line 3: the last clause has no closing 0"),
    ],
)
def test_ordinary_files_are_read(file, optimum, warning):
    model = load(Request(str(CASES / file)))[0]
    result = cp.solve(model)
    assert (bool(result.solution), result.objective) == (True, optimum)
    assert [f"{file}, {warning}" in each for each in model.warnings] == ([True] if warning else [])


SPELLINGS = {
    " ": [str, "{:.1f}".format, "{:.18e}".format, "{},0".format, '"{}"'.format],
    "\t": [str, "{:.2f}".format, "{},0".format],
    ",": [str, "{:.1f}".format, '"{}"'.format, " {}".format, '"{},0"'.format],
    ";": [str, "{},00".format, "{:E}".format, '"{}"'.format],
}


@pytest.mark.parametrize("kind", WRITERS)
def test_any_mix_of_habits_gives_the_same_model(kind):
    rng = random.Random(kind)
    for _ in range(80):
        rows, separator = WRITERS[kind](rng), rng.choice(list(SPELLINGS))
        lines = as_text(rows, separator, rng.choice(SPELLINGS[separator])).splitlines()
        if rng.random() < 0.5:
            lines.insert(rng.randrange(len(lines)), "")
        if rng.random() < 0.5:
            lines.insert(0, rng.choice(["My data", "Exercise 4", "Plant 2, week 17; draft"]))
        trailing, margin = separator * rng.randint(0, 2), separator * rng.randint(0, 1)
        text = "".join(f"{margin}{line}{trailing}\n" for line in lines)
        assert meaning(read(text, kind)) == meaning(read(as_text(rows), kind)), text


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("kind", SAMPLES)
def test_every_format_after_a_spreadsheet(kind, separator):
    text = SAMPLES[kind][1]
    cells = re.sub(r"(?<=[\d\]]) +(?=[\d\[-])", separator, text).replace("\n", f"{separator}\n")
    model = read(f"My data{separator}\n{separator * 2}\n{cells}")
    assert meaning(model) == meaning(read(text))
    # Of the header of a PSPLIB file, only the counts are ever used.
    assert kind == "rcpsp-psplib" or "line 1: 'My data'" in model.warnings[0]


PLAIN = "3\n0 5 7\n6 0 2\n9 4 0\n"
SYMMETRIC = "3\n0 5 7\n5 0 2\n7 2 0\n"
ABC = ["A", "B", "C"]


@pytest.mark.parametrize(
    ("text", "same_as", "names"),
    [
        ("A,B,C\n0,5,7\n6,0,2\n9,4,0", PLAIN, ABC),
        ("A,0,5,7\nB,6,0,2\nC,9,4,0", PLAIN, ABC),
        ("3\nkm;A;B;C\nA;0;5;7\nB;6;0;2\nC;9;4;0", PLAIN, ABC),
        (",C,A,B\nA,7,0,5\nB,2,6,0\nC,0,9,4", PLAIN, ABC),
        (",a,b,c,Remarks\nA,0,5,7,ok\nB,6,0,2,\nC,9,4,0,new", PLAIN, ABC),
        ('"A" "B" "C"\n"A" 0 5 7\n"B" 6 0 2\n"C" 9 4 0', PLAIN, ABC),
        ("| |A|B|C|\n|-|-|-|-|\n|A|-|5|7|\n|B|6|-|2|\n|C|9|4|-|", PLAIN, ABC),
        (",X,Y,Z\nX,x,5,7\nY,6,x,2\nZ,9,4,x", PLAIN, ["X", "Y", "Z"]),
        ("Le Mans Pau Dax\nLe Mans 0 5 7\nPau 6 0 2\nDax 9 4 0", PLAIN, ["Le Mans", "Pau", "Dax"]),
        ('"A, east",0,5,7\n"B\n2",6,0,2\nC #1,9,4,0', PLAIN, ["A, east", "B 2", "C #1"]),
        ("P 1 0 5 7\nP 2 6 0 2\nP 3 9 4 0", PLAIN, ["P 1", "P 2", "P 3"]),
        (",1,2,3\n1,0,5,7\n2,6,0,2\n3,9,4,0", PLAIN, ["no. 1", "no. 2", "no. 3"]),
        ("1 2 3\n1 0 5 7\n2 6 0 2\n3 9 4 0", PLAIN, ["no. 1", "no. 2", "no. 3"]),
        (",0,1,2\n0,0,5,7\n1,6,0,2\n2,9,4,0", PLAIN, []),
        ("zip,50,53\n50,0,5\n53,6,0", "2\n0 5\n6 0", ["no. 50", "no. 53"]),
        ("C,B,A,\n7,5,0,A\n2,0,6,B\n0,4,9,C", PLAIN, ABC),
        ("A,,5,7\nB,5,0,2\nC,7,2,0", SYMMETRIC, ABC),
        ("NaN,5,7\n5,0,2\n7,2,0", SYMMETRIC, []),
        (",0,1\n0,0,5\n1,6,0", "2\n0 5\n6 0", []),
        ("0,1,2\n0,5,7\n6,0,2\n9,4,0", PLAIN, []),
        ("Three small towns\n0 5 7\n6 0 2\n9 4 0", PLAIN, []),
        ("3 3\n0 5 7\n6 0 2\n9 4 0", PLAIN, []),
        ("n = 3\ninf 5 7\n6 inf 2\n9 4 inf", PLAIN, []),
        ("[[0, 5, 7],\n [6, 0, 2],\n [9, 4, 0]]", PLAIN, []),
        ("3 0 5 7 6 0 2 9 4 0", PLAIN, []),
        (",5,7\n5,,2\n7,2,", SYMMETRIC, []),
        ("0\n5 0\n7 2 0", SYMMETRIC, []),
        ("3\n0 5 7\n0 2\n0", SYMMETRIC, []),
        (",A,B,C\nA,,5,7\nB,,,2\nC,,,", SYMMETRIC, ABC),
        (",A,B,C\nA,,,\nB,5,,\nC,7,2,", SYMMETRIC, ABC),
        ("A\t0\nB\t5\t0\nC\t7\t2\t0", SYMMETRIC, ABC),
        ("0 1 2\n1 0 1\n2 1 0", "3\n0 1 2\n1 0 1\n2 1 0", []),
    ],
)
def test_shapes_of_a_distance_table(text, same_as, names):
    model = read(text)
    assert meaning(model) == meaning(read(same_as))
    assert list(model.variables[0].labels.values()) == names


SHOP = "3 2\n0 3 1 2\n1 4 0 1\n0 5 1 6\n"
QAP = "3\n0 5 7\n6 0 2\n9 4 0\n0 1 2\n3 0 4\n5 6 0\n"


@pytest.mark.parametrize(
    ("text", "same_as", "warning"),
    [
        (SHOP[4:], SHOP, None),
        (SHOP.replace("3 2", "3 2 14", 1), SHOP, "line 1: what follows the two counts"),
        ("3 2\n1 3 2 2\n2 4 1 1\n1 5 2 6", SHOP, None),
        ("job,m,t,m,t\n1,0,3,1,2\n2,1,4,0,1\n3,0,5,1,6", SHOP, "line 2: the names of rows"),
        (",0,1,2,3\n0,0,3,1,2\n1,1,4,0,1\n2,0,5,1,6", SHOP, "line 2: the names of rows"),
        ("A,0,3,1,2,new\nB,1,4,0,1,old\nC,0,5,1,6,old", SHOP, "line 1: 'new' and 2 more"),
        ("Job 1 0 3 1 2\nJob 2 1 4 0 1\nJob 3 0 5 1 6", SHOP, "such as 'Job 1'"),
        ("jobs,machines\n3,2\nA,0,3,1,2\nB,1,4,0,1\nC,0,5,1,6\nEOF", SHOP, "and 1 more line"),
        ("3 2\n3 2\n4 1\n5 6\n0 1\n1 0\n0 1", SHOP, None),
        ("3 2\n4 1\n5 6\n1 2\n2 1\n1 2", SHOP, None),
        ("Machines:\n1 2\n2 1\n1 2\nProcessing times:\n3 2\n4 1\n5 6", SHOP, None),
        (QAP.replace("3", "3 80 84", 1), QAP, "line 1: '80 84' is taken for a known cost"),
        (QAP.replace("3", "3\n84", 1), QAP, "line 2: '84' is taken"),
        (QAP + "\n84\n", QAP, "line 9: '84' is taken"),
        (QAP + "Optimum: 84\n", QAP, "line 8: 'Optimum: 84'"),
        (QAP[2:], QAP, None),
        ("Flows\n0,5,7\n6,0,2\n9,4,0\nMatrix 2\n0,1,2\n3,0,4\n5,6,0", QAP, "'Flows' and 1 more"),
        (TOUR.replace("2 3 4", "2 3,0 4,0"), TOUR, None),
        (TOUR.replace("TYPE: TSP\nDIMENSION: 4\n", ""), TOUR, None),
        (TOUR.replace("NAME", "CAPACITY"), TOUR, "line 1: 'CAPACITY: square'"),
        (TOUR + "5 9 9\n", TOUR, "line 12: '5 9 9'"),
        ("p cnf 2 2\n1 -2\n2\n", SAMPLES["cnf"][1], "each line is taken for one"),
        ("p cnf 2 2\n1 -2 0\n2 0\n%\n1 0\n", SAMPLES["cnf"][1], "line 5: what follows"),
        ("p edge 3 2\ne 1 2 7\ne 2 3 1\n", SAMPLES["col"][1], "here and on 1 more line"),
        ("p edge 3 2\ne 1 2\ne 3 3\ne 2 3\n", SAMPLES["col"][1], "line 3: a self-loop"),
    ],
)
def test_variants_of_the_other_formats(text, same_as, warning):
    model = read(text)
    assert meaning(model) == meaning(read(same_as))
    assert warning in " ".join(model.warnings) if warning else not model.warnings


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (LABELLED.replace(",14,41", ",14.5,41"), "line 3: the distance from Bonn to Essen must be"),
        ("0;5;7\n6;0;2,5\n9;4;0", "line 2: the distance in row 2, column 3 must be a whole"),
        (PLAIN.replace("9", "8.99999999999999999999"), "line 4: the distance in row 3"),
        (SHOP.replace("1 4", "1 4e-1"), "line 3: a duration of job 1 must be a whole number"),
        (",5,7\n5,0,2\n7,2,0", "line 1: these numbers may be distances or the names of cities"),
        ("#DIV/0!;5;7;1\n6;0;2;1\n9;4;0;1\n1;1;1;0", "line 1: the distance in row 1, column 1"),
        ("0;1.000;7\n6;0;2\n9;4;0", "'1.000', which may mean 1 or 1000"),
        ('0,"1,000",7\n6,0,2\n9,4,0', "'1,000', which may mean 1 or 1000"),
        (LABELLED.replace(",14,41", ",,41"), "line 3: the distance from Bonn to Essen is missing"),
        (LABELLED.replace(",14,41", ",#N/A,41"), "line 3: the distance from Bonn to Essen must be"),
        (LABELLED.replace("n,0,12", "n,0,NaN"), "line 2: the distance from Köln to Bonn must be"),
        (LABELLED[: LABELLED.index("Trier,17")], "line 1: the column 'Trier' has no row"),
        (LABELLED + "Total,84,89,96,96,83", "line 7: no column is called 'Total'"),
        (LABELLED.replace("Mainz", "Bonn"), "line 5: a second city is called 'Bonn'"),
        ("0 5 7\n6 0 2 1\n9 4 0", "line 2: this row has 4 distances"),
        (SHOP[4:].replace("0 1\n", "0\n"), "line 2: 2 machines with their durations need 4"),
        (TAILLARD + TAILLARD, "line 11: a second instance begins"),
        ("p cnf 2 3\n1 0\n2", "line 3: the file ends where a literal of clause 2"),
    ],
)
def test_nothing_is_rounded_or_guessed(text, complaint):
    with pytest.raises(cp.InputError, match=re.escape(complaint)):
        read(text)


def test_three_decimals_are_no_thousands_where_the_file_shows_it():
    assert meaning(read(re.sub(r"(\d)", r"\1.000", PLAIN))) == meaning(read(PLAIN))


def test_dimacs_with_no_line_of_sizes_is_told_by_its_ending():
    for kind in ("cnf", "col"):
        text = SAMPLES[kind][1]
        model = read_instance(Path(f"x.{kind}"), re.sub(r"p .*\n", "", text))
        assert meaning(model) == meaning(read(text))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_names_are_kept_and_the_solution_is_as_without_them(encoding, tmp_path):
    (tmp_path / "x.csv").write_bytes(LABELLED.encode(encoding))
    model = load(Request(str(tmp_path / "x.csv")))[0]
    assert [model.variables[0].label(city) for city in range(5)] == NAMES
    assert any("Windows-1252" in each for each in model.warnings) == (encoding == "cp1252")
    assert cp.solve(model).solution == cp.solve(load(Request(str(CASES / "semi.csv")))[0]).solution


def test_the_tour_picture_shows_the_names(tmp_path):
    picture = tmp_path / "tour.svg"
    command = ["export", str(CASES / "labels.csv"), "--view", "tour", "-o", str(picture)]
    subprocess.run([sys.executable, "-m", "cpviz", *command], check=True, capture_output=True)
    assert all(f">{name}<" in picture.read_text(encoding="utf-8") for name in NAMES)


@pytest.mark.parametrize("separator", ",;\t ")
def test_a_mangled_table_is_read_or_refused(separator):
    rng, refused = random.Random(separator), 0
    odd = ["", "0", "1", "-", "x", '"', "\n", "#", "Bonn", "1e999", "1,5", "[", "Times", "p", "%"]
    texts = [LABELLED, ",1,2,3\n1,0,5,7\n2,6,0,2\n3,9,4,0", SHOP, QAP, TAILLARD]
    for _ in range(500):
        pieces = re.split(r"(\n|[, ])", rng.choice(texts))
        pieces = [separator if piece in (",", " ") else piece for piece in pieces]
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(pieces))
            pieces[start : start + rng.choice([1, 1, 9])] = [rng.choice(odd)]
        try:
            read("".join(pieces), rng.choice([None, rng.choice(list(SAMPLES))]))
        except cp.InputError:
            refused += 1
    assert 0 < refused < 500
