"""Tells what language a text file is in, by its ending or else by its content."""

import re
from pathlib import Path

from cpviz.errors import InputError
from cpviz.files import read_text

_LANGUAGE_ENDINGS = {".py": "python", ".mzn": "minizinc", ".fzn": "flatzinc"}
DATA_ENDINGS = (".dzn", ".json")
# Whoever opens such a file expects that it holds numbers, and that no code will run.
INSTANCE_ENDINGS = (
    *(".sm", ".mm", ".rcp", ".sch", ".jss", ".jsp", ".jssp", ".fjs", ".fjsp"),
    *(".tsp", ".atsp", ".hcp", ".sop", ".vrp", ".tour", ".qap", ".sln"),
    *(".cnf", ".wcnf", ".sat", ".col", ".clq", ".dimacs"),
    *(".csv", ".tsv", ".tab", ".prn", ".txt", ".text", ".dat", ".data", ".in", ".mtx"),
)

_DEFINES_BUILD = re.compile(r"^(def\s+build\s*\(|(import|from)\s+cpviz\b)", re.MULTILINE)
_DECLARES = re.compile(
    r"^[ \t]*(var|constraint|solve|include|array)\b[^\n;]{0,999}[;:(]", re.MULTILINE
)
_BEGINS_AS_DATA = re.compile(r"(?:\s|%.*+)*+(?:\{|\w+\s*=)")
# A name that FlatZinc has, or an operator that only MiniZinc has.
_FLAT_OR_NOT = re.compile(
    r"(\b(?:int|bool|set)_\w+ ?\(|output_var|output_array)|[<>!*\\]|\binclude\b"
)


def language_of(path: Path, text: str) -> str | None:
    """`python`, `minizinc` or `flatzinc`. None for anything else, such as an instance."""
    ending = path.suffix.lower()
    if ending in _LANGUAGE_ENDINGS:
        return _LANGUAGE_ENDINGS[ending]
    if ending == ".dzn":
        raise InputError(f"{path} holds data. Name its model first: cpviz MODEL.mzn {path.name}")
    if _DEFINES_BUILD.search(text):
        if ending in (*INSTANCE_ENDINGS, *DATA_ENDINGS):
            raise InputError(
                f"{path} holds Python code, though a {ending} file should hold only data, so it "
                "was not run. If you trust it, rename it to end in .py, or use --format python."
            )
        return "python"
    if not _DECLARES.search(text):
        return None
    signs = _FLAT_OR_NOT.findall(re.sub(r'%.*|"[^"\n]*"', "", text))
    return "flatzinc" if signs and all(signs) else "minizinc"


def holds_minizinc_data(path: Path) -> bool:
    """For a text file whose ending does not say so."""
    if path.suffix.lower() in _LANGUAGE_ENDINGS:
        return False
    text = read_text(path)
    return bool(_BEGINS_AS_DATA.match(text)) and language_of(path, text) is None
