"""The graph's styles, and the legend that explains them."""

from cpviz.figures.core import text
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.figures.disjunctive.marks import GraphMarks
from cpviz.figures.disjunctive.placement import NodeDetail

JOB_ARC = Style(stroke=Role.INK)
END_ARC = Style(stroke=Role.EDGE)
ORDERED = Style(stroke=Role.MUTED)
# On a machine that is neither in play nor under the pointer.
ORDERED_ELSEWHERE = Style(stroke=Role.EDGE)
OPEN = Style(stroke=Role.EDGE, dashed=True)
NEXT = Style(stroke=Role.CHOICE, line=1.6, dashed=True)
CLASH = Style(stroke=Role.FAILURE, line=2, dashed=True)
DECISION = Style(stroke=Role.CHOICE, line=3.2)
INFERRED = Style(stroke=Role.CHANGED, line=2)
LONGEST = Style(stroke=Role.BOUND, line=8, opacity=0.25)
FAILING = Style(stroke=Role.FAILURE, line=8, opacity=0.3)

PLAIN = Style(Role.PAPER, Role.EDGE)
IN_PLAY = Style(Role.CHOICE_SOFT, Role.CHOICE)
DECIDED_START = Style(Role.PAPER, Role.CHOICE, 3)
BLAMED = Style(Role.FAILURE_SOFT, Role.FAILURE, 2)
GROWN = Style(Role.CHANGED, opacity=0.35)


def band_style(marks: GraphMarks) -> Style:
    return FAILING if marks.cycle or (marks.reason and marks.overruns) else LONGEST


def graph_keys(
    marks: GraphMarks, detail: NodeDetail, used: set[Style], machine: str, shows_all_inferred: bool
) -> list[Key]:
    """The plainest first. `used` has the styles that were drawn."""
    is_nameable = text.width(machine, text.SMALLEST) <= 130
    band = band_style(marks)
    entries = [
        (stroke, "job", JOB_ARC),
        (stroke, "ordered", ORDERED),
        (stroke, "open", OPEN),
        (stroke, "next", NEXT),
        (swatch, f"on {machine}" if is_nameable else "on one machine", IN_PLAY),
        (swatch, "undecided", PLAIN._replace(dashed=True)),
        (stroke, "decision", DECISION),
        (swatch, "decision", DECIDED_START),
        (stroke, "inferred now" if shows_all_inferred else "inferred now (some)", INFERRED),
        (stroke, "neither order fits", CLASH),
        (swatch, "in the failure", BLAMED),
        (stroke, "cycle" if marks.cycle else "longest path", band),
        (swatch, "changed", GROWN),
    ]
    keys = [sample(name, style) for sample, name, style in entries if style in used]
    if not marks.cycle:
        has_numbers = detail >= NodeDetail.STACKED
        words = "head+duration+tail" if has_numbers else "point at one for its head and tail"
        keys.append(swatch(words, PLAIN))
    return keys
