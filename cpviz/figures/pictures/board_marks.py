"""The marks on a chessboard, and their entries in its legend."""

from cpviz.figures.common.picture_legend import written
from cpviz.figures.common.values import CULPRIT, ValueStatus
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role

CROWN = (
    *((-0.72, 0.78), (-0.62, 0.34), (-0.98, -0.52), (-0.42, -0.06), (-0.36, -0.8), (0.0, -0.14)),
    *((0.36, -0.8), (0.42, -0.06), (0.98, -0.52), (0.62, 0.34), (0.72, 0.78)),
)
ATTACK = Style(stroke=Role.FAILURE, line=2, opacity=0.6)
MOVED = Style(stroke=Role.CHANGED, line=2)
RESTORED = Style(Role.TEAL, opacity=0.6)
# The fill of the square, and its cross.
REMOVED = {
    ValueStatus.STEP: (Style(Role.ORANGE), Style(stroke=Role.ON_SERIES, line=2)),
    ValueStatus.NODE: (Style(Role.CHANGED_SOFT), Style(stroke=Role.CHANGED, line=2)),
    ValueStatus.EARLIER: (None, Style(stroke=Role.EDGE, line=1.5)),
}


def cross(box: Box) -> list[tuple[float, ...]]:
    return [(box.x, box.y, box.right, box.bottom), (box.x, box.bottom, box.right, box.y)]


def _crown_key(name: str, style: Style) -> Key:
    return Key(name, lambda figure, x, y: figure.marks(CROWN, x, y, 7, style))


def _square_key(name: str, fill: Style | None, ink: Style) -> Key:
    def sample(figure: Figure, x: float, y: float) -> None:
        if fill:
            figure.rect(Box.around(x, y, 7), fill, 2)
        figure.strokes(cross(Box.around(x, y, 3)), ink)

    return Key(name, sample)


def _ring_key(name: str, style: Style) -> Key:
    return Key(name, lambda figure, x, y: figure.marks(CIRCLE, x, y, 6, style))


REMOVED_KEYS = {
    status: _square_key(name, *REMOVED[status])
    for status, name in (
        (ValueStatus.EARLIER, "removed earlier"),
        (ValueStatus.NODE, "removed at this node"),
        (ValueStatus.STEP, "removed now"),
    )
}
PLACED_KEY = _crown_key("just placed", Style(Role.CHOICE))
FORCED_KEY = _crown_key("only square left", Style(stroke=Role.INK, line=1.2))
RESTORED_KEY = swatch("restored", RESTORED)
TRIED_KEY = _square_key("tried", None, Style(stroke=Role.MUTED, line=1.5))
TRIED_NOW_KEY = _square_key("tried in this turn", None, Style(stroke=Role.FAILURE, line=1.5))
FAILED_KEY = swatch("failed at once", Style(Role.FAILURE_SOFT))
NOTE_KEY = written("tried: its attacker", "[i]")
HOLDS_KEY = _ring_key("check holds", Style(stroke=Role.SOLUTION, line=2))
FAILS_KEY = _ring_key("check fails", Style(stroke=Role.FAILURE, line=2))
ATTACK_KEY = stroke("attack", ATTACK)
MOVE_KEY = Key("move", lambda figure, x, y: figure.arrow([(x - 8, y), (x + 9, y)], MOVED, 8))
STUCK_KEY = swatch("dead end", Style(stroke=Role.FAILURE, line=2))
RULED_OUT_KEY = swatch("the latest culprit attacks it", CULPRIT._replace(line=2))
CULPRIT_KEY = _ring_key("culprit", CULPRIT._replace(line=2))
# Short of room, the first ones are left out.
KEYS = [
    *(PLACED_KEY, FORCED_KEY, TRIED_KEY, TRIED_NOW_KEY, FAILED_KEY, *REMOVED_KEYS.values()),
    *(RESTORED_KEY, STUCK_KEY, RULED_OUT_KEY, NOTE_KEY, HOLDS_KEY, FAILS_KEY, ATTACK_KEY),
    *(MOVE_KEY, CULPRIT_KEY),
]
