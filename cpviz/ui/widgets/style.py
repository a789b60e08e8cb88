"""Gives Qt's own widgets the theme of the figures."""

import html
from collections.abc import Callable
from string import Template
from typing import TypeVar

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import (
    QAction,
    QColor,
    QFont,
    QGuiApplication,
    QIcon,
    QPainter,
    QPalette,
    QPixmap,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QLabel, QToolButton, QWidget

from cpviz.figures.core.theme import THEMES, Role, Theme
from cpviz.files import bundled

W = TypeVar("W", bound=QWidget)

_PALETTE = {
    Role.PAPER: ("Window", "Base", "Button", "ToolTipBase", "Light"),
    Role.SHADE: ("AlternateBase", "Midlight"),
    Role.RULE: ("Mid", "Dark"),
    Role.INK: ("WindowText", "Text", "ButtonText", "ToolTipText"),
    Role.MUTED: ("PlaceholderText",),
    Role.CHOICE: ("Highlight", "Link", "Accent"),
    Role.ON_STRONG: ("HighlightedText",),
}


def resolve_theme(choice: str) -> str:
    if choice in THEMES:
        return choice
    return "dark" if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light"


def apply_theme(theme: Theme) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    palette = QPalette()
    for role, names in _PALETTE.items():
        for name in names:
            palette.setColor(QPalette.ColorRole[name], QColor(theme[role]))
    for name in _PALETTE[Role.INK]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[name], theme[Role.EDGE])
    resources = bundled("resources")
    template = Template((resources / "window.qss").read_text(encoding="utf-8"))
    colours = {role.value: colour for role, colour in theme.items()}
    sheet = template.safe_substitute(colours, icons=(resources / "icons").as_posix())
    if sheet != application.styleSheet():
        application.setPalette(palette)
        application.setStyleSheet(sheet)


def interface_font() -> QFont:
    font = QApplication.font()
    # DejaVu is what a bare Linux falls back on, and it is too wide for the toolbar.
    font.setFamilies(
        [".AppleSystemUIFont", "Segoe UI", "Noto Sans", "Liberation Sans", font.family()]
    )
    font.setPixelSize(13)
    return font


def icon(name: str, colour: str = "", disabled: str = "") -> QIcon:
    source = (bundled("resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    made = QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, disabled or colour)):
        renderer = QSvgRenderer(QByteArray(source.replace("currentColor", ink).encode()))
        for side in (18, 36, 128):
            pixmap = QPixmap(side, side)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            made.addPixmap(pixmap, mode)
    return made


def flat_button(action: QAction) -> QToolButton:
    button = named(QToolButton(), "flat")
    button.setDefaultAction(action)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def close_button(title: str, act: Callable[[], object]) -> QToolButton:
    return icon_button("close", title, act)


def icon_button(name: str, title: str, act: Callable[[], object]) -> QToolButton:
    """A small grey one, which suits both themes."""
    button = named(QToolButton(), "flat")
    button.setToolTip(title)
    button.setAccessibleName(title)
    button.setIcon(icon(name, THEMES["light"][Role.EDGE]))
    button.clicked.connect(lambda: act())
    return button


def named(widget: W, name: str) -> W:
    """The style sheet picks widgets out by name."""
    widget.setObjectName(name)
    return widget


# Qt takes anything that looks like HTML as HTML, and `&` as a mark for a shortcut. Users' text
# goes through one of the three functions below, so that it stays text.


def plain_label(text: str = "", name: str = "", wrap: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setObjectName(name)
    label.setWordWrap(wrap)
    return label


def plain_tip(text: str) -> str:
    keep = "pre" if max(map(len, text.split("\n"))) < 90 else "pre-wrap"
    return f'<p style="white-space: {keep}">{html.escape(text)}</p>' if text else ""


def plain_title(text: str) -> str:
    return text.replace("&", "&&")
