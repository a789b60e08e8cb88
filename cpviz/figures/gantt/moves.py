"""The step in the rows of the chart: the decision, the pushes, and a failure's overrun."""

import math
from collections import defaultdict

from cpviz.figures.core.shapes import TRIANGLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.gantt.links import draw_link
from cpviz.figures.gantt.push_notes import note_pushes
from cpviz.figures.gantt.scene import ChartScene, TaskPlace
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.pushes import WindowPush, WindowSide
from cpviz.words import count, listing

FORMER = Style(stroke=Role.CHANGED, line=1.2, dashed=True)
PUSH = Style(stroke=Role.CHANGED, line=2.2)
DECISION = Style(stroke=Role.CHOICE, line=2.6)
UNDONE = DECISION._replace(line=1.6, dashed=True)
OVERRUN = Style(Role.FAILURE, Role.INK, 0.8)
# In a row of this height, the notes have a line of their own above the arrows.
_TWO_LINES = 46
_LONG_ARROW = 120
_POINTING_DOWN = tuple((x, -y) for x, y in TRIANGLE)


def _line_of_notes(row: Box) -> float:
    return row.y + row.height * 0.15 + 8 if row.height >= _TWO_LINES else row.centre[1]


class StepInRows:
    """`draw_marks` comes first, so that `draw_notes` can keep clear of all the marks."""

    def __init__(self, scene: ChartScene, places: list[TaskPlace]) -> None:
        self.scene, self.step = scene, scene.step
        # A task that uses two machines has a place in the row of each.
        self.places: dict[int, list[TaskPlace]] = defaultdict(list)
        for place in places:
            self.places[place.task].append(place)

    def draw_marks(self) -> None:
        scene = self.scene
        for task, old in self.step.former.items():
            new = scene.windows[task]
            for place in self.places[task]:
                self._cut(place, old.earliest_start, new.earliest_start)
                self._cut(place, new.latest_end, old.latest_end)
        for push in self.step.pushes:
            for place in self.places[push.task]:
                self._draw_push(place, push)
        for overrun in self.step.overruns:
            for place in self.places[overrun.task]:
                if (excess := scene.bar(place.row, overrun.limit, overrun.end)).width:
                    scene.figure.rect(excess, OVERRUN)
                    scene.labels.keep_clear(excess)
        self._draw_decision()

    def draw_notes(self) -> None:
        """The most important come first, and so get the best places."""
        self._note_decision()
        self._note_overruns()
        self._note_presences()
        together: dict[tuple[Box, bool, tuple[int, ...]], list[WindowPush]] = defaultdict(list)
        for push in sorted(self.step.pushes, key=lambda push: push.side is WindowSide.END):
            for place in self.places[push.task]:
                ways = self.scene.schedule.alternatives_of(push.task)
                together[place.row, place.is_shared, ways].append(push)
        for (row, is_shared, _), pushes in together.items():
            note_pushes(self.scene, pushes, _line_of_notes(row), is_shared)

    def _cut(self, place: TaskPlace, begin: int, end: int) -> None:
        if (former := self.scene.bar(place.strip, begin, end)).width > 0 and former.height > 4:
            self.scene.figure.rect(former, FORMER)

    def _draw_push(self, place: TaskPlace, push: WindowPush) -> None:
        scene, strip = self.scene, place.strip
        tail, tip = (scene.time.clamped(time) for time in (push.was, push.now))
        if (length := abs(tip - tail)) > 3:
            y, head = strip.centre[1], min(11.0, max(4.0, strip.height * 0.6), length)
            style = PUSH if strip.height > 6 else PUSH._replace(line=1.2)
            scene.figure.arrow([(tail, y), (tip, y)], style, head)
            scene.labels.mind_line(Box(min(tail, tip), y - 1, length, 2))
            # A note may lie on the shaft of a long arrow, but not on its ends.
            reach = math.copysign(length if length < _LONG_ARROW else 2 * head, tip - tail)
            for one, other in ((tail, tail + reach), (tip - reach, tip)):
                scene.labels.keep_clear(Box(min(one, other), y - 3, abs(reach), 6))

    def _draw_decision(self) -> None:
        scene, decision = self.scene, self.step.decision
        if not decision:
            return
        style = UNDONE if self.step.is_undoing else DECISION
        for place in self.places[decision.task]:
            if decision.follower is not None:
                for other in self.places[decision.follower][:1]:
                    draw_link(scene, place, other, style)
            elif decision.time is not None and scene.is_on_the_axis(decision.time):
                x, row = scene.time(decision.time), place.row
                scene.figure.line([(x, row.y), (x, row.bottom - 1)], style)
                scene.figure.marks(_POINTING_DOWN, x, row.y + 3, 4.5, Style(Role.CHOICE))
                scene.labels.keep_clear(Box(x - 4, row.y, 8, row.height))

    def _note(self, place: TaskPlace, time: int, forms: list[str], colour: Role) -> None:
        y = _line_of_notes(place.row)
        self.scene.labels.place(forms, self.scene.time.clamped(time), y, colour, is_needed=True)

    def _note_decision(self) -> None:
        scene, decision = self.scene, self.step.decision
        if decision:
            word = "decided" if scene.state.trace.header.has_tree else "moved"
            word = "undone" if self.step.is_undoing else word
            whole = scene.state.names.node(decision.node)
            # The row's name can stand for the subject, but nothing else may be left out.
            rest = whole.removeprefix(f"{scene.schedule.tasks[decision.task].name} ")
            for place in self.places[decision.task][:1]:
                is_plain = rest[:1].isalpha() and not place.is_shared
                forms = [f"{word}: {whole}", f"{word}: {rest if is_plain else whole}"]
                self._note(place, scene.windows[decision.task].earliest_end, forms, Role.CHOICE)

    def _note_overruns(self) -> None:
        tasks = self.scene.schedule.tasks
        for task, end, limit, follower in self.step.overruns:
            due = f"must end by {limit}"
            if follower is not None:
                due = f"{tasks[follower].name} must start by {limit}"
            late = f"{end - limit} too late"
            forms = [f"{late}: ends at {end} at best, but {due}", f"{late}: {end} > {limit}", late]
            for place in self.places[task]:
                self._note(place, end, forms, Role.FAILURE)

    def _note_presences(self) -> None:
        scene = self.scene
        by_row: dict[TaskPlace, list[int]] = defaultdict(list)
        for found in self.step.settled:
            ways = scene.schedule.alternatives_of(found.task)
            shown = [place for way in ways for place in self.places[way] if not place.is_shared]
            for place in shown[:1]:
                by_row[place].append(found.task)
        for place, tasks in by_row.items():
            present = [task for task in tasks if scene.presences[task] is Presence.PRESENT]
            if len(scene.schedule.alternatives_of(tasks[0])) == 1:
                forms = ["now present" if present else "now absent"]
            elif present:
                forms = [f"must use {scene.index.way(present[0])}", "one way left"]
            else:
                forms = [f"not on {listing(map(scene.index.way, tasks), most=3)}"]
                forms.append(f"loses {count(len(tasks), 'way')}")
            self._note(place, scene.windows[place.task].earliest_end, forms, Role.INK)
