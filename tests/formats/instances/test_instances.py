import psplib
import pytest

import cpviz as cp
from cpviz.model.constraints.scheduling import Cumulative
from cpviz.runs.sources import Request, load
from tests.formats.samples import JOBSHOP, MAX, PATTERSON, PSPLIB, TAILLARD
from tests.support import INSTANCES, example, needs_instances, published_answer


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (JOBSHOP.replace("1 4", "2 4"), "line 4: a machine of job 1 must be from 0 to 1, not 2"),
        (JOBSHOP.replace("1 4", "1 x"), "line 4: a duration of job 1 must be a whole number"),
        (JOBSHOP.replace("2 2", "999999999 2"), "line 4: the file ends where a machine of job 2"),
        (JOBSHOP + "7\n", "line 5: '7' is left over"),
        (PATTERSON.replace("2 2 1 4", "2 2 1 9"), "line 4: a successor of activity 2"),
        (PATTERSON.replace("5 2", "-5 2"), "line 5: the duration of activity 3"),
        (
            PSPLIB.replace("2        1   ", "2        3   "),
            "line 11: job 2 has 3 modes.*multi-mode",
        ),
        (PSPLIB.replace("0   N", "2   N"), "line 5: this project has non-renewable resources"),
        (PSPLIB.replace("5       2", "5"), "line 21"),
        (PSPLIB[: PSPLIB.rindex("3\n") + 1], "line 25: the file ends inside"),
        (TAILLARD.replace("2 1\n", "2 0\n"), "line 8: a machine of job 2 must be from 1 to 2"),
        (MAX.replace("2 1 0 0", "2 1 1 0"), "line 1: this project has non-renewable"),
        ("Dear diary,\n", "Cannot tell what kind of file"),
        ("\n", "is empty"),
    ],
)
def test_a_malformed_file_names_the_cause_and_the_line(text, complaint, tmp_path):
    (tmp_path / "bad").write_text(text, encoding="utf-8")
    with pytest.raises(cp.InputError, match=complaint):
        example(tmp_path / "bad")


def test_a_named_format_overrides_the_guess(tmp_path):
    (tmp_path / "shop").write_text(JOBSHOP, encoding="utf-8")
    with pytest.raises(cp.InputError, match="activity"):
        load(Request(str(tmp_path / "shop"), format="rcpsp-patterson"))


@needs_instances
def test_projects_are_read_as_the_psplib_package_reads_them():
    files = [path for path in (INSTANCES / "rcpsp").iterdir() if path.suffix in (".sm", ".rcp")]
    assert len(files) > 20
    for path in files:
        theirs = psplib.parse(path, "psplib" if path.suffix == ".sm" else "patterson")
        modes = [activity.modes[0] for activity in theirs.activities]
        conditions = [constraint.condition for constraint in example(path).constraints]
        assert [
            (
                c.capacity.constant,
                *(tuple(x.constant for x in xs) for xs in (c.durations, c.demands)),
            )
            for c in conditions
            if isinstance(c, Cumulative)
        ] == [
            (
                resource.capacity,
                tuple(m.duration for m in modes),
                tuple(m.demands[r] for m in modes),
            )
            for r, resource in enumerate(theirs.resources)
        ]
        arcs = [
            tuple(x.index for x in c.variables) for c in conditions if not isinstance(c, Cumulative)
        ]
        assert arcs == [(i, j) for i, a in enumerate(theirs.activities) for j in a.successors]


@needs_instances
@pytest.mark.parametrize(
    "file",
    [
        *("rcpsp/j30_1_1.rcp", "rcpsp/j301_1.sm", "rcpsp/pat1.rcp", "rcpsp/pat2.rcp"),
        *("rcpsp/pat10.rcp", "jobshop/ft06", "jobshop/jobshop-4-4-2", "jobshop/jobshop-6-6-0"),
    ],
)
def test_published_optima_are_proved(file):
    model = example(INSTANCES / file)
    result = cp.solve(model)
    assert (result.status, result.objective) == ("optimal", published_answer(file))
    assert all(c.condition.value(list(result.solution.values())) for c in model.constraints)
