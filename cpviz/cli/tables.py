"""Columns of text for a terminal."""

from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]], words: int) -> list[str]:
    """The first `words` columns are flush left, and the rest are numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = (
        ((cell.ljust if i < words else cell.rjust)(widths[i]) for i, cell in enumerate(row))
        for row in rows
    )
    return ["  ".join(row).rstrip() for row in cells]


def packed(items: list[str], width: int) -> list[str]:
    """As many to a line as fit, and none of them broken."""
    lines = items[:1]
    for item in items[1:]:
        if len(lines[-1]) + len(item) < width:
            lines[-1] += f"; {item}"
        else:
            lines.append(item)
    return lines
