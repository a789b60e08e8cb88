"""A MiniZinc model with the files that it includes, and copies of them with items left out."""

import os
import posixpath
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from cpviz.errors import InputError
from cpviz.files import read_text
from cpviz.formats.minizinc.items import Include, Item, read_items
from cpviz.model.statements import Place

# The folder in which MiniZinc is given the copies. It is how their paths are recognised.
COPIES = "cpviz-copy"

# Items that share a line. cpviz blames lines, so it takes these together.
Line = tuple[Item, ...]


class Source:
    """The user's own files, read once. MiniZinc only ever compiles copies of them.

    A copy has its items where the original has them, so the positions that MiniZinc reports hold
    for the original too. The copies lie in folders like those of the originals, and so find each
    other by the same `include` items.
    """

    def __init__(self, model: Path) -> None:
        self.model = model.absolute()
        self.texts: dict[Path, str] = {}
        self.items: list[Item] = []
        self._absolute_includes: dict[Path, list[Include]] = {}
        self._read_files()
        self.copy_names = _copy_names(list(self.texts))
        self._originals = {name: file for file, name in self.copy_names.items()}

    def original(self, copy: str) -> Path | None:
        """The user's file, if `copy` is what MiniZinc calls the copy of one."""
        _, found, rest = copy.replace("\\", "/").rpartition(f"{COPIES}/")
        return self._originals.get(posixpath.normpath(found + rest))

    def constraint_lines(self, left_out: Collection[Item] = ()) -> list[Line]:
        lines: list[Line] = []
        for item in self.items:
            if item.is_declaration or item in left_out:
                continue
            before = lines[-1][-1] if lines else None
            if before and (before.file, before.last_line) == (item.file, item.first_line):
                lines[-1] += (item,)
            else:
                lines.append((item,))
        return lines

    def items_called(self, name: str) -> list[Item]:
        """The constraint items of this name, or on `line 9` or `lib.mzn line 9`.

        If that line has none, the definitions on it whose domains can be lifted.
        """
        named = [item for item in self.items if item.name == name and not item.is_declaration]
        if named or not (wanted := re.fullmatch(r"(?:(.+) )?line (\d{1,9})", name)):
            return named
        on_the_line = [
            item
            for item in self.items
            if item.first_line <= int(wanted[2]) <= item.last_line
            and (item.file.name == wanted[1] if wanted[1] else item.file == self.model)
        ]
        constraints = [item for item in on_the_line if not item.is_declaration]
        return constraints or [item for item in on_the_line if item.is_defined]

    def place(self, file: Path, first_line: int, last_line: int) -> Place:
        """Of the first line, with the code of all these lines."""
        lines = self.texts[file].split("\n")[first_line - 1 : last_line]
        if len(lines) > 1:
            lines = [line.partition("%")[0] for line in lines]
        return Place(str(file), first_line, " ".join(map(str.strip, lines)).strip())

    def compiler_path(self, line: Line) -> str:
        """All that the line requires, as a step of an `mzn_path` annotation."""
        file, text = line[0].file, self.texts[line[0].file]
        start, end = _line_and_column(text, line[0].start), _line_and_column(text, line[-1].end - 1)
        return "|".join([self.copy_names[file], *map(str, (*start, *end)), ";"])

    def copies(self, left_out: Iterable[Item] = ()) -> dict[str, str]:
        """The text of each copy by its name, the model's first.

        A constraint that is left out reads `true`, and a domain that is left out reads `int`.
        """
        edits: dict[Path, list[tuple[int, int, str]]] = {file: [] for file in self.texts}
        for item in left_out:
            edits[item.file].append((item.start, item.end, _stand_in(item, self.texts[item.file])))
        for file, includes in self._absolute_includes.items():
            folder = PurePosixPath(self.copy_names[file]).parent
            for name, start, end in includes:
                target = os.path.relpath(self.copy_names[self._known(Path(name))], folder)
                edits[file].append((start, end, f'"{Path(target).as_posix()}"'))
        return {
            self.copy_names[file]: _edited(text, edits[file]) for file, text in self.texts.items()
        }

    def _known(self, file: Path) -> Path:
        return (
            self.model if file.resolve() == self.model.resolve() else Path(os.path.normpath(file))
        )

    def _read_files(self) -> None:
        waiting = [self.model]
        while waiting:
            if (file := waiting.pop(0)) in self.texts:
                continue
            self.texts[file] = read_text(file)
            items, includes = read_items(file, self.texts[file])
            self.items += items
            for include in includes:
                # Any other is one of MiniZinc's library, or a mistake that it will report.
                if _is_a_file(target := _location(file, self.model).parent / include.name):
                    waiting.append(self._known(target))
                    if Path(include.name).is_absolute():
                        self._absolute_includes.setdefault(file, []).append(include)


def included_files(model: Path) -> list[Path]:
    """The user's files that a model includes, directly or not."""
    with suppress(InputError):
        return list(Source(model).texts)[1:]
    return []


def _is_a_file(path: Path) -> bool:
    with suppress(OSError, ValueError):
        return path.is_file()
    return False


def _location(file: Path, model: Path) -> Path:
    """A model that is opened through a link includes the neighbours of the real file."""
    return file.resolve() if file == model else file


def _copy_names(files: list[Path]) -> dict[Path, str]:
    # Without their drives, which may differ, they all have a folder in common.
    paths = [Path("/", *_location(file, files[0]).parts[1:]) for file in files]
    shared = os.path.commonpath([path.parent for path in paths])
    names = [f"{COPIES}/{path.relative_to(shared).as_posix()}" for path in paths]
    if not names[0].endswith(".mzn"):
        # MiniZinc goes by the ending.
        names[0] += ".mzn"
    return dict(zip(files, names, strict=True))


def _stand_in(item: Item, text: str) -> str:
    word = "int" if item.is_declaration else "true"
    first, *others = text[item.start : item.end].split("\n")
    return "\n".join([word.ljust(len(first)), *(" " * len(line) for line in others)])


def _edited(text: str, edits: list[tuple[int, int, str]]) -> str:
    parts, done = [], 0
    for start, end, replacement in sorted(edits):
        parts += [text[done:start], replacement]
        done = end
    return "".join([*parts, text[done:]])


def _line_and_column(text: str, position: int) -> tuple[int, int]:
    return text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
