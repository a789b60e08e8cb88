"""`cpviz export`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from cpviz.cli.outputs import check_output
from cpviz.cli.progress import recorded, write_with_progress
from cpviz.cli.run_options import takes_request
from cpviz.errors import InputError
from cpviz.export import formats
from cpviz.export.data.records import DATA
from cpviz.export.formats import FORMATS, Format, Setting
from cpviz.export.request import ExportRequest
from cpviz.figures.core.theme import THEMES
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.rows import GROUPINGS
from cpviz.figures.slide import MAX_VIEWS
from cpviz.figures.views import VIEWS
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request
from cpviz.trace.saving import check_trace_target
from cpviz.words import listing, suggestion

# For each field of an export request: its flag, and the setting that a format needs to use it.
_FLAGS: dict[str, tuple[str, Setting]] = {
    "at": ("--at", "at"),
    "subtree": ("--subtree", "subtree"),
    "cursor": ("--cursor", "cursor"),
    "title": ("--title", "title"),
    "unit": ("--steps", "unit"),
    "first": ("--from", "range"),
    "last": ("--to", "range"),
    "theme": ("--theme", "theme"),
}
_TEX = [name for name, kind in FORMATS.items() if kind.ending == ".tex"]


@click.command()
@takes_request()
@click.option(
    "--view",
    metavar="NAME,...",
    help=f"Figures: {', '.join(VIEWS)}. Data: {', '.join(DATA)}.  [default: tree, or events]",
)
@click.option("--at", type=int, metavar="EVENT", help="Counted from 0.  [default: the last]")
@click.option("--subtree", type=int, metavar="NODE", help="Only this node's subtree.")
@click.option("--cursor", is_flag=True, default=None, help="Ring the current node of a figure.")
@click.option("--title", metavar="TEXT", help="Of slides.  [default: the problem and the method]")
@click.option("--steps", "unit", type=click.Choice(list(UNITS)), help="A range.  [default: node]")
@click.option("--from", "first", type=int, metavar="EVENT", help="Where the range begins.")
@click.option("--to", "last", type=int, metavar="EVENT", help="Where the range ends.")
@click.option("--tex", type=click.Choice(_TEX), help="What a .tex file holds.  [default: tikz]")
@click.option("--rows", type=click.Choice(GROUPINGS), help="Of the Gantt chart.  [default: task]")
@click.option("--incumbent", is_flag=True, help="Lay the best schedule so far behind the chart.")
@click.option("--task", metavar="NAME", help="Mark it in the chart, and tell it in --view story.")
@click.option("--theme", type=click.Choice(list(THEMES)), help="The colours.  [default: light]")
@click.option(
    "--bookmark", "bookmarks", multiple=True, metavar="EVENT[=NOTE]", help="Add a bookmark."
)
@click.option(
    "--no-private-notes", is_flag=True, help="Leave them out of a .cpviz file, to hand it out."
)
@click.option(
    "-o", "--output", required=True, type=click.Path(path_type=Path), help="The file to write."
)
def export(
    request: Request,
    view: str | None,
    tex: str | None,
    rows: str | None,
    incumbent: bool,
    task: str | None,
    bookmarks: Sequence[str],
    no_private_notes: bool,
    output: Path,
    **flags: Any,
) -> None:
    """Write a figure, slides, a player or data from SOURCE. The file's ending picks the format."""
    given = {name: value for name, value in flags.items() if value is not None}
    kind = _format(output, tex, given)
    if view:
        given |= _views(view, kind)
    has_gantt = "gantt" in given["views"] if "views" in given else kind.family is formats.SLIDES
    if (rows or incumbent) and not has_gantt:
        raise InputError(f"{'--rows' if rows else '--incumbent'} is for --view gantt.")
    if task is not None and not (has_gantt or "story" in given.get("views", ())):
        raise InputError("--task is for --view gantt or --view story.")
    if "subtree" in given and "tree" not in given.get("views", ["tree"]):
        raise InputError("--subtree is for --view tree.")
    added = _bookmarks(bookmarks)
    if kind.family is not formats.TRACE:
        check_output(output, [request])
    elif not request.is_trace:
        request.protect(output)
        check_trace_target(output)
    with recorded(request) as trace:
        last = len(trace.events) - 1
        for event in (*added, *(given.get(name, 0) for name in ("at", "first", "last"))):
            if not 0 <= event <= last:
                raise InputError(f"There is no event {event}: this run has events 0 to {last}.")
        for event, note in added.items():
            trace.bookmarks[event] = trace.bookmarks.get(event, "") if note is None else note
        replay = Replay(trace)
        if incumbent and replay.model.objective is None:
            raise InputError("--incumbent is for a model with an objective.")
        selected = None if task is None else _task_named(task, replay)
        export_request = ExportRequest(
            replay,
            view_options=ViewOptions(
                rows_by=rows or "task", incumbent=incumbent, selected_task=selected
            ),
            lead=request.first_panel,
            problem=request.example.title if request.example else "",
            **given,
        )
        write_with_progress(formats.export(export_request, kind, output, not no_private_notes))


def _task_named(name: str, replay: Replay) -> int:
    names = [task.name for task in replay.schedule.tasks]
    if name not in names:
        raise InputError(f"This model has no task {name!r}.{suggestion(name, names)}")
    return names.index(name)


def _format(output: Path, tex: str | None, given: Mapping[str, object]) -> Format:
    """The first with this ending that has a use for every flag."""
    candidates = formats.formats_for(output)
    if tex and tex not in candidates:
        raise InputError("--tex is for a file that ends in .tex.")
    kinds = [candidates[tex]] if tex else list(candidates.values())
    flags = [_FLAGS[name] for name in given]
    unused = [[flag for flag, needs in flags if needs not in k.family.settings] for k in kinds]
    if all(unused):
        raise InputError(
            f"{listing(unused[0])} cannot be used for {output.name} ({kinds[0].title})."
        )
    return kinds[unused.index([])]


def _views(view: str, kind: Format) -> dict[str, Any]:
    names, settings = tuple(dict.fromkeys(map(str.strip, view.split(",")))), kind.family.settings
    known: list[str] = []
    if "views" in settings:
        known = list(VIEWS)
    elif "data" in settings:
        known = list(DATA)
    if kind.family is formats.TREE and names == ("tree",):
        return {}
    if not known:
        raise InputError(f"--view cannot be used for this format ({kind.title}).")
    for name in names:
        if name not in known:
            raise InputError(
                f"{kind.title} has no view {name!r}.{suggestion(name, known)} "
                f"It has {listing(known, most=40)}."
            )
    most = MAX_VIEWS if "views" in settings else 1
    if len(names) > most:
        raise InputError(f"--view takes at most {most} for this format ({kind.title}).")
    return {"views": names} if "views" in settings else {"data": names[0]}


def _bookmarks(texts: Sequence[str]) -> dict[int, str | None]:
    """None stands for no `=`, which leaves any note as it is."""
    bookmarks = {}
    for text in texts:
        event, equals, note = text.partition("=")
        try:
            bookmarks[int(event)] = note.strip() if equals else None
        except ValueError:
            raise InputError(f"--bookmark {text}: write EVENT, or EVENT=NOTE.") from None
    return bookmarks
