"""Linear relaxation.

Two products, two resources. The best corner is fractional, and branching leads to whole numbers.
"""

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("production")
    tables, chairs = m.int_var("tables", range(9)), m.int_var("chairs", range(9))
    m.add(7 * tables + 3 * chairs <= 36, name="wood")
    m.add(4 * tables + 9 * chairs <= 50, name="labour")
    m.maximize(8 * tables + 7 * chairs, name="profit")
    m.hint(search="lp-bnb")
    m.describe(
        "Make whole numbers of tables and chairs, up to 8 of each, for the most profit. A table "
        "takes 7 wood and 4 labour, and earns 8. A chair takes 3 wood and 9 labour, and earns 7. "
        "There are 36 wood and 50 labour."
    )
    return m
