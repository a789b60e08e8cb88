"""Takes the manual's screenshots from the real window."""

import tempfile
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest

from cpviz.model.serial import Json
from cpviz.runs.sources.examples import examples
from cpviz.ui.shell.application import prepare
from cpviz.ui.shell.window import Window

IMAGES = Path(__file__).parent / "images"
# example: (theme, the steps to take from the start, as a unit and a number, and any options)
SHOTS = {
    "queens": ("light", [("solution", 2), ("failure", 3)]),
    "ordered": ("light", [("node", 4)]),
    "stuck": ("light", [("node", 9)], {"search": "tabu"}),
    "project": ("dark", [("node", 4)]),
}


def shoot(name: str, theme: str, steps: list[tuple[str, int]], options: Json | None = None) -> None:
    window = Window()
    window.view_settings.prefer("theme", theme)
    window.tour.skip.click()
    window.resize(1360, 800)
    window.show()
    example = examples()[name]
    window.opener.open_example(example._replace(options=options or example.options))
    document = window.tabs.runs[0].document
    while document.state != "ended":
        QTest.qWait(50)
    assert document.cursor
    for unit, count in steps:
        for _ in range(count):
            document.cursor.step(unit, forwards=True)
    QTest.qWait(200)
    window.grab().save(str(IMAGES / f"{name}.png"))
    window.close()


if __name__ == "__main__":
    application = prepare()
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        for example, shot in SHOTS.items():
            shoot(example, *shot)
