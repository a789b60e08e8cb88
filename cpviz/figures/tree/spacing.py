"""How far apart a tree's nodes must be for their labels to have room."""

from functools import lru_cache
from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.tree.labels import PADDING, WORD_GAP, whole_forms
from cpviz.figures.tree.viewport import WIDEST_FITTED_COLUMN
from cpviz.replay.names import Names
from cpviz.trace import codes

_SAMPLE = 300
_LEAST_COLUMN, _WIDEST_COLUMN = 11.0, 90.0
# A level with one line of labels, and with two.
LOW_LEVEL, _HIGH_LEVEL = 30.0, 49.0
_LEAST_MARGIN, _WIDEST_MARGIN = 26.0, 110.0


class Spacing(NamedTuple):
    """In pixels: from column to column, from level to level, and left of the first column."""

    column: float
    level: float
    margin: float
    # With columns as wide as this, one line of labels is enough, and levels can be low.
    wide_column: float
    # With columns as wide as this, each label has room for its variable too.
    whole_column: float

    def suits(self, column: float, level: float) -> bool:
        is_high = column >= self.column and level >= self.level
        return is_high or (column >= self.wide_column and level >= LOW_LEVEL)


def spacing_of(names: Names) -> Spacing:
    """Judged by the first nodes of the tree."""
    return _spacing(names, min(len(names.nodes), _SAMPLE))


@lru_cache(8)
def _spacing(names: Names, count: int) -> Spacing:
    nodes = names.nodes
    below_a_root = [node for node in range(count) if not names.is_root(node)]
    edges = [names.edge(node) for node in below_a_root if nodes.relation[node] != codes.OTHERS]
    by_level = {(int(nodes.depth[node]), int(nodes.variable[node])) for node in below_a_root}
    has_headings = len(by_level) == len({depth for depth, _ in by_level}) and all(
        edge.signed.startswith("=") for edge in edges
    )
    variable = max((_width(edge.variable) for edge in edges), default=0)
    whole = max((_width(whole_forms(edge)[-1]) + WORD_GAP for edge in edges), default=0)
    if has_headings:
        column = max((_width(edge.short) for edge in edges), default=0)
        wide, level, margin = column, LOW_LEVEL, variable + 8 + column / 2
    else:
        # Two siblings share the room for their variable.
        column = max((_width(edge.signed) for edge in edges), default=0)
        column = max(column, variable / 2)
        wide, level, margin = whole, _HIGH_LEVEL, max(column, variable) / 2 + 2
    return Spacing(
        min(max(column + 0.5, _LEAST_COLUMN), _WIDEST_COLUMN),
        level,
        min(max(margin, _LEAST_MARGIN), _WIDEST_MARGIN),
        min(max(wide + 0.5, _LEAST_COLUMN), WIDEST_FITTED_COLUMN),
        min(max(whole + 0.5, _LEAST_COLUMN), WIDEST_FITTED_COLUMN),
    )


def _width(words: str) -> float:
    return text.width(words, text.SMALLEST, bold=True) + PADDING
