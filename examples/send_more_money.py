"""SEND + MORE = MONEY.

Propagation does nearly all the work. Step by propagator call to watch the domains shrink.

Each letter stands for a different digit, and no number begins with 0.
"""

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("send-more-money")
    digit = {letter: m.int_var(letter, range(10)) for letter in "SENDMORY"}

    def number(word: str) -> cp.Expression:
        return sum(10**place * digit[letter] for place, letter in enumerate(reversed(word)))

    m.add(digit["S"] != 0)
    m.add(digit["M"] != 0)
    m.add(number("SEND") + number("MORE") == number("MONEY"), name="the sum")
    m.add(cp.all_different(digit.values()), name="all different")
    return m
