"""`cpviz examples` and `cpviz methods`."""

import json

import click

from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.settings import defaults
from cpviz.model.serial import Json
from cpviz.runs.sources.examples import examples as all_examples

_JSON = click.option("--json", "as_json", is_flag=True, help="Print an array of objects.")


@click.command()
@_JSON
def examples(as_json: bool) -> None:
    """List the bundled examples."""
    entries = [
        {
            "name": e.name,
            "title": e.title,
            "summary": e.teaches,
            "group": e.topic,
            "file": str(e.path),
        }
        for e in all_examples().values()
    ]
    _print(entries, as_json)


@click.command()
@_JSON
def methods(as_json: bool) -> None:
    """List the search methods."""
    entries = [
        {
            "name": m.name,
            "title": m.title,
            "summary": m.summary,
            "group": m.group,
            "complete": m.is_complete,
        }
        | {
            name: None if name in m.lacks else defaults(m).get(name, getattr(Options, name))
            for name in ("propagation", "branching")
        }
        for m in METHODS.values()
    ]
    _print(entries, as_json)


def _print(entries: list[Json], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(entries))
        return
    page = click.HelpFormatter(max_width=100)
    for group in dict.fromkeys(entry["group"] for entry in entries):
        with page.section(group):
            page.write_dl(
                [
                    (e["name"], f"{e['title']}. {e['summary']}")
                    for e in entries
                    if e["group"] == group
                ]
            )
    click.echo(page.getvalue(), nl=False)
