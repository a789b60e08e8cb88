import pytest

import cpviz as cp
from cpviz.runs.sources import Request, is_data, load
from tests.formats.samples import PYTHON

ENDINGS = [".sm", ".rcp", ".SCH", ".tsp", ".dat", ".cnf", ".col", ".csv", ".txt", ".fjs", ".json"]


@pytest.mark.parametrize("ending", ENDINGS)
def test_python_under_the_ending_of_an_instance_runs_only_when_asked(ending, tmp_path):
    path, sign = tmp_path / f"x{ending}", tmp_path / "it ran"
    path.write_text(f"open({str(sign)!r}, 'w').close()\n{PYTHON}", encoding="utf-8")
    is_data(str(path))
    with pytest.raises(cp.InputError, match=r"holds Python code.*--format python"):
        load(Request(str(path)))
    assert not sign.exists()
    assert cp.solve(load(Request(str(path), format="python"))[0]).objective == 3
    assert sign.exists()
