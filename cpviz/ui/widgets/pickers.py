"""Drop-down lists with headings."""

from collections.abc import Iterable

from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox


def grouped_box(entries: Iterable[tuple[str, str, str]]) -> QComboBox:
    """Each entry is a group, a title and a name."""
    box = QComboBox(maxVisibleItems=32)
    groups: dict[str, list[tuple[str, str]]] = {}
    for group, title, name in entries:
        groups.setdefault(group, []).append((title, name))
    for group, members in groups.items():
        box.addItem(group.upper())
        items_of(box).item(box.count() - 1).setEnabled(False)
        for title, name in members:
            box.addItem(title, name)
    box.setCurrentIndex(1)
    return box


def items_of(box: QComboBox) -> QStandardItemModel:
    items = box.model()
    assert isinstance(items, QStandardItemModel)
    return items
