"""Every figure gets a panel. Those listed here get one that does more than scroll."""

from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.panels.events import EventsPanel
from cpviz.ui.panels.gantt import GanttPanel
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.plot import CostPanel, DepthPanel, ObjectivePanel
from cpviz.ui.panels.timeline import TimelinePanel
from cpviz.ui.panels.tree import FoldedPanel, IterationsPanel, TreePanel
from cpviz.ui.panels.zoomable import ZoomablePanel

PANELS: dict[str, type[Panel]] = {
    "tree": TreePanel,
    "iterations": IterationsPanel,
    "cost": CostPanel,
    "icicle": ZoomablePanel,
    "pixels": ZoomablePanel,
    "by-depth": DepthPanel,
    "folded": FoldedPanel,
    "gantt": GanttPanel,
    "domains": DomainsPanel,
    "objective": ObjectivePanel,
    "events": EventsPanel,
    "timeline": TimelinePanel,
}
