"""The check that every command makes of the files that it is to write, before it does any work."""

from collections.abc import Iterable
from pathlib import Path

from cpviz.export.targets import check_export_target
from cpviz.runs.sources import Request


def check_output(output: Path, requests: Iterable[Request]) -> None:
    """For a figure or a document. A trace has `check_trace_target`."""
    for request in requests:
        request.protect(output)
    check_export_target(output)
