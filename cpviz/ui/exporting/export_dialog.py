"""The dialog for everything that can be exported from a run."""

from collections.abc import Callable, Collection
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QGridLayout, QLineEdit, QWidget

from cpviz.errors import CpvizError
from cpviz.export import formats
from cpviz.export.data.records import DATA
from cpviz.export.formats import FORMATS, Format, Setting
from cpviz.export.request import ExportRequest
from cpviz.export.slides import beamer, drawn, player
from cpviz.export.slides.deck import Deck
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import THEMES
from cpviz.figures.layout.panes import in_front
from cpviz.figures.slide import MAX_VIEWS
from cpviz.figures.views import views_of
from cpviz.replay.navigation.numbering import numbering_of
from cpviz.replay.navigation.steps import UNITS, unit_title
from cpviz.system.scratch import scratch_folder
from cpviz.ui.exporting import clipboard
from cpviz.ui.exporting.preview import PreviewDialog
from cpviz.ui.exporting.step_box import StepBox
from cpviz.ui.widgets.pickers import grouped_box

# A preview of text is made from no more than this.
_PREVIEW_EVENTS, _PREVIEW_CHARACTERS = 3000, 8000
_SECONDS_TO_COUNT = 0.2


class ExportDialog(PreviewDialog):
    """Turns its form into an `ExportRequest`. `save` writes it, and says whether it did."""

    def __init__(
        self,
        parent: QWidget,
        start: ExportRequest,
        name: str,
        save: Callable[[ExportRequest, Format], bool],
        hand_out: Callable[[], bool],
    ) -> None:
        """`start` is what the window shows, and `name` the format to offer first.

        `hand_out` saves the run without its private notes.
        """
        super().__init__(parent, "Export")
        self._start, self._save, self._hand_out = start, save, hand_out
        trace = start.replay.trace
        self.format = grouped_box((k.family.title, k.title, n) for n, k in FORMATS.items())
        self.format.setCurrentIndex(self.format.findData(name))
        self.add_row("Format", self.format)
        self.views = {n: QCheckBox(v.title) for n, v in views_of(start.replay).items()}
        ticks = self._ticks()
        self.add_row("Figures", ticks)
        self.data = self.add_choice("List", ((name, name) for name in DATA))
        units = (
            (unit_title(trace, name), name) for name, unit in UNITS.items() if unit.applies(trace)
        )
        self.unit = self.add_choice("Step by", units)
        self.unit.setCurrentIndex(max(0, self.unit.findData(start.unit)))
        self.at = self._add_step("At", start.at)
        self.first = self._add_step("From", 0)
        self.last = self._add_step("To", len(trace.events) - 1)
        self.title = QLineEdit(placeholderText=start.heading)
        self.add_row("Title", self.title)
        self.subtree = QCheckBox("Only under this step's node")
        self.add_row("Subtree", self.subtree)
        self.future = QCheckBox("Show what is to come, faintly")
        self.add_row("Tree", self.future)
        self.ring = QCheckBox("Ring this step's node")
        self.add_row("Cursor", self.ring)
        self.theme = self.add_choice("Theme", ((name, name) for name in THEMES))
        self.no_private_notes = QCheckBox("Leave out, for a handout")
        self.add_row("Private notes", self.no_private_notes)
        self.copy_button = self.buttons.addButton("Copy", QDialogButtonBox.ButtonRole.ActionRole)
        self._fields: dict[Setting, list[QWidget]] = {
            "views": [ticks, self.future],
            "data": [self.data],
            "unit": [self.unit],
            "at": [self.at],
            "range": [self.first, self.last],
            "subtree": [self.subtree],
            "cursor": [self.ring],
            "title": [self.title],
            "theme": [self.theme],
        }
        self._has_picked_views = False
        # Waits for typing to pause.
        self._timer = QTimer(self, interval=120, singleShot=True)
        self.format.setFocus()
        self._count_steps()
        self._connect()
        self._refresh()

    @property
    def file_format(self) -> Format:
        return FORMATS[self.format.currentData()]

    @property
    def _would_hold_private_notes(self) -> bool:
        is_trace = self.file_format.family is formats.TRACE
        return is_trace and bool(self._start.replay.trace.private_notes)

    def request(self) -> ExportRequest:
        at, ticked = (
            self.at.position,
            tuple(n for n, tick in self.views.items() if tick.isChecked()),
        )
        return replace(
            self._start,
            views=ticked if self._has_picked_views else self._start.views,
            cursor=self.ring.isChecked(),
            title=self.title.text().strip(),
            view_options=replace(self._start.view_options, future=self.future.isChecked()),
            theme=self.theme.currentData(),
            at=at,
            subtree=max(0, self._start.replay.at(at).node) if self.subtree.isChecked() else None,
            unit=self.unit.currentData(),
            first=self.first.position,
            last=self.last.position,
            data=self.data.currentData(),
        )

    def _ticks(self) -> QWidget:
        ticks = QWidget()
        grid = QGridLayout(ticks)
        grid.setContentsMargins(0, 0, 0, 0)
        for place, tick in enumerate(self.views.values()):
            grid.addWidget(tick, place // 2, place % 2)
        return ticks

    def _add_step(self, title: str, event: int) -> StepBox:
        box = StepBox(event)
        self.add_row(title, box)
        return box

    def _count_steps(self) -> None:
        """By event in a run so long that counting its steps would hold the dialog up."""
        trace = self._start.replay.trace
        numbering = numbering_of(trace, self.unit.currentData())
        if not numbering.count_on(_SECONDS_TO_COUNT):
            numbering = numbering_of(trace, "event")
        for box in (self.at, self.first, self.last):
            box.count_in(numbering)

    def _connect(self) -> None:
        self._timer.timeout.connect(self._refresh)
        self.unit.currentIndexChanged.connect(self._count_steps)
        self.title.textChanged.connect(lambda: self._timer.start())
        for box in (self.format, self.data, self.unit, self.theme):
            box.currentIndexChanged.connect(self._refresh)
        for number in (self.at, self.first, self.last):
            number.valueChanged.connect(lambda: self._timer.start())
        for tick in self.views.values():
            tick.clicked.connect(self._pick_views)
        for switch in (self.subtree, self.future, self.ring, self.no_private_notes):
            switch.clicked.connect(self._refresh)
        self.copy_button.clicked.connect(self._copy)
        self.save_button.clicked.connect(self._export)

    def _pick_views(self) -> None:
        self._has_picked_views = True
        self._refresh()

    def _refresh(self) -> None:
        family = self.file_format.family
        for setting, fields in self._fields.items():
            for field in fields:
                self.form.setRowVisible(field, setting in family.settings)
        self.form.setRowVisible(self.no_private_notes, self._would_hold_private_notes)
        try:
            self._preview(self.request())
        except CpvizError as error:
            self.show_message(str(error))
        ticked = sum(tick.isChecked() for tick in self.views.values())
        for tick in self.views.values():
            tick.setEnabled(tick.isChecked() or ticked < MAX_VIEWS)
        self.copy_button.setEnabled(family is formats.FIGURE and self.save_button.isEnabled())

    def _preview(self, request: ExportRequest) -> None:
        family = self.file_format.family
        if "views" in family.settings and self._has_picked_views and not request.views:
            self.show_message("Tick a figure.")
        elif family is formats.FIGURE:
            self._tick(request.views or (in_front(request.layout) if request.layout else ()))
            self.show_pages(1, lambda page: request.figure(), request.colours)
        elif family is formats.SLIDES:
            self._preview_slides(request)
        elif family is formats.TRACE:
            words = request.replay.names.run
            if self._would_hold_private_notes:
                holds = "will not hold" if self.no_private_notes.isChecked() else "will hold"
                words += f"\nThe file {holds} your private notes."
            self.show_message(words, can_save=True)
        else:
            self.show_text(_beginning(request, self.file_format))

    def _preview_slides(self, request: ExportRequest) -> None:
        measures = beamer.MEASURES if self.file_format is FORMATS["deck"] else drawn.MEASURES
        deck = Deck(request, self.file_format.most_steps, measures)
        if self.file_format is FORMATS["player"]:
            self._tick(player.places_of(request))
        else:
            self._tick([view for layout in deck.layouts for view in in_front(layout)])

        def draw(page: int) -> Figure:
            return drawn.draw_slide(deck, deck.slides[page])

        self.show_pages(len(deck.slides), draw, request.colours)

    def _tick(self, views: Collection[str]) -> None:
        """Until the user picks some, the ticks say which of the window's panels have room."""
        if not self._has_picked_views:
            for name, tick in self.views.items():
                tick.setChecked(name in views)

    def _copy(self) -> None:
        try:
            clipboard.copy(self.request(), as_tikz=self.file_format.ending == ".tex")
        except CpvizError as error:
            self.show_message(str(error))
        else:
            self.accept()

    def _export(self) -> None:
        try:
            if self._would_hold_private_notes and self.no_private_notes.isChecked():
                is_written = self._hand_out()
            else:
                is_written = self._save(self.request(), self.file_format)
            if is_written:
                self.accept()
        except CpvizError as error:
            self.show_message(str(error), can_save=True)


def _beginning(request: ExportRequest, file_format: Format) -> str:
    """The start of a text export, made from only the first steps of a long run."""
    if file_format.most_steps:
        request = replace(request, last=request.steps(file_format.most_steps).positions[:30][-1])
    elif request.data != "solutions" or len(request.replay.trace.landmarks.solutions()) > 200:
        request = replace(request, last=request.events[:_PREVIEW_EVENTS][-1])
    with scratch_folder() as folder:
        path = folder / "preview"
        for _ in file_format.write(request, path):
            pass
        return path.read_text(encoding="utf-8-sig")[:_PREVIEW_CHARACTERS]
