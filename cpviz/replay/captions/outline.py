"""Captions for a run of which only the tree was recorded, where the usual ones would guess."""

from collections.abc import Callable

from cpviz.replay.captions.search import here
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev


def _branch(moment: Moment) -> str:
    names = moment.names
    place = "At the root" if len(moment.levels) == 1 else f"After {here(moment)}"
    return f"{place}, the search branches on {names.variable(moment.event.a)}."


def _fail(moment: Moment) -> str:
    return f"{here(moment)} fails on {moment.names.quoted(moment.event.a)}."


def _value(moment: Moment) -> str:
    return f"In this solution, {moment.names.decision(moment.event.a, ev.EQUAL, moment.event.b)}."


WRITERS: dict[int, Callable[[Moment], str]] = {ev.BRANCH: _branch, ev.FAIL: _fail, ev.FIX: _value}
