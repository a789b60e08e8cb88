"""One window in a process of its own, for `performance.py`. It prints a line of JSON twice: as soon
as its first picture is on the screen, and when it has measured the rest.
"""

import json
import random
import socket
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter, sleep
from typing import Any

FRAMES = 60


def tell(**figures: object) -> None:
    print(json.dumps(figures), flush=True)


def resident_bytes() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def bare() -> None:
    import pyqtgraph

    application = pyqtgraph.mkQApp()
    (plot := pyqtgraph.PlotWidget()).show()
    application.processEvents()
    plot.repaint()
    tell()
    tell()


def opened(source: str | None) -> Any:
    """By the same imports as the `cpviz` command."""
    import cpviz.cli.subcommands.window  # noqa: F401
    from cpviz.runs.sources import Request
    from cpviz.ui.shell.application import prepare
    from cpviz.ui.shell.window import Window

    application, window = prepare(), Window()
    window.resize(1366, 740)
    window.show()
    if source:
        window.open(Request(source), is_remembered=False)
    application.processEvents()
    window.repaint()
    tell()
    return application, window


def empty() -> None:
    opened(None)
    tell(memory=resident_bytes())


def settle(application: Any, seconds: float) -> None:
    until = perf_counter() + seconds
    while perf_counter() < until:
        application.processEvents()
        sleep(0.002)


def look_through(source: str) -> None:
    application, window = opened(source)
    from cpviz.figures.tree.viewport import READABLE_COLUMN

    cursor, tree, rng = (
        window.page.document.cursor,
        window.page.workspace.main_canvas,
        random.Random(0),
    )
    settle(application, 0.2)
    # The counter goes through a long run once, in the background.
    while cursor.numbering("node").noun == "event":
        settle(application, 0.1)

    def timed(act: Callable[[int], object]) -> float:
        times = []
        for number in range(FRAMES):
            started = perf_counter()
            act(number)
            application.processEvents()
            times.append(perf_counter() - started)
        return median(times)

    def zoom(number: int) -> None:
        tree.frame(tree.drawing.viewport.zoomed(0.7 if number < FRAMES / 2 else 1 / 0.7, 400, 300))

    jump = timed(lambda _: cursor.go_to(rng.randrange(cursor.last)))
    cursor.go_to(cursor.last // 2)
    step = timed(lambda _: cursor.step("node", True))
    # A large tree opens whole, and then has nowhere to pan to.
    tree.frame(tree.drawing.viewport.centred_on(cursor.state.node)._replace(column=READABLE_COLUMN))
    pan = timed(lambda _: tree.frame(tree.drawing.viewport.panned(7, 0)))
    tell(jump=jump, step=step, pan=pan, zoom=timed(zoom), memory=resident_bytes())


def receive(stream: str) -> None:
    application, window = opened(None)
    data, bar = Path(stream).read_bytes(), window.listening_bar
    bar.port.setValue(0)
    settle(application, 3)

    def send() -> None:
        with socket.create_connection(("127.0.0.1", bar.listening.port)) as channel:
            channel.sendall(data)

    started, pause = perf_counter(), 0.0
    threading.Thread(target=send).start()
    while not (window.page and window.page.document.cursor.trace.finished):
        before = perf_counter()
        application.processEvents()
        pause = max(pause, perf_counter() - before)
        sleep(0.002)
    seconds, nodes = perf_counter() - started, len(window.page.document.cursor.trace.nodes)
    tell(rate=nodes / seconds, pause=pause)
    bar.dispose()


if __name__ == "__main__":
    {f.__name__: f for f in (bare, empty, look_through, receive)}[sys.argv[1]](*sys.argv[2:])
