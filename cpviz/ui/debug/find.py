"""Finds nodes by their label."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QLineEdit

from cpviz.replay.navigation.steps import among
from cpviz.replay.tree.labels import NodeLabels
from cpviz.ui.debug.tool import Tool

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage


class FindTool(Tool):
    title = "Find"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self.entry = QLineEdit(placeholderText="q[3] = 5, or any part of a label")
        self.entry.setAccessibleName("The label to find")
        self.entry.returnPressed.connect(partial(self.go, True))
        self.column.addWidget(self.entry)
        self.add_buttons(("Previous", partial(self.go, False)), ("Next", partial(self.go, True)))
        self.column.addStretch()

    def start(self) -> None:
        self.message.setText("Type a label, and press Enter.")

    def go(self, forwards: bool) -> None:
        """From the last one it goes round to the first."""
        run = self.run
        ends = run.trace.nodes.last_event[NodeLabels.of(run.replay.names).find(self.entry.text())]
        if not len(ends):
            self.message.setText("No node has such a label.")
            return
        following = among(ends, run.position, forwards)
        run.go_to(int(ends[0 if forwards else -1]) if following is None else following)
        self.message.setText(
            f"Node {np.count_nonzero(ends <= run.position):,} of {len(ends):,} that match."
        )
