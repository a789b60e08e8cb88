"""Short runs that are made and read in this process."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager

from cpviz.engine.run import Run
from cpviz.engine.settings import resolve_options
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.sources import Request, load
from cpviz.runs.sources.examples import Example
from cpviz.system.scratch import scratch_folder
from cpviz.trace.reader import TraceFile

_PREVIEW_NODES = 300


@contextmanager
def recording(model: Model, options: Json) -> Iterator[TraceFile]:
    with scratch_folder() as folder:
        path = folder / "run.cpviz"
        Run(model, resolve_options(model, options)).solve(path)
        with closing(TraceFile(path)) as trace:
            yield trace


def preview(example: Example) -> AbstractContextManager[TraceFile]:
    """For a thumbnail. The code is our own and takes milliseconds, so it needs no child."""
    model, _ = load(Request(str(example.path), example.parameters))
    return recording(model, example.options | {"node_limit": _PREVIEW_NODES})
