"""For each kind of step record: a check of all that it claims, by the model's own definitions."""

from tests.replay.meaning.claims import backtracking, propagation, search
from tests.replay.meaning.claims.scene import CLAIMS, Oracle, Scene

__all__ = ["CLAIMS", "Oracle", "Scene", "backtracking", "propagation", "search"]
