"""Every figure gets a panel. Those listed here get one that does more than scroll."""

from cpviz.ui.panels.curve import CurvePanel
from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.panels.events import EventsPanel
from cpviz.ui.panels.gantt import GanttPanel
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.plot import PlotPanel
from cpviz.ui.panels.timeline import TimelinePanel
from cpviz.ui.panels.tree import FoldedPanel, IterationsPanel, TreePanel

PANELS: dict[str, type[Panel]] = {
    "tree": TreePanel,
    "iterations": IterationsPanel,
    "cost": CurvePanel,
    "icicle": PlotPanel,
    "pixels": PlotPanel,
    "folded": FoldedPanel,
    "gantt": GanttPanel,
    "domains": DomainsPanel,
    "objective": PlotPanel,
    "events": EventsPanel,
    "timeline": TimelinePanel,
}
