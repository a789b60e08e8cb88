"""Times the plot of a local search of a million iterations: `python -m benchmarks.plots`."""

import os
from collections.abc import Callable
from contextlib import closing
from statistics import median
from time import process_time

from PySide6.QtWidgets import QApplication

import cpviz as cp
from cpviz.figures.views import VIEWS
from cpviz.system.scratch import scratch_folder
from cpviz.trace.reader import TraceFile
from cpviz.ui.panels.plot import CostPanel
from cpviz.ui.shell.application import prepare
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.preferences import Preferences


def rugged() -> cp.Model:
    """Its moves are quick to make, and it goes on, since the cost is odd and never 0."""
    m = cp.Model()
    m.minimize(abs(2 * sum(m.int_vars("x", 4, range(50))) - 101))
    return m


def milliseconds(act: Callable[[int], object], before: Callable[[], object]) -> float:
    """The median CPU time to `act` and to paint the result. `before` is not timed."""
    times = []
    for number in range(40):
        before()
        started = process_time()
        act(number)
        QApplication.processEvents()
        times.append(process_time() - started)
    return 1000 * median(times)


def measure(trace: TraceFile) -> None:
    cursor, appearance = Cursor(trace, lambda: None), Appearance(Preferences())
    cursor.go_to(cursor.last // 2)
    panel = CostPanel(VIEWS["cost"], cursor, appearance)
    panel.resize(680, 260)
    panel.show()
    cells = [f"{len(trace.nodes):,}"]
    for appearance.is_quizzing in (False, True):
        step = milliseconds(lambda _: panel.refresh(), lambda: cursor.step("node", True))
        cells.append(f"{step:.1f} ms")
    appearance.is_quizzing = False
    zoom = milliseconds(lambda n: panel.canvas.adjust(span=(n / 200, 1 - n / 200)), lambda: None)
    print("|", " | ".join([*cells, f"{zoom:.1f} ms"]), "|")
    panel.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    prepare()
    print("| Iterations | A step | A step, with the future hidden | A zoom |\n|---|---|---|---|")
    with scratch_folder() as folder:
        for iterations in (300, 10_000, 1_000_000):
            path = folder / f"{iterations}.cpviz"
            cp.solve(rugged(), search="annealing", node_limit=iterations, trace=path)
            with closing(TraceFile(path)) as trace:
                measure(trace)
