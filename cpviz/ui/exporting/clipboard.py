"""Puts a figure on the clipboard."""

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from cpviz.export.painter import to_image
from cpviz.export.pictures.svg import to_svg
from cpviz.export.pictures.tikz import to_fragment
from cpviz.export.request import ExportRequest


def copy(request: ExportRequest, as_tikz: bool = False) -> None:
    """As TikZ text; or as both an image and SVG, so that each program takes what it can use."""
    figure, data = request.figure(), QMimeData()
    if as_tikz:
        QApplication.clipboard().setText(to_fragment(figure, request.colours))
        return
    data.setImageData(to_image(figure, request.colours))
    data.setData("image/svg+xml", to_svg(figure, request.colours).encode())
    QApplication.clipboard().setMimeData(data)
