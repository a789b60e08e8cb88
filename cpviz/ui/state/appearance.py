"""What every panel needs to know to draw itself."""

from dataclasses import dataclass

from cpviz.figures.core.room import Size
from cpviz.figures.core.theme import THEMES, Theme
from cpviz.ui.state.preferences import Preferences

# It takes the smallest text of a figure to 16 px, on a screen of this size.
_PRESENTATION_ZOOM, _USUAL_SCREEN = 1.35, Size(1366, 768)


@dataclass
class Appearance:
    """The theme and the modes in force. The window has one, which all its panels share."""

    preferences: Preferences
    theme_name: str = "light"
    is_presenting: bool = False
    is_quizzing: bool = False
    window_size: Size = _USUAL_SCREEN

    @property
    def theme(self) -> Theme:
        return THEMES[self.theme_name]

    @property
    def zoom(self) -> float:
        """A larger screen shows the same presentation, larger."""
        if not self.is_presenting:
            return 1.0
        ratios = (own / usual for own, usual in zip(self.window_size, _USUAL_SCREEN, strict=True))
        return _PRESENTATION_ZOOM * max(1.0, min(ratios))

    @property
    def hides_the_future(self) -> bool:
        """What comes next would give away the answer to a class, as it would in a quiz."""
        return self.is_quizzing or self.is_presenting
