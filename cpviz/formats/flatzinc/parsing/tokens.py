"""Cuts FlatZinc into tokens, and reads its literals, arrays and annotations."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from cpviz.formats.flatzinc.parsing.items import Call, Program
from cpviz.model.domain import Domain
from cpviz.model.limits import MAX_MAGNITUDE, MAX_NESTING
from cpviz.words import shorten

_TOKEN = re.compile(
    r"""[A-Za-z_][A-Za-z0-9_]* | [,()\[\];] | -?0x[0-9a-fA-F]+ | -?0o[0-7]+
    | [-+]?[0-9]+ (?:\.[0-9]+)? (?:[eE][-+]?[0-9]+)? | :: | \.\. | %.*
    | "[^"\\]* (?:\\.[^"\\]*)* "? | \S""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"[-+]?[0-9]")
_TOKENS_BETWEEN_REPORTS = 100_000


class TokenStream:
    """A cursor in FlatZinc text. `token` is the next one, and is empty at the end of the file."""

    def __init__(self, program: Program, text: str, on_progress: Callable[[float], None]) -> None:
        self.program = program
        self.line = 1
        # What each name stands for. Numbers are remembered here too, since most come again.
        self.symbols: dict[str, Any] = {"true": True, "false": False}
        self._on_progress = on_progress
        self._rest = self._scan(text)
        self.token = next(self._rest)

    def advance(self) -> str:
        taken, self.token = self.token, next(self._rest)
        return taken

    def take(self, token: str) -> bool:
        """Move past this token, if it is the next."""
        if self.token != token:
            return False
        self.advance()
        return True

    def expect(self, token: str) -> None:
        if not self.take(token):
            self.refuse_token(f"“{token}”")

    def name(self) -> str:
        if not self.token.isidentifier():
            self.refuse_token("a name")
        return self.advance()

    def value(self, depth: int = 0, in_annotation: bool = False) -> Any:
        """A number, Boolean, float, string, set, unknown, list or annotation."""
        token = self.token
        if (found := self.symbols.get(token)) is None:
            if token in ("[", "{"):
                return self._collection(depth, in_annotation)
            if token.isidentifier() and in_annotation:
                return self.annotation(depth)
            found = self._literal()
        self.token = next(self._rest)
        if self.token == "..":
            return self._range(found, depth)
        if self.token == "[" and type(found) is list:
            return self._entry(found, depth)
        if self.token == "(" and in_annotation:
            return Call(token, self.values("(", ")", depth, in_annotation))
        return found

    def values(
        self, opening: str, closing: str, depth: int = 0, in_annotation: bool = False
    ) -> list[Any]:
        self._check_depth(depth)
        self.expect(opening)
        items = []
        while self.token != closing:
            items.append(self.value(depth + 1, in_annotation))
            if self.token != ",":
                break
            self.token = next(self._rest)
        self.expect(closing)
        return items

    def annotation(self, depth: int = 0) -> Call:
        if self.token.startswith('"'):
            return Call("mzn_expression_name", [self.value()])
        return Call(self.name(), self.values("(", ")", depth, True) if self.token == "(" else [])

    def annotations(self) -> list[Call]:
        found = []
        while self.take("::"):
            found.append(self.annotation())
        return found

    def refuse(self, complaint: str) -> NoReturn:
        raise self.program.error(self.line, complaint)

    def refuse_token(self, wanted: str) -> NoReturn:
        if not self.token:
            self.refuse(f"the file ends where {wanted} should follow")
        self.refuse(f"{wanted} should follow, not {shorten(self.token, 30)!r}")

    def _scan(self, text: str) -> Iterator[str]:
        done = unreported = 0
        for number, line in enumerate(text.split("\n"), 1):
            tokens = _TOKEN.findall(line)
            if tokens and tokens[-1][0] == "%":
                tokens.pop()
            for start in range(0, len(tokens), _TOKENS_BETWEEN_REPORTS):
                self.line, part = number, tokens[start : start + _TOKENS_BETWEEN_REPORTS]
                unreported += len(part)
                if unreported >= _TOKENS_BETWEEN_REPORTS:
                    unreported = 0
                    self._on_progress((done + len(line) * start / len(tokens)) / len(text))
                yield from part
            done += len(line) + 1
        while True:
            yield ""

    def _literal(self) -> Any:
        token = self.token
        if token.isidentifier():
            self.refuse(f"{shorten(token, 40)} has not been declared")
        if len(token) > 1 and token[0] == token[-1] == '"':
            return re.sub(r"\\(.)", lambda m: " " if m[1] in "nt" else m[1], token[1:-1])
        if not _NUMBER.match(token):
            self.refuse_token("a value")
        base = 16 if "x" in token else 8 if "o" in token else 10
        if base == 10 and not token.lstrip("+-").isdigit():
            return float(token)
        if len(token) > 40 or abs(number := int(token, base)) >= MAX_MAGNITUDE:
            self.refuse(f"{shorten(token, 30)} is beyond the limit for numbers, below ±10^18")
        self.symbols[token] = number
        return number

    def _collection(self, depth: int, in_annotation: bool) -> Any:
        if self.token == "[":
            return self.values("[", "]", depth, in_annotation)
        members = self.values("{", "}", depth)
        if any(type(member) is float for member in members):
            return 0.0
        if not all(type(member) is int for member in members):
            self.refuse("a set may hold only whole numbers")
        return Domain.of(members)

    def _range(self, low: Any, depth: int) -> Domain | float:
        """Sets of floats are of no use here, so any float stands for one."""
        self._check_depth(depth)
        self.advance()
        high = self.value(depth + 1)
        kinds = {type(low), type(high)}
        if float in kinds:
            return 0.0
        if kinds != {int}:
            self.refuse("a range needs a whole number at each end")
        return Domain.between(low, high)

    def _entry(self, array: list[Any], depth: int) -> Any:
        match self.values("[", "]", depth):
            case [int(index)] if 1 <= index <= len(array):
                return array[index - 1]
        raise self.program.error(
            self.line, f"an index into this array must be from 1 to {len(array)}"
        )

    def _check_depth(self, depth: int) -> None:
        if depth > MAX_NESTING:
            self.refuse(f"brackets may be nested {MAX_NESTING} deep at most")
