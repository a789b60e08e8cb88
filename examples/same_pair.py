"""Apart or together.

x = y and x ≠ y are each arc consistent, and so is their disjunction. Taken together, they are not.
"""

from typing import Literal

import cpviz as cp


def build(form: Literal["both", "conjunction", "disjunction"] = "both") -> cp.Model:
    m = cp.Model("same pair")
    x, y = m.int_var("x", [0, 1]), m.int_var("y", [0, 1])
    if form == "both":
        m.add(x == y)
        m.add(x != y)
    else:
        m.add((x == y) & (x != y) if form == "conjunction" else (x == y) | (x != y))
    m.hint(search="ac3")
    rule = {
        "both": "under two constraints: x = y, and x ≠ y",
        "conjunction": "under one constraint: x = y and x ≠ y",
        "disjunction": "under one constraint: x = y or x ≠ y",
    }[form]
    answer = "Any values will do." if form == "disjunction" else "There is no solution."
    question = "What does arc consistency make of it?"
    m.describe(f"Give x and y values in 0..1, {rule}. {answer} {question}")
    return m
