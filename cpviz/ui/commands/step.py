"""The Step menu."""

from cpviz.replay.navigation.steps import UNITS
from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.compare.cursor import LockstepCursor
from cpviz.ui.controllers.player import Player
from cpviz.ui.state.cursor import Cursor


def _unit(number: int, name: str) -> Command[Player]:
    return Command(
        f"by-{name}",
        UNITS[name].title.capitalize(),
        str(number),
        Player,
        lambda player: player.choose_unit(name),
        applies=lambda player: player.offers_unit(name),
        is_on=lambda player: player.unit == name,
    )


def next_and_previous(unit: str, next_key: str, previous_key: str) -> list[Command[Cursor]]:
    """The two commands that take one step of a unit, whichever unit is chosen in the toolbar."""
    return [
        Command(f"next-{unit}", f"Next {unit}", next_key, Cursor, lambda c: c.step(unit, True)),
        Command(
            f"previous-{unit}",
            f"Previous {unit}",
            previous_key,
            Cursor,
            lambda c: c.step(unit, False),
        ),
    ]


STEP = Menu(
    "&Step",
    [
        Command(
            "forward",
            "Forward",
            "PgDown .",
            Player,
            lambda player: player.step(True),
            applies=Player.can_step,
            icon="forward",
        ),
        Command(
            "back",
            "Back",
            "PgUp ,",
            Player,
            lambda player: player.step(False),
            applies=Player.can_step,
            icon="back",
        ),
        Command(
            "play",
            "Play or pause",
            "Space",
            Player,
            Player.toggle,
            applies=Player.can_step,
            icon="play",
        ),
        Command(
            "faster",
            "Play faster",
            "",
            Player,
            lambda player: player.change_speed(10),
            applies=Player.can_step,
        ),
        Command(
            "slower",
            "Play slower",
            "",
            Player,
            lambda player: player.change_speed(-10),
            applies=Player.can_step,
        ),
        Command(
            "first",
            "To the start",
            "Home <",
            Player,
            Player.go_to_start,
            applies=Player.can_step,
            icon="first",
        ),
        Command(
            "last",
            "To the end",
            "End >",
            Player,
            Player.go_to_end,
            applies=Player.can_step,
            icon="last",
        ),
        Menu("Step by", [_unit(number, name) for number, name in enumerate(UNITS, 1)]),
        None,
        *next_and_previous("solution", "Shift+Right", "Shift+Left"),
        *next_and_previous("failure", "Shift+Down", "Shift+Up"),
        Command(
            "next-parting",
            "Next parting of two runs",
            "P",
            LockstepCursor,
            LockstepCursor.go_to_next_parting,
            applies=lambda cursor: cursor.next_parting is not None,
        ),
        None,
        Command("root", "Root", "R", Cursor, Cursor.go_to_root),
        Command("parent", "Parent", "Up", Cursor, Cursor.go_up),
        Command("child", "First child", "Down", Cursor, Cursor.go_down),
        Command("next-sibling", "Right sibling", "Right", Cursor, lambda c: c.go_sideways(True)),
        Command("previous-sibling", "Left sibling", "Left", Cursor, lambda c: c.go_sideways(False)),
    ],
)
