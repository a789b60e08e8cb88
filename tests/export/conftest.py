import pytest

import cpviz as cp
from tests.export.tools import AWKWARD


@pytest.fixture
def succeed(cpviz):
    def run(line):
        assert cpviz(line) == (0, "", "")

    return run


@pytest.fixture
def awkward(tmp_path):
    """A trace in which variables, values, constraints and the model have awkward names."""
    m = cp.Model(AWKWARD[1])
    xs = [m.int_var(name, AWKWARD[:3] if name == "=1+1" else range(2)) for name in AWKWARD]
    for name, x, y in zip(AWKWARD, xs, xs[1:], strict=False):
        m.add(x != y, name=name)
    cp.solve(m, trace=tmp_path / "awkward.cpviz", search="fc")
    return "awkward.cpviz --bookmark '3=[x](y) \\ & </script><!-- 100%'"
