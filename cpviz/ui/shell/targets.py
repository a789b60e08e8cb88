"""What commands can act on in the tab in front."""

from cpviz.runs.children.live import LiveRun
from cpviz.ui.compare.cursor import LockstepCursor
from cpviz.ui.debug.drawer import Drawer
from cpviz.ui.debug.steering import SteeringBar
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.tabs import Page
from cpviz.ui.pages.workspace import Workspace
from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.document import Document
from cpviz.ui.state.model_source import ModelSource


def page_targets(page: Page | None) -> dict[type, object]:
    """By class, as a `Command` names its target. What the page lacks is left out."""
    if page is None:
        return {}
    trees = page.findChildren(TreeCanvas)
    targets: dict[type, object] = {TreeCanvas: next((t for t in trees if t.isVisible()), None)}
    if isinstance(page, RunPage):
        targets |= {
            Document: page.document,
            Cursor: page.document.cursor,
            LiveRun: page.document.live,
            ModelSource: page.tab.source,
            Drawer: page.drawer,
            SteeringBar: page.steering,
            Workspace: page.workspace,
            DomainsPanel: page.workspace.panels.get("domains") if page.workspace else None,
        }
    else:
        targets[LockstepCursor] = page.lockstep
    return {kind: target for kind, target in targets.items() if target is not None}
