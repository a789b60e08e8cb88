"""Rewrites the tables of the manual that come from the registries."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from cpviz.engine.builder import DECOMPOSITIONS
from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.settings import OPTIONS, defaults
from cpviz.export.formats import FORMATS as EXPORTS
from cpviz.export.worksheets.registry import EXERCISES
from cpviz.figures.views import VIEWS
from cpviz.formats.instances.registry import FORMATS
from cpviz.trace.records.events import KINDS
from cpviz.ui.commands import MENUS
from cpviz.ui.commands.command import Menu
from cpviz.ui.widgets.keys import keys_on

DOCS = Path(__file__).parent
_GENERATED = re.compile(r"<!-- (\w+) -->\n.*?<!-- end -->", re.DOTALL)


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])


def _keys(menu: Menu, prefix: str = "") -> Iterator[tuple[str, str, str]]:
    for entry in menu.entries:
        if isinstance(entry, Menu):
            yield from _keys(entry, f"{entry.title}: ")
        elif entry and entry.keys:
            usual = " or ".join(f"`{key}`" for key in keys_on(False, entry.keys))
            on_a_mac = keys_on(True, entry.keys)[0].replace("Ctrl", "Cmd")
            yield usual, f"`{on_a_mac}`", prefix + entry.title.rstrip("…")


def _methods() -> Iterator[Sequence[str]]:
    for method in METHODS.values():
        options = Options(**defaults(method))
        default = f"{options.propagation}, {options.branching}" * ("branching" not in method.lacks)
        yield (
            f"`{method.name}`",
            f"**{method.title}.** {method.summary}",
            default,
            f"`{method.example}`",
        )


def _options() -> Iterator[Sequence[str]]:
    for option in list(OPTIONS.values())[1:]:
        choices = [
            f"`{name}`: {meaning}"
            for name, meaning in {**option.choices, **option.parts}.items()
            if option.name not in ("decompose", "preprocess")
        ]
        yield f"`{option.flag}`", "<br>".join([option.help, *choices])


def tables() -> dict[str, str]:
    kinds = [(n, f"`{kind.name}`", ", ".join(kind.fields)) for n, kind in sorted(KINDS.items())]
    return {
        "keys": _table(
            ["Windows and Linux", "Mac laptop", "Command"],
            (row for menu in MENUS for row in _keys(menu)),
        ),
        "methods": _table(
            ["`--search`", "What it does", "Propagation, branching", "Example"], _methods()
        ),
        "options": _table(["Option", "Meaning"], _options()),
        "decompositions": _table(
            ["`--decompose`", "Becomes"], ((f"`{n}`", text) for n, text in DECOMPOSITIONS.items())
        ),
        "formats": _table(
            ["`--format`", "File", "Usual ending"],
            ((f"`{n}`", f.title, ", ".join(f.endings)) for n, f in FORMATS.items()),
        ),
        "exports": _table(
            ["Ending", "Format"],
            ((f"`{f.ending}`", f"{f.family.title}: {f.title}") for f in EXPORTS.values()),
        ),
        "exercises": _table(
            ["`--exercise`", "Topic", "Methods", "Marks"],
            (
                (
                    f"`{n}`",
                    k.title,
                    ", ".join(k.methods)
                    or "dfs, fc, mac, or one that looks back or counts discrepancies",
                    ", ".join(map(str, k.marks)),
                )
                for n, k in EXERCISES.items()
            ),
        ),
        "views": f"The views are {', '.join(f'`{name}`' for name in VIEWS)}.",
        "events": _table(["Kind", "Name", "Numbers"], kinds),
    }


def up_to_date(text: str) -> str:
    made = tables()
    return _GENERATED.sub(lambda m: f"<!-- {m[1]} -->\n{made[m[1]]}\n<!-- end -->", text)


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(up_to_date(page.read_text(encoding="utf-8")), encoding="utf-8")
