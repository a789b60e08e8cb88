"""The registry of formats. `cpviz export`, the export dialog and the manual are made from it."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from cpviz.errors import InputError
from cpviz.export.data import graphs, records, step_table
from cpviz.export.pictures import images, tikz
from cpviz.export.request import ExportRequest, Progress
from cpviz.export.slides import beamer, gif, pdf, player
from cpviz.export.targets import refuse_trace
from cpviz.files import replacing
from cpviz.trace.saving import save_trace
from cpviz.words import listing

# The parts of an `ExportRequest` that a format may use.
Setting = Literal["views", "theme", "at", "subtree", "cursor", "title", "unit", "range", "data"]


class FormatFamily(NamedTuple):
    """Formats that use the same settings. The dialog shows just those, and no other is taken."""

    title: str
    settings: tuple[Setting, ...]


FIGURE = FormatFamily("A figure", ("views", "theme", "at", "subtree", "cursor"))
SLIDES = FormatFamily("Steps as pictures", ("views", "theme", "title", "unit", "range"))
TABLE = FormatFamily("Steps as a table", ("unit", "range"))
DATA = FormatFamily("Data", ("data", "range"))
TREE = FormatFamily("The tree as a graph", ("subtree",))
TRACE = FormatFamily("The run itself", ())


class Format(NamedTuple):
    """A kind of file that a run can be exported as."""

    title: str
    ending: str
    family: FormatFamily
    write: Callable[[ExportRequest, Path], Progress]
    # The limit on a range of steps. 0 if it takes none.
    most_steps: int = 0


def _write_trace(request: ExportRequest, path: Path) -> Progress:
    request.replay.trace.copy_to(path)
    yield 1


# Of those with one ending, the first is the default.
FORMATS = {
    "svg": Format("SVG image", ".svg", FIGURE, images.write_svg),
    "png": Format("PNG image", ".png", FIGURE, images.write_png),
    "pdf": Format("PDF image", ".pdf", FIGURE, images.write_pdf),
    "tikz": Format("TikZ document", ".tex", FIGURE, tikz.write_document),
    "fragment": Format("TikZ for \\input", ".tex", FIGURE, tikz.write_fragment),
    "slides": Format("PDF slides", ".pdf", SLIDES, pdf.write_slides, pdf.MAX_PAGES),
    "deck": Format("Beamer deck", ".tex", SLIDES, beamer.write_deck, beamer.MAX_FRAMES),
    "gif": Format("Animated GIF", ".gif", SLIDES, gif.write_gif, gif.MAX_FRAMES),
    "player": Format("HTML player", ".html", SLIDES, player.write_player, player.MAX_STEPS),
    "markdown": Format(
        "Markdown table", ".md", TABLE, step_table.write_markdown, step_table.MAX_ROWS
    ),
    "table": Format("LaTeX table", ".tex", TABLE, step_table.write_latex, step_table.MAX_ROWS),
    "csv": Format("CSV", ".csv", DATA, records.write_csv),
    "jsonl": Format("JSON Lines", ".jsonl", DATA, records.write_json_lines),
    "dot": Format("DOT", ".dot", TREE, graphs.write_dot),
    "graphml": Format("GraphML", ".graphml", TREE, graphs.write_graphml),
    "trace": Format("cpviz trace, with its bookmarks", ".cpviz", TRACE, _write_trace),
}


def formats_for(path: Path) -> dict[str, Format]:
    found = {name: kind for name, kind in FORMATS.items() if kind.ending == path.suffix.lower()}
    if not found:
        endings = listing(dict.fromkeys(kind.ending for kind in FORMATS.values()), "or", most=30)
        raise InputError(f"Cannot tell the format of {path.name}. End its name with {endings}.")
    return found


def default_format(path: Path) -> Format:
    return next(iter(formats_for(path).values()))


def export(
    request: ExportRequest, kind: Format, path: Path, with_private_notes: bool = True
) -> Progress:
    """The file is put in place only if the caller iterates to the end.

    Of all the formats, only a trace ever holds private notes.
    """
    if kind.family is TRACE:
        yield 0.0
        save_trace(request.replay.trace, path, with_private_notes=with_private_notes)
        return
    refuse_trace(path)
    with replacing(path) as draft:
        yield from kind.write(request, draft)
