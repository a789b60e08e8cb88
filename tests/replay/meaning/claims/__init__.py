"""For each kind of step record: a check of all that it claims, by the model's own definitions."""

import importlib
import pkgutil

from tests.replay.meaning.claims.scene import CLAIMS, Oracle, Scene

__all__ = ["CLAIMS", "Oracle", "Scene"]

# Each module of this folder adds its checks to CLAIMS when it is imported.
for module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{module.name}")
