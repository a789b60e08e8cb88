"""Opening the window from Python."""

import os

from cpviz.api.solving import solve
from cpviz.api.traces import Trace
from cpviz.errors import InputError, RunError
from cpviz.model.model import Model
from cpviz.runs.sources import Request
from cpviz.system.scratch import scratch_folder
from cpviz.ui.display import display_problem


def show(subject: Model | Trace | str | os.PathLike[str], **options: object) -> None:
    """Open the window, and return when it is closed.

    Args:
        subject: A model, which is solved first; a `Trace`; or the name of a file or an example.
        options: Run options, as for `solve`. Only a model takes them.

    Raises:
        InputError: If an option cannot be used.
        CpvizError: If there is no display.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> cp.show(m, all_solutions=True)  # doctest: +SKIP
    """
    if problem := display_problem():
        raise RunError(problem)
    # Imported here, so that `import cpviz` needs no display and does not wait for Qt.
    from cpviz.ui.shell.application import launch

    if isinstance(subject, Model):
        with scratch_folder() as folder:
            path = folder / "run.cpviz"
            solve(subject, trace=path, **options)
            launch(Request(str(path)))
    elif options:
        raise InputError("A trace is a run that has been made, so show() takes no options for it.")
    else:
        launch(Request(str(subject.path if isinstance(subject, Trace) else subject)))
