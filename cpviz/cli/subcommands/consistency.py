"""`cpviz consistency`."""

import json

import click

from cpviz.cli.progress import working
from cpviz.cli.run_options import takes_request
from cpviz.diagnose.consistency.encodings import with_inputs
from cpviz.diagnose.consistency.properties import consistency_report, sentence
from cpviz.engine.settings import OPTIONS
from cpviz.errors import InputError
from cpviz.runs.sources import Request, model_of


@click.command()
@takes_request()
@click.option("--at-most-one", "array", metavar="ARRAY", help="Test an encoding over this array.")
@click.option("--json", "as_json", is_flag=True, help="Print an array of objects.")
def consistency(request: Request, array: str | None, as_json: bool) -> None:
    """Report which kinds of consistency a small network has, with a witness for each it lacks."""
    if request.options:
        name = next(iter(request.options))
        raise InputError(f"{OPTIONS[name].flag} cannot be used: the report makes no run.")
    with working("Testing"):
        model = model_of(request)
        inputs = [x for x in model.variables if array and x.name.startswith(f"{array}[")]
        if array and not inputs:
            raise InputError(f"{model.name} has no array {array!r}.")
        properties = consistency_report(with_inputs(model, inputs))
    click.echo(json.dumps(properties) if as_json else "\n".join(map(sentence, properties)))
