"""For each kind of step record, and each turn of phrase: a sentence found true and plain."""

import importlib
import pkgutil

# Each module of this folder may list some, under the same name.
SENTENCES = [
    reviewed
    for module in pkgutil.iter_modules(__path__)
    for reviewed in getattr(importlib.import_module(f"{__name__}.{module.name}"), "SENTENCES", [])
]
