"""The Help menu."""

from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.tour import GuidedTour
from cpviz.ui.widgets.guide import Guide

HELP = Menu(
    "&Help",
    [
        Command("guide", "How to use cpviz", "F1 ?", Guide, Guide.show),
        Command("tour", "Take the tour", "", GuidedTour, GuidedTour.begin, requires=Cursor),
    ],
)
