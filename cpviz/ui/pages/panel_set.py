"""The panels of one run. Each is made when it is first wanted."""

from collections.abc import Callable, Iterator, Mapping

from cpviz.figures.views import View
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor


class PanelSet(Mapping[str, Panel]):
    """A panel for each of `views`, by its name. `made` has those that exist so far."""

    def __init__(
        self,
        views: Mapping[str, View],
        cursor: Cursor,
        appearance: Appearance,
        adopt: Callable[[Panel], None],
    ) -> None:
        """`adopt` is called with each new panel, to give it a parent and to connect it."""
        self.views, self._cursor, self._appearance, self._adopt = views, cursor, appearance, adopt
        self.made: dict[str, Panel] = {}

    def __getitem__(self, name: str) -> Panel:
        if name not in self.made:
            view = self.views[name]
            self.made[name] = PANELS.get(name, Panel)(view, self._cursor, self._appearance)
            self._adopt(self.made[name])
        return self.made[name]

    def __contains__(self, name: object) -> bool:
        return name in self.views

    def __iter__(self) -> Iterator[str]:
        return iter(self.views)

    def __len__(self) -> int:
        return len(self.views)
