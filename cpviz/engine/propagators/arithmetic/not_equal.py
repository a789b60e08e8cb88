"""x ≠ y."""

from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.variable import IntVar


class NotEqual(BasePropagator):
    """Nothing can be removed until one side is fixed."""

    strength, cost = Strength.DOMAIN, "constant"
    idempotent = True

    def __init__(self, x: IntVar, y: IntVar) -> None:
        self.x, self.y = x, y

    def subscribe(self) -> None:
        self.x.when_fixed(self)
        self.y.when_fixed(self)

    def propagate(self) -> None:
        if self.x.is_fixed:
            self.y.remove(self.x.min)
            self.entail()
        elif self.y.is_fixed:
            self.x.remove(self.y.min)
            self.entail()
