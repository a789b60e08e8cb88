"""Which kinds of consistency hold at the cursor, with a witness for each that does not."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cpviz.diagnose.consistency.properties import sentence
from cpviz.model.serial import Json
from cpviz.ui.debug.tool import Tool, sentence_list

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage


class PropertiesTool(Tool):
    title = "Consistency"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self.list = sentence_list("The kinds of consistency")
        self.column.addWidget(self.list, 1)
        self.add_buttons(("Ask again at this step", self.start))

    def start(self) -> None:
        self.list.clear()
        position = self.run.position
        self.ask(
            partial(self.page.document.inquiry.properties, position), partial(self._show, position)
        )

    def _show(self, position: int, properties: list[Json]) -> None:
        self.message.setText(f"For the domains at step {position + 1:,}:")
        self.list.addItems(list(map(sentence, properties)))
