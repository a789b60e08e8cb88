"""The instance formats, and telling them apart by their content."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError, ModelError
from cpviz.formats.instances import (
    cnf,
    colouring,
    matrix,
    orlib,
    patterson,
    psplib,
    qaplib,
    rcpsp_max,
    steel,
    taillard,
    tsplib,
)
from cpviz.model.model import Model
from cpviz.words import listing


class Format(NamedTuple):
    title: str
    # How much a file looks like this format, even if it is malformed. 0 is not at all.
    likeness: Callable[[Path, str], int]
    read: Callable[[Path, str], Model]


FORMATS = {
    "rcpsp-psplib": Format("PSPLIB project (.sm)", psplib.likeness, psplib.read),
    "rcpsp-patterson": Format("Patterson project (.rcp)", patterson.likeness, patterson.read),
    "rcpsp-max": Format("RCPSP/max project (.sch)", rcpsp_max.likeness, rcpsp_max.read),
    "jobshop-taillard": Format("Taillard job shop", taillard.likeness, taillard.read),
    "jobshop-orlib": Format("OR-Library job shop", orlib.likeness, orlib.read),
    "tsp-tsplib": Format("TSPLIB tour (.tsp, .atsp)", tsplib.likeness, tsplib.read),
    "tsp-matrix": Format("Plain distance matrix", matrix.likeness, matrix.read),
    "qap-qaplib": Format("QAPLIB assignment (.dat)", qaplib.likeness, qaplib.read),
    "steel": Format("Steel mill slabs", steel.likeness, steel.read),
    "cnf": Format("DIMACS clauses (.cnf)", cnf.likeness, cnf.read),
    "col": Format("DIMACS graph to colour (.col)", colouring.likeness, colouring.read),
}


def read_instance(path: Path, text: str, name: str | None = None) -> Model:
    """As the format called `name`, or else as the one that the content shows."""
    try:
        model = FORMATS[name].read(path, text) if name else _guess(path, text)
    except ModelError as error:
        raise InputError(f"{path}: {error}") from None
    if model is None:
        kinds = ["a model in Python, MiniZinc or FlatZinc", "a trace", "a CP-Profiler run"]
        kinds += [kind.title for kind in FORMATS.values()]
        raise InputError(
            f"Cannot tell what kind of file {path} is. cpviz reads: {listing(kinds, most=30)}. "
            "If it is one of these, name it with --format."
        )
    return model


def _guess(path: Path, text: str) -> Model | None:
    """Read `text` as the format it is most like. None if it is like none."""
    scores = {kind: kind.likeness(path, text) for kind in FORMATS.values()}
    best = max(scores.values())
    complaints = []
    for kind in (kind for kind, score in scores.items() if score == best > 0):
        try:
            return kind.read(path, text)
        except InputError as error:
            complaints.append(f"{error} (Read as: {kind.title}.)")
    if complaints:
        raise InputError(complaints[0])
    return None
