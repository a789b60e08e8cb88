"""Finds nodes by their label."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QLineEdit

from cpviz.replay.navigation.steps import among
from cpviz.replay.tree.labels import NodeLabels
from cpviz.ui.debug.tool import Tool
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState


class FindTool(Tool):
    """Moves the cursor from one matching node to the next."""

    title = "Find"

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.entry = QLineEdit(placeholderText="q[3] = 5, or any part of a label")
        self.entry.setAccessibleName("The label to find")
        self.entry.returnPressed.connect(partial(self.go, True))
        self.column.addWidget(self.entry)
        self.add_buttons(("Previous", partial(self.go, False)), ("Next", partial(self.go, True)))
        self.column.addStretch()

    def start(self) -> None:
        self.message.setText("Type a label, and press Enter.")

    def go(self, forwards: bool) -> None:
        """After the last match it wraps around to the first."""
        cursor = self.run_cursor
        nodes = NodeLabels.of(cursor.replay.names).find(self.entry.text())
        ends = cursor.trace.nodes.last_event[nodes]
        if not len(ends):
            self.message.setText("No node has such a label.")
            return
        following = among(ends, cursor.position, forwards)
        cursor.go_to(int(ends[0 if forwards else -1]) if following is None else following)
        self.message.setText(
            f"Node {np.count_nonzero(ends <= cursor.position):,} of {len(ends):,} that match."
        )
