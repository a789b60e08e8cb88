import re

import pytest

from docs.tables import up_to_date
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_current_its_links_lead_somewhere_and_its_code_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert text == up_to_date(text), "run docs/tables.py"
    for link in re.findall(r"\]\(([\w./-]+)[#)]", text):
        assert (page.parent / link).exists()
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, names := {})
        if "build" in names:
            assert names["build"]().variables
