"""The switches that hold for the whole window, and what is remembered from one day to the next."""

import json
from dataclasses import asdict, dataclass, field, fields

_MOST_RECENT = 8


@dataclass
class Preferences:
    """The user's settings. `shell/settings_file.py` reads and writes them."""

    theme: str = "system"
    labels: bool = True
    future: bool = True
    helpers: bool = False
    has_seen_tour: bool = False
    speed: int = 35
    recent: list[str] = field(default_factory=list)
    # The user's own layouts, by the kind of run. `Arrangement` reads and writes them.
    layouts: dict[str, object] = field(default_factory=dict)
    geometry: str = ""

    @staticmethod
    def from_json(text: str) -> "Preferences":
        """Whatever is missing or unreadable takes its default."""
        preferences = Preferences()
        try:
            saved = dict(json.loads(text))
        except (ValueError, TypeError):
            saved = {}
        for part in fields(Preferences):
            if isinstance(saved.get(part.name), type(getattr(preferences, part.name))):
                setattr(preferences, part.name, saved[part.name])
        return preferences

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    def remember_file(self, path: str) -> None:
        self.recent = [path, *(other for other in self.recent if other != path)][:_MOST_RECENT]
