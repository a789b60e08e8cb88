"""Draws plots with pyqtgraph. It is slow to load, so it is imported at its first use."""

import os

# It would take PyQt if the user's environment said so, and two bindings in one process crash.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
