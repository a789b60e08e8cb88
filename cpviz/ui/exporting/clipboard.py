"""Puts a figure on the clipboard."""

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from cpviz.export.painter import to_image
from cpviz.export.pictures.svg import to_svg
from cpviz.export.pictures.tikz import to_fragment
from cpviz.export.request import ExportRequest


def copy(order: ExportRequest, as_tikz: bool = False) -> None:
    """As TikZ text; or as both an image and SVG, so that each program takes what it can use."""
    figure, data = order.figure(), QMimeData()
    if as_tikz:
        QApplication.clipboard().setText(to_fragment(figure, order.colours))
        return
    data.setImageData(to_image(figure, order.colours))
    data.setData("image/svg+xml", to_svg(figure, order.colours).encode())
    QApplication.clipboard().setMimeData(data)
