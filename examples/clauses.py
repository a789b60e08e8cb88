"""Random 3-SAT.

GSAT flips one variable at a time, and wanders over plateaus until the last clause is true.

Each clause has three literals. With about 4.3 clauses to a variable, such formulas are at their
hardest. These are drawn so that a hidden assignment meets them all.
"""

from random import Random

import cpviz as cp


def build(variables: int = 16, clauses: int = 70, draw: int = 2) -> cp.Model:
    if variables < 3:
        raise cp.ModelError("A clause needs 3 variables.")
    if clauses > 500_000:
        raise cp.ModelError("The limit is 500,000 clauses.")
    m, random = cp.Model("clauses"), Random(draw)
    x = m.bool_vars("x", variables)
    hidden = [random.random() < 0.5 for _ in x]
    for _ in range(clauses):
        picked = sorted(random.sample(range(variables), 3))
        while True:
            signs = [random.random() < 0.5 for _ in picked]
            if any(hidden[i] == sign for i, sign in zip(picked, signs, strict=True)):
                break
        a, b, c = (x[i] if sign else ~x[i] for i, sign in zip(picked, signs, strict=True))
        m.add(a | b | c)
    m.hint(search="gsat")
    m.describe(
        f"Make each of {variables} variables true or false, so that every clause has a true "
        f"literal. The clauses, {len(m.constraints)} in all, are drawn at random and have three "
        "literals each. The violation is the number of false clauses."
    )
    return m
