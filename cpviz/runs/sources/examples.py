"""The bundled examples. Listing them runs none of their code."""

import ast
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cpviz.engine.methods import METHODS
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

    def matches(self, words: str) -> bool:
        # Without its last letter, `time-table` finds `time-tabling`.
        return all(word.removesuffix("e") in _keywords(self.name) for word in _plain(words).split())


@cache
def _keywords(name: str) -> str:
    """What its card says, the constraints that it uses, and the methods that it shows."""
    example = examples()[name]
    used = re.findall(r"\bcp\.([a-z_]+)\(", example.path.read_text(encoding="utf-8"))
    methods = [f"{m.name} {m.title}" for m in METHODS.values() if m.example == name]
    return _plain(" ".join([name, example.title, example.teaches, example.topic, *used, *methods]))


def _plain(text: str) -> str:
    return re.sub("[-_]", "", text.casefold())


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
    } | entry
    return Example(name, title.rstrip("."), teaches, path=path, **card)
