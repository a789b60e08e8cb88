"""Linear relaxation.

Two products, two resources. The best corner is fractional, and cuts lead to whole numbers.
"""

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("production")
    tables, chairs = m.int_var("tables", range(9)), m.int_var("chairs", range(9))
    m.add(7 * tables + 3 * chairs <= 36, name="wood")
    m.add(4 * tables + 9 * chairs <= 50, name="labour")
    m.maximize(8 * tables + 7 * chairs, name="profit")
    m.hint(search="lp-bnb")
    return m
