"""Keeps the preferences in the user's settings folder."""

from pathlib import Path

from PySide6.QtCore import QSettings

from cpviz.ui.state.preferences import Preferences


def load_preferences() -> Preferences:
    return Preferences.from_json(str(_settings().value("preferences", "{}")))


def save_preferences(preferences: Preferences) -> None:
    _settings().setValue("preferences", preferences.to_json())


def settings_folder() -> Path:
    return Path(_settings().fileName()).absolute().parent


def _settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "cpviz", "cpviz")
