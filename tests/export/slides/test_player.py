from pathlib import Path
from shutil import which

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys

import cpviz as cp
from cpviz.replay.presenters.tree_search.turning_back import tried_values
from cpviz.replay.state.replay import Replay
from cpviz.trace.reader import TraceFile
from tests.export.tools import AWKWARD, needs_chromium

pytestmark = needs_chromium

# Reads the drawing as a person would: a value is there unless its cell is struck through.
READ_DOMAINS = """
const rows = {};
const slashes = [...document.querySelectorAll("#domains path")];
const isStruck = (text) => {
  const box = text.getBBox();
  return [...Array(Math.ceil(box.height)).keys()].some((down) =>
    slashes.some((slash) =>
      slash.isPointInStroke(new DOMPoint(box.x + box.width / 2, box.y + down))));
};
let name = null;
for (const text of document.querySelectorAll("#domains text")) {
  // A name further right is the one that a value clashes with.
  if (/^q\\[\\d\\]$/.test(text.textContent) && text.getBBox().x < 20)
    rows[(name = text.textContent)] = [];
  else if (/^\\d$/.test(text.textContent) && !isStruck(text))
    rows[name].push(Number(text.textContent));
}
return rows;
"""


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = which("chromium")
    offline = "--host-resolver-rules=MAP * ~NOTFOUND"
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", offline):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(which("chromedriver"))) as driver:
        driver.set_window_size(1366, 768)
        yield driver
        assert driver.get_log("browser") == []


def visit(browser, name, ending=""):
    browser.get(Path(name).absolute().as_uri() + ending)


def text_of(browser, name):
    return browser.find_element("id", name).get_property("textContent")


def event_of(browser):
    return int(browser.execute_script("return document.body.dataset.event"))


def press(browser, *keys):
    ActionChains(browser).send_keys(*keys).perform()


def not_yet_tried(state):
    """Backtracking removes nothing, so its table strikes out the values that have had their try."""
    tried = tried_values(state)
    return {f"q[{x}]": [v for v in range(6) if v not in tried.get(x, ())] for x in range(6)}


@pytest.mark.parametrize("search", ["bt", "dfs --all"])
def test_six_queens_replay_as_the_trace_does(browser, succeed, search):
    succeed(f"export queens -D n=6 --search {search} -o q.cpviz")
    succeed("export q.cpviz -o q.html")
    assert Path("q.html").stat().st_size <= 2_000_000
    trace, seen = cp.open_trace("q.cpviz"), set()
    visit(browser, "q.html")
    moves = [[], [Keys.RIGHT] * 3, [Keys.PAGE_DOWN] * 30, [Keys.LEFT], [Keys.END], [Keys.LEFT] * 9]
    for keys in moves:
        press(browser, *keys)
        seen.add(event := event_of(browser))
        expected = trace.domains(event)
        if search == "bt":
            expected = not_yet_tried(Replay(TraceFile(Path("q.cpviz"))).at(event))
        assert browser.execute_script(READ_DOMAINS) == expected
        assert text_of(browser, "caption") == trace.caption(event)
    assert len(seen) == len(moves)
    assert "if that fails" in text_of(browser, "algorithm")
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def test_links_clicks_scrubbing_and_play(browser, succeed):
    succeed("export queens -D n=4 -o q.cpviz")
    succeed("export q.cpviz -o q.html")
    nodes = cp.open_trace("q.cpviz").nodes
    visit(browser, "q.html", "#step=3")
    assert event_of(browser) == nodes[1].last_event
    visit(browser, "q.html", f"#event={nodes[2].last_event}")
    assert event_of(browser) == nodes[2].last_event
    label = browser.find_element("xpath", "//*[@id='tree']//*[text()='q[0] ≠ 0']")
    ActionChains(browser).move_to_element_with_offset(
        label, 0, label.rect["height"] * 1.7
    ).click().perform()
    assert (event_of(browser), text_of(browser, "link")) == (nodes[4].last_event, "step 6 of 8")
    assert browser.current_url.endswith(f"#event={nodes[4].last_event}")
    ActionChains(browser).click(browser.find_element("id", "scrubber")).perform()
    assert text_of(browser, "link") == "step 4 of 8"
    press(browser, Keys.HOME, " ")
    assert (text_of(browser, "play"), event_of(browser)) == ("Pause", nodes[0].last_event)


def test_it_fits_a_narrow_sandboxed_frame(browser, succeed):
    succeed("export three-tasks -o t.html")
    frame = '<iframe src="t.html#step=2" sandbox="allow-scripts" width="360" height="640"></iframe>'
    Path("host.html").write_text(frame)
    visit(browser, "host.html")
    browser.switch_to.frame(0)
    browser.find_element("id", "forward").click()
    assert text_of(browser, "link").startswith("step 2 of")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360


def test_awkward_names_and_notes_stay_text(browser, succeed, awkward):
    succeed(f"export {awkward} -o a.html")
    visit(browser, "a.html")
    press(browser, "]")
    assert text_of(browser, "note") == "[x](y) \\ & </script><!-- 100%"
    assert all(name in text_of(browser, "domains") for name in AWKWARD)
    assert (browser.title[:12], browser.find_elements("tag name", "b")) == ("</script><b>", [])


SMALLEST_TEXT = """
const sizes = [...document.querySelectorAll(".view text")].map(
  (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a);
return Math.min(...sizes);
"""


@pytest.mark.parametrize("size", [(360, 640), (900, 500), (1300, 600)])
def test_it_states_the_problem_and_has_no_text_under_8_points(browser, succeed, size):
    succeed("export jobshop --to 400 -o j.html")
    Path("host.html").write_text(
        '<iframe src="j.html#step=8" width="{}" height="{}">'.format(*size)
    )
    visit(browser, "host.html")
    browser.switch_to.frame(0)
    assert text_of(browser, "problem").startswith("Each job visits the machines")
    assert browser.execute_script(SMALLEST_TEXT) >= 8 * 96 / 72
    assert browser.execute_script("return document.documentElement.scrollWidth") <= size[0]
