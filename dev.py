"""Runs cpviz from a checkout, in a virtual environment that it makes on first use.

python dev.py run [ARGUMENTS]     the app; the arguments are those of `cpviz`
python dev.py test [ARGUMENTS]    the tests, with no display; the arguments are pytest's
python dev.py check               ruff, mypy and import-linter
python dev.py lowest              the window, once, on the lowest version of each dependency
"""

import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
CHECKS = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"]]


def call(program: str, *arguments: str, folder: Path | None = ROOT) -> int:
    return subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)


def install(extras: str) -> None:
    """Does nothing if this was done before, and the project's requirements have not changed."""
    stamp = ENVIRONMENT / f"installed{extras}"
    wanted = f"{ROOT}\n{(ROOT / 'pyproject.toml').read_text(encoding='utf-8')}"
    if stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return
    print(f"Installing into {ENVIRONMENT}. This takes a minute, once.", file=sys.stderr)
    if not any(PROGRAMS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    if call("python", "-m", "pip", "install", "--quiet", "--editable", f".{extras}"):
        sys.exit("The installation failed; pip says why above.")
    stamp.write_text(wanted, encoding="utf-8")


def lowest_versions() -> list[str]:
    """`numpy==2.0` for the `numpy>=2.0` of pyproject.toml, and so for each dependency."""
    import tomllib  # An older Python lacks it, and must get as far as the message in `main`.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = []
    for requirement in project["dependencies"]:
        if not (bound := re.match(r"([\w.-]+) *>= *([\w.]+)", requirement)):
            sys.exit(f"pyproject.toml gives no lowest version for {requirement}.")
        pins.append(f"{bound[1]}=={bound[2]}")
    return pins


def try_lowest_versions() -> int:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
        python = str(Path(folder) / PROGRAMS.name / "python")
        pip = [python, "-m", "pip", "install", "--quiet", "--no-compile", "--only-binary=:all:"]
        status = subprocess.call([*pip, *lowest_versions()])
        return status or subprocess.call([python, "-m", "tests.ui.first_use"], cwd=ROOT)


def main(command: str = "", *arguments: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit("cpviz needs Python 3.11 or later.")
    if command not in ("run", "test", "check", "lowest"):
        sys.exit(__doc__)
    if command == "lowest":
        return try_lowest_versions()
    install("" if command == "run" else "[dev]")
    if command == "run":
        return call("cpviz", *arguments, folder=None)
    if command == "test":
        # Where Python is told to write no bytecode, each child process would compile it all again.
        call("python", "-m", "compileall", "-q", "cpviz")
        return call("python", "-m", "pytest", "-n", "auto", "--dist", "worksteal", *arguments)
    return max(call(*check) for check in CHECKS)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
