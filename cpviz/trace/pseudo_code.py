"""The lines of pseudo-code that a trace carries, and those that optimising adds to a search."""

import re
from typing import NamedTuple


class CodeLine(NamedTuple):
    text: str
    # The kinds of step at which it is lit.
    steps: list[str]


def with_incumbent(lines: list[CodeLine], in_one_tree: bool) -> list[CodeLine]:
    """A tree search's lines, as they are when it optimises.

    In one tree, each node is held to the latest bound. Otherwise a solution ends the tree, and the
    lines of the `--optimize` mode impose the bound for the next one.
    """
    if any("incumbent" in line.steps for line in lines):
        return lines
    keep = "keep as incumbent" if in_one_tree else "keep as incumbent; stop"
    changed = []
    for text, steps in lines:
        if "solution" in steps:
            # What follows `report` in a backjumping search is left out if the tree ends here.
            report = r"report( a solution)?" if in_one_tree else r"report.*"
            changed.append(CodeLine(re.sub(report, keep, text), [*steps, "incumbent"]))
        else:
            changed.append(CodeLine(text, steps))
        if "decide" in steps and in_one_tree:
            indent = text[: len(text) - len(text.lstrip())]
            changed.append(CodeLine(f"{indent}impose the bound: beat the incumbent", ["bound"]))
    return changed
