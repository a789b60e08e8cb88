"""Every command of the window, declared once: title, key, menu, and when it is enabled."""

from cpviz.ui.commands.command import Command, Menu, always, with_trace
from cpviz.ui.commands.debug import DEBUG
from cpviz.ui.commands.file import FILE
from cpviz.ui.commands.run import RUN
from cpviz.ui.commands.step import STEP
from cpviz.ui.commands.teach import TEACH
from cpviz.ui.commands.view import VIEW

_HELP = Menu(
    "&Help",
    [
        Command("guide", "How to use cpviz", "F1", always, lambda w: w.show_guide()),
        Command("tour", "Take the tour", "", with_trace, lambda w: w.tour.begin()),
    ],
)
MENUS = [FILE, RUN, STEP, DEBUG, VIEW, TEACH, _HELP]
