"""Reads domains out of what another solver says about a node. That is often not quite JSON."""

import re
from functools import lru_cache

from cpviz.model.domain import Domain, Range
from cpviz.model.limits import MAX_MAGNITUDE

# Gecode: `var 1..9: x;`, `var int: x = 3;` and `var array_union([1..2,5..5]): x;`.
_DECLARATION = re.compile(r"\bvar ([^:;\n]{1,9999}): ([^;=\n]{1,200}?)(?: = ([^;\n]{1,40}))?;")
# Chuffed: `"x":[1,3]` and `b:'true'`. Choco: `"x":"1 4..6"`.
_ENTRY = re.compile(
    r"""[{,]\s{0,99}(?:"([^"]{1,200})"|([^\s"{,:]{1,200}))\s{0,9}:\s{0,9}"""
    r"""(\[[-\d\s,\[\]]*\]|'\w{1,5}'|"[^"]*")"""
)
_PIECE = re.compile(r"(-?\d{1,19})(?:\.\.(-?\d{1,19}))?")
_PAIR = re.compile(r"\[\s*(-?\d+)\s*,\s*(-?\d+)\s*\]")
_TRUTHS = {"true": "1", "false": "0", "bool": "0..1", "undef": "0..1"}
_NOT_VARIABLES = ("nogoods", "blocks", "reasons", "domains")


def reported_domains(info: str) -> dict[str, Domain]:
    """Whatever does not parse is left out."""
    texts = {name: value or values for values, name, value in _DECLARATION.findall(info)}
    if not texts:
        texts = {quoted or bare: values for quoted, bare, values in _ENTRY.findall(info)}
    domains = {name: _domain(text) for name, text in texts.items() if name not in _NOT_VARIABLES}
    return {name: domain for name, domain in domains.items() if domain}


@lru_cache(4096)
def _domain(text: str) -> Domain:
    text = text.strip("\"'").removeprefix("array_union")
    text = _PAIR.sub(r"\1..\2", _TRUTHS.get(text, text))
    if _PIECE.sub("", text).strip("()[]{}, \t\n"):
        return Domain()
    ranges: list[Range] = []
    for low, high in sorted((int(a), int(b or a)) for a, b in _PIECE.findall(text)):
        if low > high or max(-low, high) > MAX_MAGNITUDE:
            return Domain()
        if ranges and low <= ranges[-1][1] + 1:
            ranges[-1] = ranges[-1][0], max(high, ranges[-1][1])
        else:
            ranges.append((low, high))
    return Domain(ranges)
