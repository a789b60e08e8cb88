"""A strip that offers the work which an earlier window or a closed tab left unsaved."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFrame, QHBoxLayout, QMessageBox, QPushButton

from cpviz.ui.state.recovery import RecoveryCopy, take_abandoned
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.style import plain_label
from cpviz.words import listing


class RecoveryBar(QFrame):
    """Lists the recovery copies in `home` that have no owner. `recover` opens them in tabs."""

    def __init__(
        self, home: Path, recover: Callable[[list[RecoveryCopy]], None], banner: Banner
    ) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._home, self._open_copies, self._banner = home, recover, banner
        self._offered: list[RecoveryCopy] = []
        self.label = plain_label(wrap=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 6, 10, 6)
        row.addWidget(self.label, 1)
        self.buttons = {}
        for title, act in (
            ("Recover", self._recover),
            ("Discard…", self._discard),
            ("Later", self.postpone),
        ):
            button = self.buttons[title] = QPushButton(title, self)
            button.clicked.connect(act)
            row.addWidget(button)
        self.hide()

    def offer(self) -> bool:
        """Says whether there is anything to offer."""
        self._offered += take_abandoned(self._home)
        descriptions = [copy.work.description for copy in self._offered if copy.work]
        self.label.setText(f"You left unsaved work: {listing(descriptions)}.")
        self.setVisible(bool(descriptions))
        return bool(descriptions)

    def look_again(self) -> None:
        if not self.offer():
            self._banner.mention("No unsaved work was left behind.")

    def postpone(self) -> None:
        for copy in self._offered:
            copy.leave()
        self._offered = []
        self.hide()

    def _discard(self) -> None:
        buttons = QMessageBox.StandardButton
        question = "Delete this unsaved work for good?"
        choice = QMessageBox.question(self, "Not saved", question, buttons.Discard | buttons.Cancel)
        if choice == buttons.Discard:
            while self._offered:
                self._offered.pop().remove()
            self.hide()

    def _recover(self) -> None:
        self._open_copies(self._offered)
        self.postpone()
