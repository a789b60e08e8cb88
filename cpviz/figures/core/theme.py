"""Colours by role. The hues stay apart for colour-blind readers, and shapes say the same."""

from collections.abc import Mapping
from enum import StrEnum, auto


class Role(StrEnum):
    """What a colour is for. Figures name only roles, and a `Theme` gives each its colour."""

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
    # Behind what the pointer is on.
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

# Light, dark, and for print. In print, roles that meet in a figure differ in their grey.
_COLOURS = {
    Role.PAPER: ("#ffffff", "#1b1e24", "#ffffff"),
    Role.SHADE: ("#f3f5f8", "#252932", "#f7f7f7"),
    Role.RULE: ("#dce1e8", "#383e4a", "#d4d4d4"),
    Role.EDGE: ("#a3adba", "#69727f", "#8c8c8c"),
    Role.MUTED: ("#5f6b7a", "#a0a9b7", "#4a4a4a"),
    Role.INK: ("#1b2330", "#e9edf3", "#000000"),
    Role.ON_STRONG: ("#ffffff", "#10141a", "#ffffff"),
    Role.CHOICE: ("#2468cf", "#6aa7ff", "#6e6e6e"),
    Role.CHOICE_SOFT: ("#dce9fc", "#263b5c", "#dadada"),
    Role.FAILURE: ("#d13a26", "#ff7662", "#000000"),
    Role.FAILURE_SOFT: ("#fde4df", "#502a28", "#e2e2e2"),
    Role.SOLUTION: ("#008a61", "#3ccf9c", "#333333"),
    Role.SOLUTION_SOFT: ("#d8f3e8", "#1c4339", "#ececec"),
    Role.BOUND: ("#8246c4", "#c199f7", "#404040"),
    Role.CHANGED: ("#d98200", "#ffb83d", "#262626"),
    Role.CHANGED_SOFT: ("#fff0cf", "#4a3a1b", "#f2f2f2"),
    Role.LIT: ("#e4e9f1", "#333a47", "#e8e8e8"),
    Role.ON_SERIES: ("#14191f", "#14191f", "#000000"),
    Role.BLUE: ("#79b2f2", "#6ea6e6", "#a6a6a6"),
    Role.ORANGE: ("#f5b067", "#e8a45c", "#858585"),
    Role.GREEN: ("#72cfa3", "#66c297", "#bababa"),
    Role.PINK: ("#eba3c9", "#de97bd", "#949494"),
    Role.YELLOW: ("#ecdc6e", "#dccc62", "#c2c2c2"),
    Role.VIOLET: ("#b5a4ee", "#a999e3", "#7d7d7d"),
    Role.TEAL: ("#7fd6e0", "#72c8d2", "#b0b0b0"),
    Role.BROWN: ("#c9ad91", "#bca185", "#9c9c9c"),
    Role.RED: ("#f2806f", "#e87766", "#707070"),
}
THEMES: dict[str, Theme] = {
    name: {role: colours[column] for role, colours in _COLOURS.items()}
    for column, name in enumerate(("light", "dark", "print"))
}


def series(number: int) -> Role:
    """A colour for the task, bin or run with this number. They repeat after eight."""
    return _SERIES[number % len(_SERIES)]
