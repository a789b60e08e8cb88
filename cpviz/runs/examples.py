"""The bundled examples. Listing them runs none of their code."""

import ast
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cpviz.files import bundled
from cpviz.model.serial import Json


class Example(NamedTuple):
    name: str
    title: str
    teaches: str
    topic: str
    path: Path
    # The parameters and run options with which its card opens it.
    parameters: Json
    options: Json


@cache
def examples() -> dict[str, Example]:
    folder = bundled("examples")
    catalogue = tomllib.loads((folder / "catalogue.toml").read_text(encoding="utf-8"))
    return {name: _example(folder, name, entry) for name, entry in catalogue.items()}


def _example(folder: Path, name: str, entry: Json) -> Example:
    path = folder / f"{name.replace('-', '_')}.py"
    docstring = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8"))) or ""
    title, teaches = (" ".join(part.split()) for part in docstring.split("\n\n")[:2])
    showcase = entry.get("parameters", {}), entry.get("options", {})
    return Example(name, title.rstrip("."), teaches, entry["topic"], path, *showcase)
