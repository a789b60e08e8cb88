"""What each run option means and needs, and how a user's choices become the `Options` of a run."""

from cpviz.engine.settings.declarations import FOR_AN_OBJECTIVE, OPTIONS, defaults
from cpviz.engine.settings.option import Option
from cpviz.engine.settings.resolving import (
    checked,
    has_option,
    incompatibility,
    missing_requirement,
    refuse_conflicts,
    resolve_options,
)

__all__ = [
    "FOR_AN_OBJECTIVE",
    "OPTIONS",
    "Option",
    "checked",
    "defaults",
    "has_option",
    "incompatibility",
    "missing_requirement",
    "refuse_conflicts",
    "resolve_options",
]
