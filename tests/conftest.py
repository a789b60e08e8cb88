import os

import pytest
from hypothesis import settings

from cpviz.runs.sources import Request, load
from tests.support import record

# Set before Qt starts, so that the tests need no display.
os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def replay_of(tmp_path_factory):
    """Solves a model, or an example given by name, and replays its trace."""

    def make(model, parameters=None, **options):
        if isinstance(model, str):
            model = load(Request(model, parameters or {}))[0]
        return record(model, tmp_path_factory.mktemp("trace") / "run.cpviz", **options)

    return make
