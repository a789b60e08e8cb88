import pytest

import cpviz as cp
from cpviz.engine.options import Options
from cpviz.engine.settings import OPTIONS, resolve_options


def hinted(**options):
    m = cp.Model()
    m.hint(**options)
    return m


def test_given_options_come_before_the_hint_and_the_hint_before_the_method():
    options = resolve_options(
        hinted(var_order="dom", val_order="max", search="bt"), {"val_order": "min"}
    )
    assert (options.var_order, options.val_order, options.propagation) == ("dom", "min", "none")


def test_a_hint_that_the_method_cannot_use_is_dropped():
    assert resolve_options(hinted(branching="split"), {"search": "cbj"}).branching == "enumerate"
    assert resolve_options(hinted(search="fc"), {"propagation": "full"}).search == "dfs"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"search": "bj", "propagation": "full"}, "bj cannot go with --propagation full: it"),
        ({"search": "fc", "propagation": "none"}, "fc cannot go with --propagation none"),
        ({"discrepancy_limit": 2}, "that option is for lds"),
        ({"search": "bfs"}, "--search cannot be 'bfs'. It takes dfs, "),
        ({"node_limit": 0}, "whole number from 1 up"),
        ({"node_limit": 2.5}, "whole number"),
        ({"time_limit": float("nan")}, "a number above 0"),
        ({"all_solutions": "yes"}, "True or False"),
        ({"all_solution": True}, "Did you mean all_solutions"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_reason(options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.solve(cp.Model(), **options)


def test_a_misspelt_hint_is_the_models_mistake():
    with pytest.raises(cp.ModelError, match=r"hint.*Did you mean var_order"):
        cp.solve(hinted(varorder="dom"))


def test_each_field_of_the_options_is_declared_once():
    assert list(OPTIONS) == list(vars(Options()))


def test_help_gives_the_default_and_the_methods_that_have_another():
    assert OPTIONS["credit"].help.endswith(f"Default: {resolve_options(cp.Model(), {}).credit}.")
    assert OPTIONS["backtrack_limit"].help.endswith("Default: 25; 1 for credit.")
    assert resolve_options(cp.Model(), {"search": "credit"}).backtrack_limit == 1
