import cpviz as cp


def build():
    m = cp.Model("unary clash")
    x, y = m.int_var("x", [1, 2]), m.int_var("y", [1, 2])
    m.add(x != y)
    m.add(x > 2)
    return m
