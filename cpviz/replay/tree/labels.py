"""The nodes by their labels. Each different label is put into words only once."""

import numpy as np

from cpviz.replay.names import Names, label_parts
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED


class NodeLabels:
    def __init__(self, names: Names) -> None:
        nodes = names.nodes
        values = np.unique(nodes.value, return_inverse=True)[1]
        keys = ((nodes.variable.astype(np.int64) + 1) * 16 + nodes.relation) * len(nodes) + values
        _, samples, self._of = np.unique(keys, return_index=True, return_inverse=True)
        self._names, self._samples = names, samples.tolist()
        self._texts = [names.node(node) for node in self._samples]

    @staticmethod
    def of(names: Names) -> "NodeLabels":
        return names.nodes.remembered(NodeLabels, lambda: NodeLabels(names))

    def find(self, text: str) -> Ints:
        """The tried nodes with this very label, or else those whose label holds the text."""
        wanted, plain = _plain(text), list(map(_plain, self._texts))
        fits = [label == wanted for label in plain]
        if not any(fits):
            fits = [bool(wanted) and wanted in label for label in plain]
        return np.flatnonzero(
            np.array(fits, bool)[self._of] & ~self._names.nodes.has_status(*UNTRIED)
        )

    def variables(self) -> tuple[list[str], Ints]:
        """The variables that are branched on, and for each node which of them, or -1."""
        own = [
            self._variable(node, text)
            for node, text in zip(self._samples, self._texts, strict=True)
        ]
        numbers = {name: n for n, name in enumerate(dict.fromkeys(filter(None, own)))}
        return list(numbers), np.array([numbers.get(name, -1) for name in own], np.int32)[self._of]

    def _variable(self, node: int, text: str) -> str:
        if (index := int(self._names.nodes.variable[node])) >= 0:
            return self._names.variable(index)
        return parts[0] if (parts := label_parts(text)) else ""


def _plain(label: str) -> str:
    return "".join("".join(label_parts(label) or label).split()).casefold()
