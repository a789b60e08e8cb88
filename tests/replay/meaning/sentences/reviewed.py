"""A sentence, with the run and the event at which it is said."""

from typing import NamedTuple


class Run(NamedTuple):
    example: str
    parameters: dict
    options: dict


def run(example, parameters=None, **options):
    return Run(example, parameters or {}, options)


class Reviewed(NamedTuple):
    kind: type
    run: Run
    event: int
    sentence: str
