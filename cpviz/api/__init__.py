"""What Python programs call: solve a model, read a trace, open the window."""

from cpviz.api.solving import Result, propagate, solve
from cpviz.api.traces import Trace, open_trace
from cpviz.api.window import show

__all__ = ["Result", "Trace", "open_trace", "propagate", "show", "solve"]
