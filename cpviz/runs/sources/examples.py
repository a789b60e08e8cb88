"""The bundled examples. Listing them runs none of their code."""

import ast
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cpviz.files import bundled
from cpviz.model.serial import Json


class Example(NamedTuple):
    """A bundled model file, with its entry in `examples/catalogue.toml`."""

    name: str
    title: str
    teaches: str
    topic: str
    path: Path
    # How its card opens it, and what the card shows. The catalogue says more.
    parameters: Json
    options: Json
    unit: str
    thumbnail: str
    panel: str
    # For the start page's search.
    keywords: list[str]


@cache
def examples() -> dict[str, Example]:
    folder = bundled("examples")
    catalogue = tomllib.loads((folder / "catalogue.toml").read_text(encoding="utf-8"))
    return {name: _example(folder, name, entry) for name, entry in catalogue.items()}


def _example(folder: Path, name: str, entry: Json) -> Example:
    path = folder / f"{name.replace('-', '_')}.py"
    docstring = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8"))) or ""
    title, teaches = (" ".join(part.split()) for part in docstring.split("\n\n")[:2])
    card: Json = {
        "parameters": {},
        "options": {},
        "unit": "node",
        "thumbnail": "tree",
        "panel": "",
        "keywords": [],
    } | entry
    return Example(name, title.rstrip("."), teaches, path=path, **card)
