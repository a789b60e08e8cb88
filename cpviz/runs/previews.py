"""Short recordings of the bundled examples, for the thumbnails of the start page."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from cpviz.engine.run import Run
from cpviz.engine.settings import settle
from cpviz.runs.examples import Example
from cpviz.runs.sources import Request, load
from cpviz.trace.reader import TraceFile

_NODE_LIMIT = 300


@contextmanager
def preview(example: Example) -> Iterator[TraceFile]:
    """Made in this process: the code is our own, and the run takes milliseconds."""
    model, _ = load(Request(str(example.path), example.parameters))
    options = settle(model, example.options | {"node_limit": _NODE_LIMIT})
    with tempfile.TemporaryDirectory(prefix="cpviz-") as folder:
        Run(model, options).solve(path := Path(folder) / "preview.cpviz")
        with closing(TraceFile(path)) as trace:
            yield trace
