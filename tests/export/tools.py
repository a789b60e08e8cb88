"""Other people's programs, which read what we write."""

import subprocess
from pathlib import Path
from shutil import which

from tests.support import needs

AWKWARD = ["a_1 & 50% #{x}", "</script><b>", "=1+1", "größe", "变量", '*[$\\N"~^|--&lt;']

needs_tex = needs(which("pdflatex") and which("pdftotext"), "pdflatex, TikZ, Beamer and pdftotext")
needs_poppler = needs(which("pdftotext"), "pdftotext")
needs_graphviz = needs(which("dot"), "Graphviz")
needs_chromium = needs(which("chromium") and which("chromedriver"), "Chromium and its driver")


def run(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def pages(pdf):
    """The text of each page, with single spaces."""
    return [" ".join(p.split()) for p in run("pdftotext", "-layout", pdf, "-").split("\f")[:-1]]


def compiled(tex):
    run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", tex)
    log = Path(tex).with_suffix(".log").read_text(errors="replace")
    assert "Missing character" not in log
    assert "Overfull \\vbox" not in log
    return pages(Path(tex).with_suffix(".pdf"))
