"""What an export may replace: an earlier export, but no trace, and no document written by hand."""

import re
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.export.latex import ANY_SIZE
from cpviz.files import check_writable
from cpviz.files.writing import check_not_open
from cpviz.trace import blocks

_BYTES_LOOKED_AT = 2**16


class _Document(NamedTuple):
    title: str
    # A pattern that is found somewhere in any such document.
    pattern: str
    # A pattern for the beginning of those that cpviz writes.
    own_beginning: str


# The formats that people also write by hand. A picture could be made again.
_DOCUMENTS = {
    ".tex": _Document(
        "a LaTeX document",
        r"\\(documentclass|chapter|section|begin)\b",
        re.escape(ANY_SIZE) + r"\s+\\documentclass|% Needs \\usepackage\{tikz\}",
    ),
    ".md": _Document("a Markdown document", r"(?m)^#+ ", r"# .*\s+\| Step \| What happens \|"),
    ".html": _Document(
        "a web page", r"(?i)<html|<body", r"(?s).{0,300}content=\"default-src 'none'"
    ),
    ".csv": _Document(
        "a table", r"(?m)^[^,;\t\n]*[,;\t].*\n.*[,;\t]", r"event.kind|node.parent|solution.event"
    ),
}


def refuse_trace(path: Path) -> None:
    if blocks.beginning(path) == blocks.MAGIC:
        raise InputError(f"Cannot write {path}: it is a trace, and would be destroyed.")


def check_export_target(path: Path) -> None:
    """For a command, which unlike a dialog cannot ask whether to replace a file."""
    check_writable(path)
    check_not_open(path)
    refuse_trace(path)
    if document := _DOCUMENTS.get(path.suffix.lower()):
        text = blocks.beginning(path, _BYTES_LOOKED_AT).decode("utf-8-sig", errors="replace")
        if re.search(document.pattern, text) and not re.match(document.own_beginning, text):
            raise InputError(
                f"Cannot write {path}: it is {document.title} that cpviz did not write. "
                "Name another file, or delete this one first."
            )
