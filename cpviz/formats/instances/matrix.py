"""A plain distance matrix: the number of cities, then a row for each."""

from pathlib import Path

from cpviz.formats.instances.tokens import Tokens, numbers_of, rows
from cpviz.formats.instances.tour import MAX_CITIES, tour_model
from cpviz.model.model import Model


def likeness(path: Path, text: str) -> int:
    head, total = numbers_of(text)
    if len(head) != 1 or head[0] < 1:
        return 0
    return 5 if total == 1 + head[0] ** 2 else 1 + (total < 1 + 1.5 * head[0] ** 2)


def read(path: Path, text: str) -> Model:
    tokens = Tokens(path, rows(text))
    count = tokens.integer("the number of cities", 1, MAX_CITIES)
    distances = tokens.matrix(count, "a distance")
    tokens.finish(f"the {count} rows that the first number announces")
    return tour_model(path.stem, distances)
