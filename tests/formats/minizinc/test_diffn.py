"""`diffn` and `diffn_nonstrict` stay whole, and each keeps its own meaning."""

import json
import random

import cpviz as cp
from cpviz.figures.packing.picture import packings
from cpviz.figures.views import views_of
from cpviz.runs.sources import Request, load
from tests.formats.minizinc.test_compiling import call
from tests.support import needs_gecode, needs_minizinc, seeds

pytestmark = [needs_minizinc, needs_gecode]

STRIP = """include "diffn.mzn"; include "cumulative.mzn";
enum Box = {Crate, Chest, Tin};
array[Box] of int: w = [4, 3, 2]; array[Box] of int: h = [2, 3, 1];
array[Box] of var 0..9: x; array[Box] of var 0..9: y; var 0..8: top;
constraint diffn(x, y, w, h);
constraint forall(b in Box)(x[b] + w[b] <= 6 /\\ y[b] + h[b] <= top);
constraint cumulative(x, w, h, top) /\\ cumulative(y, h, w, 6);
solve minimize top;
"""


def compiled(text, path):
    path.write_text(text, encoding="utf-8")
    return load(Request(str(path)))[0]


def random_model(predicate, seed):
    """Three rectangles. Sizes may be 0, and some may be negative."""
    rng = random.Random(seed)
    domains = ["0..2", "0..2", "0..2", "0..2", rng.choice(["-1..2", "0..2"]), "0..1"]
    variables = "".join(f"var {domain}: {x};" for x, domain in zip("abcdef", domains, strict=True))
    xs, ys = rng.sample(["a", "b", 1], 3), rng.sample(["c", "d", 1], 3)
    sizes = rng.sample(["e", "f", rng.choice(["e", 0]), 2, 2, 3], 6)
    arrays = ", ".join(str(each).replace("'", "") for each in (xs, ys, sizes[:3], sizes[3:]))
    return f'include "{predicate}.mzn"; {variables} constraint {predicate}({arrays});'


def test_the_solutions_are_gecodes_and_differ_between_the_two(tmp_path):
    counts = []
    for seed in seeds(3, "diffn"):
        for predicate in ("diffn", "diffn_nonstrict"):
            model = compiled(random_model(predicate, seed), tmp_path / "m.mzn")
            flags = "--solver", "gecode", "-G", "std", "-a", "--output-mode", "json"
            blocks = call(*flags, tmp_path / "m.mzn").split("-" * 10)[:-1]
            theirs = {tuple(sorted(json.loads(block).items())) for block in blocks}
            ours = cp.solve(model, all_solutions=True).solutions
            assert sorted(tuple(sorted(each.items())) for each in ours) == sorted(theirs), seed
            counts.append(len(ours))
    assert 0 < sum(counts[::2]) < sum(counts[1::2])


def test_a_strip_with_redundant_cumulatives_is_drawn_as_a_packing(tmp_path, replay_of):
    replay = replay_of(compiled(STRIP, tmp_path / "m.mzn"))
    ((_, rectangles, (across, up)),) = packings(replay)
    assert [each.name for each in rectangles] == ["Crate", "Chest", "Tin"]
    assert (across, up[:2], str(up.side)) == ((0, 6, None), (0, 8), "top")
    assert [name for name, view in views_of(replay).items() if view.place == "picture"] == [
        "packing"
    ]
    assert replay.trace.summary.objective == 5
