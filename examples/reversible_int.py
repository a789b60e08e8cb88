"""A reversible integer.

Trailing keeps a value just before it first changes. Copying keeps it at every save.

Step by save or restore, with the Trail in sight. Then set State to copy under Options.

The integer is the lower bound of n, so that it is all the state there is. The search is scripted to
go down one path: the root sets 15 and 20, the next node sets 25, and the last changes nothing.
"""

from collections.abc import Callable

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("reversible-int")
    n = m.int_var("n", [10, 15, 20, 25])
    m.add(n >= 15, name="set 15")
    m.add(n >= 20, name="set 20")

    def set_25(domain: Callable) -> list | None:
        return [n >= 25] if domain(n).size > 1 else None

    m.branch_with(set_25)
    # One path is not the whole tree, so the method is one that claims no proof.
    m.hint(search="bbs", propagation="forward", all_solutions=True)
    m.describe(
        "A reversible integer starts at 10. Here it is the least value of n. The steps are: save; "
        "set 15; set 20; save; set 25; save; and restore three times. How many entries does the "
        "trail hold after the last save, and what does each restore give? To see each set by "
        "itself, step by event."
    )
    return m
