import gc
import os
import shlex

import pytest
from hypothesis import settings

from cpviz.cli import main
from cpviz.runs.sources import Request, load
from tests.support import record

# Set before Qt starts, so that the tests need no display.
os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _application(qapp):
    """Made first, or an export would make one of its own that cannot show widgets."""


def pytest_collection_finish():
    # Or the garbage collector goes through every imported module, again and again.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def replay_of(tmp_path_factory):
    """Solves a model, or an example given by name, and replays its trace."""

    def make(model, parameters=None, **options):
        if isinstance(model, str):
            model = load(Request(model, parameters or {}))[0]
        return record(model, tmp_path_factory.mktemp("trace") / "run.cpviz", **options)

    return make


@pytest.fixture
def cpviz(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ending:
            main(shlex.split(line))
        return ending.value.code, *capsys.readouterr()

    return run
