import os
import shlex
import shutil

import pytest

from tests.support import NEWER_MINIZINC, needs_newer_minizinc


@pytest.fixture(scope="session")
def _newer_folder(tmp_path_factory):
    """Holds a `minizinc` that is the makers' WebAssembly build of 2.10."""
    program = tmp_path_factory.mktemp("newer") / "minizinc"
    # Optimising the WebAssembly takes longer than these small models do.
    flags = ["--liftoff", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"]
    command = shlex.join([shutil.which("node"), *flags, str(NEWER_MINIZINC)])
    program.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    program.chmod(0o755)
    return program.parent


@pytest.fixture(params=["installed", pytest.param("2.10", marks=needs_newer_minizinc)])
def version(request, monkeypatch):
    """Runs a test under the installed MiniZinc, and under 2.10."""
    if request.param == "2.10":
        folder = request.getfixturevalue("_newer_folder")
        monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    return request.param
