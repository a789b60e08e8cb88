"""How much pheromone lies on each value of each variable, as in the MAX-MIN ant system."""

from collections.abc import Iterable

from cpviz.trace.records.rows import FULL_PHEROMONE, PheromoneLevel, PheromoneLevels

# No trail fades below this, so that no value is ever ruled out.
_FAINTEST = 0.01


class Pheromones:
    """A level up to 1 for each value. Only those above the common level are stored."""

    def __init__(self, evaporation: int) -> None:
        self._share = evaporation / 100
        # The level wherever no ant has lately been. All begin at the most that they can have.
        self._ground = 1.0
        self._levels: dict[tuple[int, int], float] = {}

    def on(self, index: int, value: int) -> float:
        return self._levels.get((index, value), self._ground)

    def update(self, trail: Iterable[tuple[int, int]]) -> None:
        """All evaporate by a share, and those of the trail get that share back."""
        laid = {choice: self._faded(self.on(*choice)) + self._share for choice in trail}
        self._ground = self._faded(self._ground)
        levels = {choice: self._faded(level) for choice, level in self._levels.items()} | laid
        self._levels = {c: min(level, 1) for c, level in levels.items() if level > self._ground}

    def row(self) -> PheromoneLevels:
        others = [
            PheromoneLevel(index, value, round(level * FULL_PHEROMONE))
            for (index, value), level in self._levels.items()
        ]
        return PheromoneLevels(round(self._ground * FULL_PHEROMONE), tuple(others))

    def _faded(self, level: float) -> float:
        return max(level * (1 - self._share), _FAINTEST)
