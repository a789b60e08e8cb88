import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("lp_unsat")
    x, y, z = (m.int_var(n, range(4)) for n in "xyz")
    m.add(4 * x + 3999997 * y + 3999998 * z == 15999998)
    m.add(3999998 * x + y + 1512281 * z <= 11024560)
    m.add(x + 3987265 * y - 3999997 * z == -25462)
    m.maximize(-3786062 * x + 5 * y - 3999998 * z)
    return m
