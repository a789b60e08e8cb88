"""`help()` explains every public name, and the examples that it shows are true."""

import doctest
import inspect
import re
import textwrap
from typing import NoReturn

import pytest

import cpviz as cp
from cpviz.api.traces import Node
from cpviz.trace.summary import Stats
from tests.support import ROOT

SCOPE = {"cp": cp, "Result": cp.Result, "Node": Node, "Stats": Stats}
SURFACE = (ROOT / "tests" / "compatibility" / "surface.txt").read_text(encoding="utf-8")
LISTED = re.findall(r"^(?:cp|Result|Node|Stats)\.[\w.]+$", SURFACE, re.MULTILINE)
NAMES = sorted({*SCOPE, *LISTED, *(f"cp.{name}" for name in cp.__all__)})
# Their examples are parts of a class, which no prompt can run. They have a test of their own.
OF_PROPAGATOR = [name for name in NAMES if name.startswith("cp.Propagator")]


def owner_and_member(name):
    """The member is None for an attribute, which can have no docstring of its own."""
    first, *rest = name.split(".")
    owner, member = None, SCOPE[first]
    for part in rest:
        owner, member = member, getattr(member, part, None)
    has_code = inspect.ismodule(member) or callable(member) or isinstance(member, property)
    return owner, member if has_code else None


def entries(thing, heading):
    """The names that have words of their own under a heading such as `Args:`."""
    section = re.search(rf"^{heading}:\n((?:    .*\n?)+)", inspect.getdoc(thing), re.MULTILINE)
    return re.findall(r"^    (\w+): \S", section[1], re.MULTILINE) if section else []


@pytest.mark.parametrize("name", NAMES)
def test_a_public_name_is_explained_with_all_its_arguments(name):
    owner, member = owner_and_member(name)
    if member is None:
        assert name.rpartition(".")[2] in entries(owner, "Attributes")
        return
    marker = "Example:" if name in OF_PROPAGATOR else ">>>"
    assert marker in (member.__doc__ or ""), "it needs a docstring with an example"
    if inspect.isfunction(member):
        signature = inspect.signature(member)
        assert entries(member, "Args") == [p for p in signature.parameters if p != "self"]
        if signature.return_annotation not in (None, "None", NoReturn):
            assert "Returns:" in member.__doc__
    elif inspect.isclass(member) and not issubclass(member, Exception):
        explained = entries(member, "Args") + entries(member, "Attributes")
        assert set(inspect.signature(member).parameters) <= set(explained)


@pytest.mark.parametrize(
    "name", [name for name in NAMES if owner_and_member(name)[1] and name not in OF_PROPAGATOR]
)
def test_the_example_of_a_public_name_gives_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    owner, member = owner_and_member(name)
    # The examples of these classes' members go on from that of the class.
    things = [owner, member] if owner in (cp.Trace, cp.Result) else [member]
    text = "\n\n".join(map(inspect.getdoc, things))
    test = doctest.DocTestParser().get_doctest(text, {"cp": cp}, name, None, 0)
    failures = doctest.DocTestRunner(verbose=False).run(test, clear_globs=False).failed
    if "trace" in test.globs:
        test.globs["trace"].close()
    assert not failures


def example_in(thing):
    return textwrap.dedent(inspect.getdoc(thing).partition("Example:\n")[2])


@pytest.mark.parametrize("name", [name for name in OF_PROPAGATOR if owner_and_member(name)[1]])
def test_each_example_of_a_propagator_fits_into_the_class_and_keeps_it_right(name):
    scope = {"cp": cp}
    definition, _, use = example_in(cp.Propagator).partition("m = cp.Model()")
    exec(definition, scope)
    if name != "cp.Propagator":
        part = example_in(owner_and_member(name)[1])
        if not part.startswith("def "):
            body = textwrap.indent(f"Whole.propagate(self)\n{part}", "    ")
            part = f"def propagate(self):\n{body}"
        scope["Whole"] = scope["Before"]
        exec("class Before(Whole):\n" + textwrap.indent(part, "    "), scope)
    exec(f"m = cp.Model(){use}", scope)
    found = cp.solve(scope["m"], all_solutions=True).solutions
    pairs = [(x, y) for x in range(6) for y in range(6) if x + 2 <= y]
    assert sorted(tuple(solution.values()) for solution in found) == pairs
