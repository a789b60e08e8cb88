"""The registry of methods. Commands, menus, forms and the manual are made from it."""

from cpviz.engine.methods.exact import CONSISTENCIES, RELAXATIONS
from cpviz.engine.methods.local import LOCAL_SEARCHES
from cpviz.engine.methods.method import PROPAGATIONS, Method
from cpviz.engine.methods.tree_searches import TREE_SEARCHES

METHODS = {
    method.name: method
    for method in (*TREE_SEARCHES, *CONSISTENCIES, *RELAXATIONS, *LOCAL_SEARCHES)
}


def method_groups() -> dict[str, list[Method]]:
    found: dict[str, list[Method]] = {}
    for method in METHODS.values():
        found.setdefault(method.group, []).append(method)
    return found


__all__ = ["METHODS", "PROPAGATIONS", "Method", "method_groups"]
