import pytest

import cpviz as cp
from cpviz.diagnose.checking import findings
from tests.support import example


@pytest.fixture(autouse=True)
def _fewer_cases(monkeypatch):
    monkeypatch.setattr(findings, "CASES", 400)


@pytest.mark.parametrize(
    ("fault", "kinds"),
    [
        ("off-by-one", {"unsound"}),
        ("lazy", {"weak"}),
        ("one-sided", {"weak"}),
        ("hasty", {"accepts", "weak"}),
        ("forgetful", {"stale"}),
        ("crash", {"raises"}),
        ("none", set()),
    ],
)
def test_each_planted_fault_is_caught_in_a_small_case(fault, kinds):
    found = cp.check(example("own-propagator", fault=fault))
    assert {finding["kind"] for finding in found} == kinds
    assert all(sum(map(len, finding["domains"].values())) <= 5 for finding in found)


class Total(cp.Propagator):
    """Filters bounds, and claims more."""

    strength = "domain"

    def __init__(self, xs, total):
        self.parts = {"terms": xs, "total": total}

    def holds(self, value):
        return sum(map(value, self.parts["terms"])) == self.parts["total"]

    def subscribe(self):
        for x in self.parts["terms"]:
            x.when_bounds_change(self)

    def propagate(self):
        xs, total = self.parts.values()
        for x in xs:
            x.remove_above(total - sum(y.min for y in xs if y is not x))
            x.remove_below(total - sum(y.max for y in xs if y is not x))


@pytest.mark.parametrize(("strength", "kinds"), [("domain", ["weak"]), ("bounds", [])])
def test_a_claim_is_held_to_on_wide_domains(strength, kinds):
    m = cp.Model()
    total = Total(m.int_vars("x", 3, range(10**6)), 7)
    total.strength = strength
    m.add(total)
    assert [finding["kind"] for finding in cp.check(m)] == kinds
    assert cp.solve(m, all_solutions=True).stats.solutions == 36


def test_the_case_opens_at_the_guilty_event(cpviz):
    status, out, _ = cpviz("check own-propagator --trace case.cpviz")
    trace = cp.open_trace("case.cpviz")
    (event,) = trace.bookmarks
    assert (status, "(x.remove_above(y.max - gap - 1))" in out) == (0, True)
    assert [] in trace.domains(event).values()
    assert [] not in trace.domains(event - 1).values()


def test_an_exception_names_the_line_and_keeps_the_trace(cpviz):
    status, _, error = cpviz("solve own-propagator -D fault=crash --trace t.cpviz")
    assert (status, "(x.remove_above(y.max - gap / 1)): TypeError" in error) == (1, True)
    trace = cp.open_trace("t.cpviz")
    assert trace.domains(trace.event_count - 1)["bake"] == [2, 3, 4, 5]
    assert any("says: the first starts at 0" in trace.caption(e) for e in range(trace.event_count))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"holds": cp.Propagator.holds}, "needs a method holds"),
        ({"strength": "arc"}, "The strength of"),
        ({"scope": []}, "needs self.scope"),
    ],
)
def test_mistakes_are_loud(change, message):
    with pytest.raises(cp.ModelError, match=message):
        cp.Model().add(type("Mine", (Total,), change)([], 0))
