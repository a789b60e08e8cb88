"""The pseudo-code with its working data, and the report of another solver."""

from itertools import combinations

import pytest

from cpviz.figures.core.shapes import Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.presenters import lit_line
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request
from tests.figures.drawn import words_in
from tests.figures.read_back import states_across, words_at
from tests.figures.steps.reading import shapes
from tests.formats import streams
from tests.support import sections


def boxes(figure, fill):
    return [rect.box for rect in shapes(figure, Rect) if rect.style.fill == fill]


@pytest.mark.parametrize("height", [0, 100, 2000], ids=["beside", "scrolled", "stacked"])
@pytest.mark.parametrize("search", ["cbj", "ac3"])
def test_the_lit_line_is_that_of_the_step(search, height, replay_of):
    replay = replay_of("queens", {"n": 4}, search=search)
    code = [line.text.strip() for line in replay.trace.header.pseudo_code]
    for state in states_across(replay, 12):
        figure = draw_view("algorithm", state, ViewOptions(1600, height))
        lit = [words_at(figure, box) for box in boxes(figure, Role.CHANGED_SOFT)]
        assert lit == ([] if lit_line(state) is None else [[code[lit_line(state)]]])


@pytest.mark.parametrize("search", ["cbj", "ac3"])
def test_the_code_keeps_its_nesting_and_each_datum_is_beside_its_label(search, replay_of):
    replay = replay_of("queens", {"n": 4}, search=search)
    code = [line.text for line in replay.trace.header.pseudo_code]
    for state in states_across(replay, 6)[1:-1]:
        figure = draw_view("algorithm", state, ViewOptions(1600, 2000))
        (panel,) = boxes(figure, Role.SHADE)
        texts = sorted(shapes(figure, Text), key=lambda words: (words.y, words.x))
        lines = [words for words in texts if not panel.contains(words.x, words.y)]
        assert [words.text for words in lines] == [line.strip() for line in code]
        indents = [(len(c) - len(c.lstrip()), t.x) for c, t in zip(code, lines, strict=True)]
        assert all((a < b) == (x < y) for (a, x), (b, y) in combinations(indents, 2))
        wanted = []
        for title, section in sections(state).items():
            wanted.append((title, True))
            for label, value, is_current in section:
                wanted += [(words, is_current) for words in (label, value) if words]
        assert [(words.text, words.bold) for words in texts[len(lines) :]] == wanted


def test_a_report_has_what_was_sent_with_its_own_node(tmp_path):
    info = '{"x": [1, 3], "y": [2, 2]}'
    failure = streams.node(2, 1, 0, 0, streams.FAILED, "y = 2", info)
    sent = [
        streams.start(),
        streams.node(0, -1, 0, 2, streams.BRANCHED),
        streams.node(1, 0, 0, 1, streams.BRANCHED, "x < 4"),
        streams.frame(failure[4:] + streams.field(1, "x>=4 y!=2")),
        streams.node(3, 0, 1, 0, streams.SOLVED, "x >= 4"),
        streams.done(),
    ]
    (tmp_path / "sent.bin").write_bytes(b"".join(sent))
    replay = Replay(Request(str(tmp_path / "sent.bin")).open_trace())
    assert words_in("report", replay.at_node(2))[1:] == [
        *("Nogood", "x>=4 or y!=2"),
        *("Domains", "x: 1..3", "y: 2"),
        *("As it was sent", info),
        *("Path", "x < 4", "y = 2"),
    ]
    assert words_in("report", replay.at_node(3)) == ["Solution 1", "Path", "x >= 4"]
