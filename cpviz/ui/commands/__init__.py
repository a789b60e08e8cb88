"""Every command of the window, declared once: title, key, menu, and when it is enabled."""

from cpviz.ui.commands.debug import DEBUG
from cpviz.ui.commands.file import FILE
from cpviz.ui.commands.help import HELP
from cpviz.ui.commands.run import RUN
from cpviz.ui.commands.step import STEP
from cpviz.ui.commands.teach import TEACH
from cpviz.ui.commands.view import VIEW

MENUS = [FILE, RUN, STEP, DEBUG, VIEW, TEACH, HELP]
# The names of the commands whose keys also work in the presenter's window.
FOR_PRESENTER = [
    *(command.name for command in STEP.commands()),
    *("next-bookmark", "previous-bookmark", "lesson", "present", "leave"),
]
