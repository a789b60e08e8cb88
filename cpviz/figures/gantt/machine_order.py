"""The order known so far, in the lane or the row of a machine."""

from collections import defaultdict
from collections.abc import Collection
from graphlib import TopologicalSorter
from itertools import pairwise

from cpviz.figures.common.fitting import first_fitting
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.scene import ChartScene
from cpviz.figures.gantt.tasks import task_spot
from cpviz.model.analysis.schedule import Resource
from cpviz.replay.machine_orders import MachineOrder, machine_order
from cpviz.replay.task_times import Presence

# Dashed, since the order is known but not yet the times.
IN_ORDER = Style(Role.BLUE, Role.MUTED, 0.9, dashed=True, opacity=0.6)
PLACE_OPEN = Style(stroke=Role.BLUE, line=2.5)
THEN = Style(stroke=Role.MUTED, line=1.1)
# The order of a longer list is too slow to work out at every step, and too long to read.
_MOST_TASKS = 80
# What is left after so many chains is given as pairs.
_MOST_CHAINS = 4


def known_chains(scene: ChartScene, machine: Resource) -> list[list[int]]:
    """Chains in which each task goes before the next. Together they give all that is known.

    The longest comes first. Tasks that may yet be absent are left out.
    """
    if len(machine.demands) > _MOST_TASKS:
        return []
    order = machine_order(scene.state, machine)
    pairs = [pair for pair in order.direct if _is_sure(scene, order, pair)]
    chains = []
    while pairs:
        chains.append(_longest_chain(pairs))
        used = set(pairwise(chains[-1]))
        pairs = [pair for pair in pairs if pair not in used]
        if len(chains) == _MOST_CHAINS:
            return [*chains, *map(list, pairs)]
    return chains


def _is_sure(scene: ChartScene, order: MachineOrder, pair: tuple[int, int]) -> bool:
    """Two tasks that are each known to precede the other are about to fail the node."""
    are_there = all(scene.presences[task] is Presence.PRESENT for task in pair)
    return are_there and order.unsure.isdisjoint(pair) and not order.precedes(*reversed(pair))


def _longest_chain(pairs: Collection[tuple[int, int]]) -> list[int]:
    before: dict[int, list[int]] = {}
    for first, second in pairs:
        before.setdefault(second, []).append(first)
    ending_in: dict[int, list[int]] = {}
    for task in TopologicalSorter(before).static_order():
        earlier = (ending_in[other] for other in before.get(task, ()))
        ending_in[task] = [*max(earlier, key=len, default=[]), task]
    return max(ending_in.values(), key=len)


def draw_chain(
    scene: ChartScene, machine: Resource, chain: list[int], lane: Box
) -> list[tuple[int, Box]]:
    """Each task as early as it can be in this order. Gives the bars, to be named later."""
    order, time, figure = machine_order(scene.state, machine), scene.time, scene.figure
    bars, y = [], lane.centre[1]
    end = 0
    for previous, task in zip([None, *chain], chain, strict=False):
        window = scene.windows[task]
        start = window.earliest_start
        if previous is not None:
            start = max(start, end + order.setup(previous, task))
            is_open = not (window.is_fixed and scene.windows[previous].is_fixed)
            if is_open and time.clamped(start) - time.clamped(end) > 7:
                figure.arrow([(time.clamped(end), y), (time.clamped(start), y)], THEN, 5)
        end = start + window.duration
        bar = lane._replace(x=time.clamped(start), width=time.clamped(end) - time.clamped(start))
        if bar.width > 0 and not window.is_fixed:
            figure.rect(bar, IN_ORDER._replace(fill=series(scene.schedule.tasks[task].group)))
            figure.spots.append(task_spot(scene, bar, task))
            bars.append((task, bar))
    return bars


def draw_others(scene: ChartScene, machine: Resource, chain: list[int], lane: Box) -> None:
    """Those that are on the machine but not in the chain, as lines along its foot."""
    lines: dict[Role, list[tuple[float, ...]]] = defaultdict(list)
    for task in _there(scene, machine):
        window, y = scene.windows[task], lane.bottom - 1
        left, right = map(scene.time.clamped, (window.earliest_start, window.earliest_end))
        if task not in chain and not window.is_fixed and right - left > 2:
            lines[series(scene.schedule.tasks[task].group)].append((left + 1, y, right - 1, y))
    for colour, ends in lines.items():
        scene.figure.strokes(ends, PLACE_OPEN._replace(stroke=colour))


def _there(scene: ChartScene, machine: Resource) -> list[int]:
    tasks = (task for task, _ in machine.demands if scene.windows[task].duration)
    return [task for task in tasks if scene.presences[task] is Presence.PRESENT]


def name_chain(scene: ChartScene, bars: list[tuple[int, Box]]) -> None:
    for task, bar in bars:
        if bar.height >= 9.5:
            scene.labels.name(scene.index.name_forms(task), bar, Role.INK)


def order_text(scene: ChartScene, machine: Resource, chains: list[list[int]], room: float) -> str:
    """`order so far: A < B < C;  D < C`. Short of room, the decision's chain is kept."""
    ordered = {task for chain in chains for task in chain}
    loose = [scene.schedule.tasks[t].name for t in _there(scene, machine) if t not in ordered]
    if len(machine.demands) > _MOST_TASKS:
        return ""
    if not chains:
        told = [f"in no order yet: {', '.join(loose)}"] if len(loose) > 1 else []
        alone = (
            f"only {loose[0]} is sure to be on it" if len(loose) == 1 else "no order is known yet"
        )
        return first_fitting([*told, alone, ""], room)
    decided = set(scene.step.decision.tasks if scene.step.decision else ())
    chains = sorted(chains, key=lambda chain: not decided.issubset(chain))
    parts = [" < ".join(scene.schedule.tasks[task].name for task in chain) for chain in chains]
    forms = [f"order so far: {'; '.join(parts)}"]
    if loose:
        forms.insert(0, f"{forms[0]}; open: {', '.join(loose)}")
    for shown in range(min(len(parts) - 1, _MOST_CHAINS), 0, -1):
        forms.append(f"order so far: {'; '.join(parts[:shown])}; and more")
    forms.append(f"a chain of {len(chains[0])} tasks is in order")
    return first_fitting([*forms, ""], room)
