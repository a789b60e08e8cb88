"""No module starts processes, makes temporary files or writes a user's file on its own."""

import ast
import json
import re
import subprocess
import sys

from tests.support import ROOT

PACKAGE = ROOT / "cpviz"
FOR_THE_OWNER = re.compile(
    r"tempfile|subprocess|multiprocessing|ProcessPoolExecutor|QProcess|QTemporary\w+|QSaveFile"
    r"|os\.(system|popen|fork|spawn\w+|posix_spawn|exec\w+)"
)
WRITES = {"write_text", "write_bytes", "touch", "unlink", "rename", "rmtree", "copyfile", "copy_to"}
# A module that writes has its path from one of these.
GIVERS = {"Scratch", "scratch_folder", "replacing", "TraceReplacement"}
# Each format's writer is handed a draft, by `export/formats.py`.
HANDED_A_DRAFT = "export"

COMMANDS = """
import json, os, sys
from cpviz.cli import main

here, written = os.getcwd(), []

def note(event, arguments):
    if event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR):
        if isinstance(arguments[0], str) and os.path.dirname(os.path.abspath(arguments[0])) == here:
            written.append(os.path.basename(arguments[0]))

sys.addaudithook(note)
for line in sys.argv[1:]:
    try:
        main(line.split())
    except SystemExit as ending:
        assert ending.code == 0, line
print(json.dumps(written))
"""


def modules_outside(*folders):
    for path in PACKAGE.rglob("*.py"):
        if path.relative_to(PACKAGE).parts[0] not in folders:
            yield path.relative_to(ROOT).as_posix(), ast.parse(path.read_bytes())


def names_used(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module.split(".")[0], *(f"{node.module}.{a.name}" for a in node.names))
        elif isinstance(node, ast.alias):
            yield node.name.split(".")[0]
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            yield f"{node.value.id}.{node.attr}"


def writes(tree):
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        name = getattr(call.func, "attr", getattr(call.func, "id", ""))
        modes = [a.value for a in call.args if isinstance(a, ast.Constant)]
        if name in WRITES or (name == "open" and {"w", "wb", "a", "ab", "x", "xb"} & {*modes}):
            return True
    return False


def test_only_the_system_package_starts_processes_and_makes_temporary_files():
    used = [(m, name) for m, tree in modules_outside("system") for name in names_used(tree)]
    assert [(module, name) for module, name in used if FOR_THE_OWNER.fullmatch(name)] == []


def test_a_module_that_writes_has_a_draft_or_a_temporary_folder():
    modules = modules_outside("system", "files", HANDED_A_DRAFT)
    assert [m for m, tree in modules if writes(tree) and not GIVERS & {*names_used(tree)}] == []


def test_commands_open_nothing_for_writing_but_drafts(tmp_path):
    endings = ("svg", "png", "pdf", "tex", "gif", "html", "md", "csv", "jsonl", "dot", "graphml")
    lines = [
        "solve queens -D n=4 --trace a.cpviz",
        "solve a.cpviz --trace b.cpviz",
        "export a.cpviz -o c.cpviz",
        *(f"export a.cpviz -o d.{ending}" for ending in endings),
        "why a.cpviz -o e.svg",
        "compare a.cpviz b.cpviz -o f.svg",
        "worksheet three-tasks --exercise timetable -o g.tex --key h.tex",
    ]
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r})" + COMMANDS]
    done = subprocess.run([*command, *lines], cwd=tmp_path, capture_output=True, check=True)
    written = set(json.loads(done.stdout.splitlines()[-1]))
    # Windows has to open a recording again, once it has its name.
    assert {name for name in written if not name.endswith(".part")} <= (
        {"a.cpviz"} if sys.platform == "win32" else set()
    )
    assert len(written) > len(list(tmp_path.iterdir())) == len(lines) + 1
