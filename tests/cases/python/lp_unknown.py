import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("lp_unknown")
    x, y, z = (m.int_var(n, range(4)) for n in "xyz")
    m.add(2766117 * x + 1363000 * y - 3 * z == 6855117)
    m.maximize(-2 * x + y + 2161081 * z)
    return m
