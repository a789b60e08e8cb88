"""The instance formats, and telling them apart by their content."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError, ModelError
from cpviz.formats.instances import cnf, colouring, qaplib, steel
from cpviz.formats.instances.scheduling import (
    flexible,
    orlib,
    patterson,
    psplib,
    rcpsp_max,
    taillard,
)
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.tours import matrix, tsplib
from cpviz.model.model import Model
from cpviz.words import listing


class InstanceFormat(NamedTuple):
    """One format, with the functions that read it and recognise it."""

    title: str
    endings: tuple[str, ...]
    read: Callable[[InstanceFile], Interpretation]
    # Whether a file has words that only this format has. None if it is nothing but numbers.
    has_signature: Callable[[InstanceFile], bool] | None = None
    # For a format of bare numbers: how much a file looks like it, even a faulty one, from 0 to 7.
    likeness: Callable[[InstanceFile], int] | None = None


_FLEXIBLE = "flexible-jobshop"
FORMATS = {
    "rcpsp-psplib": InstanceFormat("PSPLIB project", (".sm",), psplib.read, psplib.has_signature),
    "rcpsp-patterson": InstanceFormat(
        "Patterson project", (".rcp",), patterson.read, likeness=patterson.likeness
    ),
    "rcpsp-max": InstanceFormat(
        "RCPSP/max project", (".sch",), rcpsp_max.read, rcpsp_max.has_signature
    ),
    "jobshop-taillard": InstanceFormat(
        "Taillard job shop", (), taillard.read, taillard.has_signature, taillard.likeness
    ),
    "jobshop-orlib": InstanceFormat("OR-Library job shop", (), orlib.read, likeness=orlib.likeness),
    _FLEXIBLE: InstanceFormat(
        "Flexible job shop", flexible.ENDINGS, flexible.read, likeness=flexible.likeness
    ),
    "tsp-tsplib": InstanceFormat(
        "TSPLIB tour", (".tsp", ".atsp"), tsplib.read, tsplib.has_signature
    ),
    "tsp-matrix": InstanceFormat(
        "Plain distance matrix", (), matrix.read, likeness=matrix.likeness
    ),
    "qap-qaplib": InstanceFormat(
        "QAPLIB assignment", (".dat",), qaplib.read, likeness=qaplib.likeness
    ),
    "steel": InstanceFormat("Steel mill slabs", (), steel.read, likeness=steel.likeness),
    "cnf": InstanceFormat("DIMACS clauses", (".cnf",), cnf.read, cnf.has_signature),
    "col": InstanceFormat(
        "DIMACS graph to colour", (".col",), colouring.read, colouring.has_signature
    ),
}


def read_instance(path: Path, text: str, name: str | None = None) -> Model:
    """As the format called `name`, or else as the one that the content shows."""
    file = InstanceFile(path, text)
    if name:
        reading = FORMATS[name].read(file)
    else:
        name, reading = _recognise(file)
    try:
        model = reading.build()
    except ModelError as error:
        raise InputError(f"{path}: {error}") from None
    model.source_format = FORMATS[name].title
    model.warnings += reading.warnings
    return model


def _recognise(file: InstanceFile) -> tuple[str, Interpretation]:
    """By a format's own words. Failing those, every format of bare numbers has a try."""
    likeness = {
        name: 1 for name, kind in FORMATS.items() if kind.has_signature and kind.has_signature(file)
    }
    if not likeness:
        likeness = {name: kind.likeness(file) for name, kind in FORMATS.items() if kind.likeness}
        # An ending may be wrong, so it counts for less than numbers that add up.
        likeness |= {
            name: 4
            for name, kind in FORMATS.items()
            if file.ending in kind.endings and name not in likeness
        }
    readings: dict[str, Interpretation] = {}
    complaints: dict[str, str] = {}
    for name in likeness:
        try:
            readings[name] = FORMATS[name].read(file)
        except InputError as error:
            complaints[name] = f"{error} (Read as: {FORMATS[name].title}.)"
    best = _least_odd(file, readings)
    # An odd reading may be an accident of a faulty file that is more like another format.
    most_alike = max(complaints, key=likeness.__getitem__, default="")
    rival = likeness.get(most_alike, 0)
    if best and (not readings[best].oddities or likeness[best] >= max(rival, 1)):
        return best, readings[best]
    if doubted := [name for name, reading in readings.items() if reading.doubt]:
        name = max(doubted, key=likeness.__getitem__)
        if likeness[name] > rival:
            raise InputError(
                f"Cannot tell what kind of file {file.path} is. It could be read as "
                f"{_offer(name)}, but {readings[name].doubt}. If it is that, name the format."
            )
    raise InputError(complaints[most_alike] if rival else _unknown(file))


def _least_odd(file: InstanceFile, readings: dict[str, Interpretation]) -> str | None:
    oddities = {name: reading.oddities for name, reading in readings.items() if not reading.doubt}
    best = [name for name in oddities if oddities[name] == min(oddities.values())]
    is_a_plain_shop = (
        set(best) == {"jobshop-orlib", _FLEXIBLE} and len(file.table.rows[0].words) == 2
    )
    if is_a_plain_shop and file.ending not in flexible.ENDINGS:
        # A tiny job shop can be a flexible one by accident, and real ones are seldom so small.
        best.remove(_FLEXIBLE)
        readings[best[0]].warnings.append(
            f"{file.path} is read as: {FORMATS[best[0]].title}. It also fits {_offer(_FLEXIBLE)}."
        )
    if len(best) > 1:
        raise InputError(
            f"{file.path} fits more than one format: {listing(map(_offer, best))}. "
            "Name the one that it is."
        )
    return best[0] if best else None


def _offer(name: str) -> str:
    return f"{FORMATS[name].title} (--format {name})"


def _unknown(file: InstanceFile) -> str:
    kinds = ["a model in Python, MiniZinc or FlatZinc", "a trace", "a CP-Profiler run"]
    kinds += [kind.title for kind in FORMATS.values()]
    return (
        f"Cannot tell what kind of file {file.path} is. cpviz reads: {listing(kinds, most=30)}. "
        "If it is one of these, name it with --format."
    )
