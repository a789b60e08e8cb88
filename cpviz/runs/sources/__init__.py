"""What a user can open: an example, a model, an instance file, a trace or another solver's run."""

from cpviz.runs.sources.loading import Loading, load, minizinc_instance, model_of
from cpviz.runs.sources.request import FORMAT_NAMES, Request, is_data

__all__ = ["FORMAT_NAMES", "Loading", "Request", "is_data", "load", "minizinc_instance", "model_of"]
