"""A field for one moment of a run, which counts as the window's counter does."""

from PySide6.QtWidgets import QSpinBox

from cpviz.replay.navigation.numbering import StepNumbering

_LARGEST = 2**31 - 1


class StepBox(QSpinBox):
    """`position` is the event that it stands for. Until it is edited, that may be no stop."""

    def __init__(self, position: int) -> None:
        super().__init__()
        self.position = position
        self._numbering: StepNumbering | None = None
        self.valueChanged.connect(self._take)

    def count_in(self, numbering: StepNumbering) -> None:
        self._numbering = numbering
        number = numbering.passed(self.position)
        if self.position == numbering.stop(numbering.length):
            number = numbering.length
        self.blockSignals(True)
        self.setRange(0, min(numbering.length, _LARGEST))
        self.setValue(min(number, _LARGEST))
        self.blockSignals(False)
        self._say_what_it_is()

    def _take(self, number: int) -> None:
        if self._numbering:
            self.position = self._numbering.stop(number)
            self._say_what_it_is()

    def _say_what_it_is(self) -> None:
        assert self._numbering
        numbering, number = self._numbering, self.value()
        remark = ""
        if self.position == 0:
            remark = " (the start)"
        elif self.position == numbering.stop(numbering.length):
            remark = " (the end)"
        elif self.position != numbering.stop(number):
            remark = " (and a little)"
        self.setPrefix("" if number > numbering.total else f"{numbering.noun} ")
        self.setSuffix(remark)
