"""SEND + MORE = MONEY.

Propagation does nearly all the work. Step by propagator call to watch the domains shrink.

Each letter stands for a different digit, and no number begins with 0.
"""

from typing import Literal

import cpviz as cp


def build(form: Literal["sum", "carries"] = "sum") -> cp.Model:
    m = cp.Model("send-more-money")
    digit = {letter: m.int_var(letter, range(10)) for letter in "SENDMORY"}

    def number(word: str) -> cp.Expression:
        return sum(10**place * digit[letter] for place, letter in enumerate(reversed(word)))

    m.add(digit["S"] != 0)
    m.add(digit["M"] != 0)
    if form == "sum":
        m.add(number("SEND") + number("MORE") == number("MONEY"), name="the sum")
    else:
        carries = [0, *(m.int_var(f"carry {i}", [0, 1]) for i in (1, 2, 3)), digit["M"]]
        for i, (a, b, c) in enumerate(["DEY", "NRE", "EON", "SMO"]):
            column = carries[i] + digit[a] + digit[b] == digit[c] + 10 * carries[i + 1]
            m.add(column, name=f"column {a} + {b}")
    m.add(cp.all_different(digit.values()), name="all different")
    how = "With all terms on one side: 1000·S + 91·E - 90·N + D - 9000·M - 900·O + 10·R - Y = 0."
    if form == "carries":
        how = "Each column is added by itself, with a carry."
    m.describe(
        "Give each letter a different digit, so that SEND + MORE = MONEY. Neither S nor M is "
        f"0. {how}"
    )
    return m
