"""A capacity that is a variable: the range that it has left, and what the step does to that."""

from cpviz.figures.core.axes import Scale
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.gantt.moves import DECISION, PUSH
from cpviz.figures.gantt.scene import ChartScene
from cpviz.figures.gantt.tasks import span_text
from cpviz.model.analysis.schedule import Resource
from cpviz.model.expressions import reach

OPEN_CAPACITY = Style(Role.MUTED, opacity=0.16)
LEAST_CAPACITY = Style(stroke=Role.MUTED, line=1.3, dashed=True)


def shade_open_capacity(scene: ChartScene, resource: Resource, load: Scale) -> None:
    """Under the profile: a band from the least that it may be to the most."""
    (least, most), time = reach(resource.capacity, scene.state.range_of), scene.time
    if least < most:
        top, bottom = load(most), load(max(0, least))
        scene.figure.rect(Box(time.start, top, time.end - time.start, bottom - top), OPEN_CAPACITY)


def mark_capacity(scene: ChartScene, resource: Resource, lane: Box, load: Scale) -> None:
    """Over the profile: its least value, an arrow for each end that has moved, and the words."""
    figure, time, state = scene.figure, scene.time, scene.state
    now, was = reach(resource.capacity, state.range_of), scene.step.former_range(resource.capacity)
    is_decided = scene.step.decides(resource.capacity)
    if now[0] < now[1]:
        y = load(max(0, now[0]))
        figure.line([(time.start, y), (time.end, y)], LEAST_CAPACITY)
    x = time.end - 8
    for old, new in zip(was, now, strict=True):
        tail, tip = load(max(0, old)), load(max(0, new))
        if (length := abs(tip - tail)) > 3:
            figure.arrow([(x, tail), (x, tip)], DECISION if is_decided else PUSH, min(8, length))
            scene.labels.keep_clear(Box(x - 5, lane.y, 10, lane.height))
    words = f"capacity {span_text(*now)}"
    forms = [f"{words}, was {span_text(*was)}", words] if was != now else [words]
    if is_decided:
        decision = f"decided: {state.names.node(state.node)}"
        forms = [*(f"{decision}; {form}" for form in forms), decision]
    ink = Role.CHOICE if is_decided else Role.INK
    is_news = is_decided or was != now
    scene.labels.place(forms, time.end, lane.y + 7, ink, is_needed=is_news)
