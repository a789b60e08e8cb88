"""Colours by role. The hues stay apart for colour-blind readers, and shapes say the same."""

from collections.abc import Mapping
from enum import StrEnum, auto


class Role(StrEnum):
    PAPER = auto()
    SHADE = auto()
    RULE = auto()
    EDGE = auto()
    MUTED = auto()
    INK = auto()
    # Text on one of the strong colours below.
    ON_STRONG = auto()
    CHOICE = auto()
    CHOICE_SOFT = auto()
    FAILURE = auto()
    FAILURE_SOFT = auto()
    SOLUTION = auto()
    SOLUTION_SOFT = auto()
    BOUND = auto()
    CHANGED = auto()
    CHANGED_SOFT = auto()
    LIT = auto()
    # For tasks, regions and the like. All are light, in both themes, and take `ON_SERIES` text.
    ON_SERIES = auto()
    BLUE = auto()
    ORANGE = auto()
    GREEN = auto()
    PINK = auto()
    YELLOW = auto()
    VIOLET = auto()
    TEAL = auto()
    BROWN = auto()
    RED = auto()


Theme = Mapping[Role, str]

# No red: on a chart, that means a failure.
_SERIES = (
    *(Role.BLUE, Role.ORANGE, Role.GREEN, Role.PINK),
    *(Role.YELLOW, Role.VIOLET, Role.TEAL, Role.BROWN),
)

_COLOURS = {
    Role.PAPER: ("#ffffff", "#1b1e24"),
    Role.SHADE: ("#f3f5f8", "#252932"),
    Role.RULE: ("#dce1e8", "#383e4a"),
    Role.EDGE: ("#a3adba", "#69727f"),
    Role.MUTED: ("#5f6b7a", "#a0a9b7"),
    Role.INK: ("#1b2330", "#e9edf3"),
    Role.ON_STRONG: ("#ffffff", "#10141a"),
    Role.CHOICE: ("#2468cf", "#6aa7ff"),
    Role.CHOICE_SOFT: ("#dce9fc", "#263b5c"),
    Role.FAILURE: ("#d13a26", "#ff7662"),
    Role.FAILURE_SOFT: ("#fde4df", "#502a28"),
    Role.SOLUTION: ("#008a61", "#3ccf9c"),
    Role.SOLUTION_SOFT: ("#d8f3e8", "#1c4339"),
    Role.BOUND: ("#8246c4", "#c199f7"),
    Role.CHANGED: ("#d98200", "#ffb83d"),
    Role.CHANGED_SOFT: ("#fff0cf", "#4a3a1b"),
    Role.LIT: ("#e4e9f1", "#333a47"),
    Role.ON_SERIES: ("#14191f", "#14191f"),
    Role.BLUE: ("#79b2f2", "#6ea6e6"),
    Role.ORANGE: ("#f5b067", "#e8a45c"),
    Role.GREEN: ("#72cfa3", "#66c297"),
    Role.PINK: ("#eba3c9", "#de97bd"),
    Role.YELLOW: ("#ecdc6e", "#dccc62"),
    Role.VIOLET: ("#b5a4ee", "#a999e3"),
    Role.TEAL: ("#7fd6e0", "#72c8d2"),
    Role.BROWN: ("#c9ad91", "#bca185"),
    Role.RED: ("#f2806f", "#e87766"),
}

THEMES: dict[str, Theme] = {
    name: {role: pair[side] for role, pair in _COLOURS.items()}
    for side, name in enumerate(("light", "dark"))
}


def series(number: int) -> Role:
    return _SERIES[number % len(_SERIES)]
