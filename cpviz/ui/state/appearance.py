"""What every panel needs to know to draw itself."""

from dataclasses import dataclass

from cpviz.figures.core.theme import THEMES, Theme
from cpviz.ui.state.preferences import Preferences

_PRESENTATION_ZOOM = 1.35


@dataclass
class Appearance:
    """The theme and the modes in force. The window has one, which all its panels share."""

    preferences: Preferences
    theme_name: str = "light"
    is_presenting: bool = False
    is_quizzing: bool = False

    @property
    def theme(self) -> Theme:
        return THEMES[self.theme_name]

    @property
    def zoom(self) -> float:
        return _PRESENTATION_ZOOM if self.is_presenting else 1.0
