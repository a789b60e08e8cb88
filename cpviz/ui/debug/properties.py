"""Which kinds of consistency hold at the cursor, with a witness for each that does not."""

from functools import partial

from cpviz.diagnose.consistency.properties import sentence
from cpviz.model.serial import Json
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState


class PropertiesTool(Tool):
    """Lists the kinds of consistency, for the step at which it was last asked."""

    title = "Consistency"

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.list = sentence_list("The kinds of consistency")
        self.column.addWidget(self.list, 1)
        self.add_buttons(("Ask again at this step", self.start))

    def start(self) -> None:
        self.list.clear()
        position = self.run_cursor.position
        self.ask(partial(self.document.inquiry.properties, position), partial(self._show, position))

    def _show(self, position: int, properties: list[Json]) -> None:
        self.message.setText(f"For the domains at event {position:,}:")
        self.list.addItems(list(map(sentence, properties)))
