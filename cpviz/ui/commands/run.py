"""The Run menu."""

from cpviz.runs.children import folder
from cpviz.runs.children.live import LiveRun
from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.controllers.rerunner import Rerunner
from cpviz.ui.controllers.run_forms import RunForms
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.document import Document
from cpviz.ui.state.model_source import ModelSource

RUN = Menu(
    "&Run",
    [
        Command(
            "run",
            "Run",
            "Ctrl+R Ctrl+Return",
            Rerunner,
            Rerunner.run_draft,
            requires=ModelSource,
            icon="run",
        ),
        Command("reload", "Reload", "F5 Shift+R", Rerunner, Rerunner.reload, requires=Document),
        Command(
            "faster-search",
            "Run the faster search",
            "",
            Rerunner,
            Rerunner.run_faster_search,
            applies=lambda rerunner: rerunner.has_a_faster_search,
        ),
        Command(
            "parameters",
            "Parameters…",
            "Ctrl+P",
            RunForms,
            RunForms.edit_parameters,
            requires=ModelSource,
            icon="model",
        ),
        Command(
            "options",
            "Options…",
            "Ctrl+,",
            RunForms,
            RunForms.edit_options,
            requires=ModelSource,
            icon="options",
        ),
        Command(
            "compare",
            "Compare…",
            "Ctrl+M Shift+C",
            RunForms,
            RunForms.choose_comparison,
            requires=Cursor,
            icon="compare",
        ),
        None,
        Command(
            "pause",
            "Pause",
            "Ctrl+Shift+P",
            LiveRun,
            LiveRun.pause,
            applies=lambda run: run.state == folder.RUNNING,
            icon="pause",
        ),
        Command(
            "resume",
            "Go on",
            "Ctrl+G",
            LiveRun,
            LiveRun.resume,
            applies=lambda run: run.state == folder.PAUSED,
            icon="play",
        ),
        Command(
            "stop",
            "Stop",
            "Ctrl+.",
            LiveRun,
            LiveRun.stop,
            applies=lambda run: run.state in (folder.LOADING, folder.RUNNING, folder.PAUSED),
            icon="stop",
        ),
    ],
)
