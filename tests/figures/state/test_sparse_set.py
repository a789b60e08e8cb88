"""The two arrays of a sparse set, read by the indices under them, against the domain."""

import re

from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import Narrowing
from cpviz.trace.records.rows import SparseArray
from tests.figures.read_back import (
    arrows,
    behind,
    events_of,
    explained_by,
    legend,
    nearest,
    points_of,
    states_across,
    text_rows,
    under,
)
from tests.figures.steps import reading


class Arrays:
    """Those of one variable."""

    def __init__(self, state, x):
        self.figure = draw_view("sparse-set", state, ViewOptions(width=900))
        self.area = reading.boxes_of(self.figure, "variable")[x]
        own = (row for row in text_rows(self.figure) if self.area.contains(row[0].x, row[0].y))
        self.rows = {title.text: cells for title, *cells in own}
        self.values = self._array("values", "at position")
        self.positions = self._array("positions", "of value")

    def _array(self, cells, indices):
        return {int(at): words for at, words in under(self.rows[indices], self.rows[cells]).items()}

    def bar(self, entry):
        """How many values lie in front of it."""
        drawn = explained_by(self.figure, entry)
        (x,) = {x for x, y in points_of(drawn) if self.area.contains(x, y)}
        return sum(words.x < x for words in self.values.values())

    def style(self, words):
        return behind(self.figure, words)[-1].style


def numbers(array):
    return {at: int(words.text) for at, words in array.items()}


def array_of(state, x):
    row = state.row(SparseArray, x)
    return list(row.values if row else state.replay.model.variables[x].domain)


def test_the_domain_lies_before_the_bar_and_the_positions_lead_to_the_values(replay_of):
    replay = replay_of("sparse-set")
    for state in states_across(replay, 20):
        for x, domain in enumerate(state.domains):
            arrays, values = Arrays(state, x), array_of(state, x)
            assert numbers(arrays.values) == dict(enumerate(values))
            assert numbers(arrays.positions) == {value: at for at, value in enumerate(values)}
            assert arrays.bar("size") == domain.size
            keys = legend(arrays.figure)
            for at, words in arrays.values.items():
                entry = "in the domain" if at < domain.size else "removed"
                assert arrays.style(words).fill is keys[entry][0].style.fill


def test_a_change_shows_the_size_before_and_the_swaps_that_make_the_new_array(replay_of):
    replay, swapped = replay_of("sparse-set"), 0
    for change in events_of(replay, Narrowing)[:16]:
        x, state = change.variable, replay.at(change.position)
        # The new array is recorded one event before the change.
        before, arrays = replay.at(change.position - 2), Arrays(state, x)
        old, new = array_of(before, x), array_of(state, x)
        assert set(new[: arrays.bar("size")]) == set(state.domains[x])
        assert arrays.bar("size before") == before.domains[x].size
        moved = {value for value, was in zip(new, old, strict=True) if value != was}
        outlined = [
            {at for at, words in array.items() if arrays.style(words).stroke is Role.CHANGED}
            for array in (arrays.values, arrays.positions)
        ]
        assert outlined == [set(map(new.index, moved)), moved]
        spans = []
        for one, other in re.findall(r"(\d) with (\d)", " ".join(arrays.rows)):
            a, b = old.index(int(one)), old.index(int(other))
            old[a], old[b] = old[b], old[a]
            spans.append(sorted([a, b]))
        assert old == new
        assert ("No swap is needed: what goes is last already." in arrays.rows) == (not spans)
        tips = [tip for _, tip, _ in arrows(arrays.figure) if arrays.area.contains(*tip)]
        ends = [int(nearest(arrays.rows["at position"], x=tip[0]).text) for tip in tips]
        assert sorted(map(sorted, zip(ends[::2], ends[1::2], strict=True))) == sorted(spans)
        swapped += len(spans)
    assert swapped
