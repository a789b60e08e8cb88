"""Recursion without Python's limit on depth.

A search is a generator that writes `yield explore(...)` where a book writes `explore(...)`.
"""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")
Recursive = Generator[Any, Any, T]


def run(call: Recursive[T]) -> T:
    stack: list[Recursive[Any]] = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    value: T = result
    return value
