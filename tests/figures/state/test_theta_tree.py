"""Each node of a Theta tree, read by the lines that lead down from it, against its definition."""

from itertools import combinations

import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Path, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.theta import ThetaTreeChanges
from cpviz.replay.presenters import caption, step_of
from cpviz.trace.records.rows import LeafColour, ThetaLeaves
from tests.figures.drawn import calls, words
from tests.figures.gantt.test_rule_steps import RULES, pushes, random_machine
from tests.figures.read_back import words_at
from tests.figures.steps.reading import shapes

COLOURS = {LeafColour.WHITE: "white", LeafColour.GREY: "grey", LeafColour.OUT: "outside"}


class Drawing:
    def __init__(self, state):
        self.figure = draw_view("theta", state, ViewOptions(width=1200, height=600))
        self.styles = {rect.box: rect.style for rect in shapes(self.figure, Rect)}
        self.children = {box: [] for box in self.styles}
        for path in shapes(self.figure, Path):
            parent, child = map(self._box_at, sorted(path.points, key=lambda point: point[1]))
            self.children[parent].append(child)
        self.title = min(shapes(self.figure, Text), key=lambda each: each.y).text

    def _box_at(self, point):
        return next(box for box in self.styles if box.inset(-0.01).contains(*point))

    def leaves(self, box):
        """From left to right."""
        return [leaf for child in sorted(self.children[box]) for leaf in self.leaves(child)] or [
            box
        ]

    def task(self, leaf):
        return self.figure.spot_at(*leaf.centre).subject.number


def summary(state, tasks, is_backwards):
    """The total duration, and the earliest end or else the latest start, over all subsets."""
    duration, starts = state.names.task_times.duration, state.domains
    subsets = [s for size in range(len(tasks)) for s in combinations(tasks, size + 1)]
    total = sum(map(duration, tasks))
    if is_backwards:
        times = [
            max(starts[x].max + duration(x) for x in s) - sum(map(duration, s)) for s in subsets
        ]
        return total, min(times, default=None)
    times = [min(starts[x].min for x in s) + sum(map(duration, s)) for s in subsets]
    return total, max(times, default=None)


def time_text(time):
    if time is None:
        return "–"
    return str(time) if time >= 0 else "< 0"


def lines_of_a_node(state, colours, is_backwards):
    white = [x for x, colour in colours.items() if colour == "white"]
    total, time = summary(state, white, is_backwards)
    lines = [f"Σ {total}", f"{'lst' if is_backwards else 'ect'} {time_text(time)}"]
    if greys := [
        summary(state, [*white, x], is_backwards) for x in colours if colours[x] == "grey"
    ]:
        totals, times = zip(*greys, strict=True)
        lines[0] += f" ({max(totals)})"
        lines[1] += f" ({time_text(min(times) if is_backwards else max(times))})"
    return lines


@pytest.mark.parametrize("rule", RULES)
def test_each_node_sums_up_the_leaves_that_hang_from_it(rule, replay_of):
    models = [random_machine(1, rule), rule.replace("first-", "")]
    states = [s for m in models for s in calls(replay_of(m, detail="fine", node_limit=1))[:30]]
    states = [state for state in states if isinstance(step_of(state), ThetaTreeChanges)]
    assert states
    for state in states:
        drawing, step = Drawing(state), step_of(state)
        colours = {leaf.task: COLOURS[leaf.colour] for leaf in step.row.leaves}
        root = min(drawing.styles, key=lambda box: box.y)
        assert list(map(drawing.task, drawing.leaves(root))) == list(colours)
        for box, style in drawing.styles.items():
            below = {x: colours[x] for x in map(drawing.task, drawing.leaves(box))}
            assert (style.stroke is Role.CHANGED) == (step.task in below)
            if drawing.children[box]:
                assert len(drawing.children[box]) <= 2
                wanted = lines_of_a_node(state, below, step.is_backwards)
            else:
                ((x, colour),) = below.items()
                start, duration = state.domains[x], state.names.task_times.duration(x)
                bound = f"lct {start.max + duration}" if step.is_backwards else f"est {start.min}"
                wanted = [f"{state.names.variable(x)}: {colour}", bound, f"takes {duration}"]
                assert style.dashed == (colour == "outside")
                assert style.fill is {"white": Role.PAPER, "grey": Role.EDGE}.get(colour)
            assert words_at(drawing.figure, box) == wanted

        key = " ".join(words(drawing.figure))
        assert ("lct: latest end" in key) == ("latest start of" in key) == step.is_backwards
        assert ("est: earliest start" in key) == ("earliest end of" in key) != step.is_backwards
        for colour, entry in {
            "white": "White (solid",
            "grey": "Grey: t",
            "outside": "Dashed",
        }.items():
            assert (entry in key) == (colour in colours.values())
        title, machine = drawing.title.split(" on ")
        assert caption(state).startswith((f"{title}:", f"{title} adds"))
        assert machine == state.replay.model.constraints[step.constraint].name


def test_the_title_says_when_the_tree_is_not_that_of_this_step(replay_of):
    replay = replay_of("detectable")
    assert words(Drawing(replay.at(0)).figure) == ["No rule has built a tree yet."]
    for state, ending in [
        (pushes(calls(replay))[0], ": the tree that has caused this push"),
        (replay.at(-1), ": the last tree built"),
    ]:
        drawing = Drawing(state)
        assert drawing.title.endswith(ending)
        assert all(style.stroke is not Role.CHANGED for style in drawing.styles.values())


def test_a_folded_subtree_has_the_numbers_that_it_has_unfolded(replay_of):
    m = cp.Model()
    m.add(cp.disjunctive(m.int_vars("s", 11, range(60)), range(1, 12), rules=["overload"]))
    replay, folds = replay_of(m, detail="fine", node_limit=1), 0
    for state in map(replay.at, range(0, len(replay.trace.events), 2)):
        if not isinstance(step_of(state), ThetaTreeChanges):
            continue
        whole = Drawing(state)
        leaves = whole.leaves(min(whole.styles, key=lambda box: box.y))
        by_leaves = {
            (leaves.index(whole.leaves(box)[0]), len(whole.leaves(box))): box
            for box in whole.styles
        }
        small, first = draw_view("theta", state, ViewOptions(400, 290)), 0
        boxes = [rect.box for rect in shapes(small, Rect)]
        for box in sorted(box for box in boxes if box.y == max(other.y for other in boxes)):
            heading, *numbers = words_at(small, box)
            size = int(heading.split()[0]) if heading.endswith(" tasks") else 1
            if size > 1:
                folds += 1
                assert numbers == words_at(whole.figure, by_leaves[first, size])
            first += size
        assert first == 11
        changed = state.row(ThetaLeaves)
        name = replay.names.task(changed.leaves[changed.changed].task)
        assert any(each.startswith(name) for each in words(small))
    assert folds
