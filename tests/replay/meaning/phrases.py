"""The fixed words from which captions are put together, read from their source."""

import ast
import re

from tests.support import ROOT

_FOLDER = ROOT / "cpviz" / "replay" / "meaning"


def _not_for_users(tree):
    """Docstrings, the names of types, and the messages of assertions."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr | ast.Assert):
            yield from ast.walk(node)
        for annotation in (getattr(node, "annotation", None), getattr(node, "returns", None)):
            if annotation:
                yield from ast.walk(annotation)


def phrases():
    """Each string, or piece of a formatted one, that holds two words or more."""
    for path in sorted(_FOLDER.rglob("*.py")):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        left_out = set(_not_for_users(tree))
        for node in ast.walk(tree):
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and node not in left_out and re.search(r"[a-z]+ +[a-z]", node.value, re.I):
                yield node.value
