"""Rules on the source that import-linter cannot state."""

import ast
import re
from collections import defaultdict
from functools import cache

import networkx as nx
import pytest

from tests.support import ROOT

FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "cpviz").rglob("*.py"))
}


@cache
def syntax(module):
    return list(ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))))


def test_only_the_kernel_imports_itself_in_a_circle():
    imports = nx.DiGraph()
    for module in FILES:
        for node in syntax(module):
            if isinstance(node, ast.ImportFrom) and node.module in FILES:
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                imports.add_edges_from((module, m if m in FILES else node.module) for m in inner)
    circles = [part for part in nx.strongly_connected_components(imports) if len(part) > 1]
    kernel = re.compile(r"cpviz\.engine\.(solver|variable|propagator|domains\.\w+)")
    assert [module for part in circles for module in part if not kernel.fullmatch(module)] == []


def test_no_two_classes_have_one_name():
    homes = defaultdict(set)
    for module in FILES:
        for node in syntax(module):
            if isinstance(node, ast.ClassDef):
                homes[node.name].add(module)
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_no_text_or_list_is_multiplied_by_a_truth_value():
    def is_truth(node):
        is_bool = isinstance(node, ast.Call) and ast.unparse(node.func) in ("bool", "any", "all")
        is_named_so = re.search(r"(^|\.)_?(is|has)_\w+$", ast.unparse(node))
        is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
        return isinstance(node, ast.Compare | ast.BoolOp) or is_bool or is_named_so or is_negation

    def is_sequence(node):
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        return is_text or isinstance(node, ast.JoinedStr | ast.List | ast.Tuple)

    products = [
        f"{module}, line {node.lineno}"
        for module in FILES
        for node in syntax(module)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        if is_sequence(node.left) and is_truth(node.right)
    ]
    assert products == []


@pytest.mark.parametrize(
    ("pattern", "owners"),
    [
        # The raw columns of events.
        (r"\.payload\b|events\.between\(|\b(event|chunk|landmarks)\.[abc]\b", ("cpviz.trace",)),
        # Which kind of run it is.
        (
            r"\bFamily\.|method\.family\b",
            ("cpviz.trace", "cpviz.engine", "cpviz.formats.profiler", "cpviz.replay.presenters"),
        ),
        (r"""(method\.name|\["search"\]|get\("search"\)) (==|!=|in|not in) ["(]""", ()),
    ],
)
def test_only_its_owner_looks_at_it(pattern, owners):
    others = (module for module in FILES if not module.startswith(owners))
    assert [m for m in others if re.search(pattern, FILES[m].read_text(encoding="utf-8"))] == []
