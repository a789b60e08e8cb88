"""Which of a command's keys this system has, and how to name them to its user."""

import re
import sys
from collections.abc import Mapping

from PySide6.QtGui import QAction, QKeySequence

IS_MAC = sys.platform == "darwin"

# On a Mac, Qt reads `Ctrl` as the Command key. With these, macOS minimises, hides and switches.
_TAKEN_BY_MACOS = {"Ctrl+M", "Ctrl+H", "Ctrl+Alt+H", "Ctrl+Space", "Ctrl+Tab", "Ctrl+`"}
# A Mac laptop has these only together with Fn. They work there, but are not the ones to name.
_BEHIND_FN = re.compile(r"(.+\+)?(PgUp|PgDown|Home|End|Ins|Del|F\d+)")
_IN_WORDS = {"PgDown": "Page Down", "PgUp": "Page Up"}


def keys_on(is_mac: bool, keys: str) -> list[str]:
    """Those of a command's `keys` that work on that system. The first is the one to name."""
    if not is_mac:
        return keys.split()
    free = [key for key in keys.split() if key not in _TAKEN_BY_MACOS]
    return sorted(free, key=lambda key: bool(_BEHIND_FN.fullmatch(key)))


def shortcuts(keys: str) -> list[QKeySequence]:
    return [QKeySequence(key) for key in keys_on(IS_MAC, keys)]


def key_in_words(key: QKeySequence) -> str:
    """For a sentence or a tooltip, where a bare punctuation mark would not be seen as a key."""
    name = key.toString(QKeySequence.SequenceFormat.NativeText)
    if len(name) == 1 and name.isascii() and not name.isalnum():
        return f"“{name}”"
    return _IN_WORDS.get(name, name)


def with_keys(text: str, actions: Mapping[str, QAction]) -> str:
    """Puts the key of each command in the place of its `{name}`."""
    return re.sub(r"\{([\w-]+)\}", lambda found: key_in_words(actions[found[1]].shortcut()), text)
