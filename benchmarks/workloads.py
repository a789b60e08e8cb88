"""What `performance.py` measures on: the same work for cpviz and its peers, and extreme shapes."""

import random
import struct
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import cpviz as cp
from cpviz.model.analysis.schedule import Schedule


def queens_flatzinc(n: int, is_global: bool) -> str:
    """As Debian's MiniZinc compiles it for Gecode, or with Gecode's own all_different."""
    lines = [f"var 0..{n - 1}: q{i} :: output_var;" for i in range(n)]
    queens = f"[{', '.join(f'q{i}' for i in range(n))}]"
    for slope in (0, 1, -1):
        if is_global:
            offsets = [slope * i for i in range(n)]
            lines.append(f"constraint all_different_offset({offsets}, {queens}) :: val;")
            continue
        for i, j in combinations(range(n), 2):
            lines.append(f"constraint int_lin_ne([1, -1], [q{i}, q{j}], {slope * (j - i)});")
    return "\n".join(
        [*lines, f"solve :: int_search({queens}, input_order, indomain_min, complete) satisfy;"]
    )


def schedule_flatzinc(model: cp.Model) -> str:
    """The same tasks, precedences and resources, with Gecode's own propagators."""
    schedule, horizon = Schedule(model), max(x.domain.max for x in model.variables)
    lengths = [task.duration.value(()) for task in schedule.tasks]
    tasks, end = range(len(lengths)), horizon + max(lengths)
    lines = [*(f"var 0..{horizon}: s{t};" for t in tasks), f"var 0..{end}: end :: output_var;"]
    arcs = [(p.before, f"s{p.after}") for p in schedule.precedences] + [(t, "end") for t in tasks]
    lines += [
        f"constraint int_lin_le([1, -1], [s{t}, {later}], {-lengths[t]});" for t, later in arcs
    ]
    for resource in schedule.resources:
        users = [task for task, _ in resource.demands]
        given = f"[{', '.join(f's{t}' for t in users)}], {[lengths[t] for t in users]}"
        demands = [demand.value(()) for _, demand in resource.demands]
        shared = f"cumulatives({given}, {demands}, {resource.capacity})"
        call = f"gecode_schedule_unary({given})" if resource.is_machine else shared
        lines.append(f"constraint {call};")
    starts = ", ".join(f"s{t}" for t in tasks)
    search = f"int_search([{starts}, end], dom_w_deg, indomain_split, complete)"
    return "\n".join([*lines, f"solve :: {search} minimize end;"])


def wide_flatzinc(count: int) -> str:
    """About 215 bytes for each of `count`."""
    rng, some = random.Random(0), range(count // 10)
    lines = [f"var 1..20: x{i} :: output_var;" for i in some]
    truths = [f"X_INTRODUCED_{i}_" for i in range(count)]
    lines += [f"var bool: {b} :: var_is_introduced :: is_defined_var;" for b in truths]
    for b in truths:
        pair = f"[x{rng.choice(some)}, x{rng.choice(some)}]"
        lines.append(f"constraint int_lin_le_reif([1, -1], {pair}, 3, {b}) :: defines_var({b});")
    lines += [
        f"constraint bool_clause([{a}, {b}], []);"
        for a, b in zip(truths[::2], truths[1::2], strict=True)
    ]
    return "\n".join([*lines, "solve satisfy;"])


def write_stream(path: Path, count: int) -> None:
    """A random binary tree of so many nodes, as Gecode would send it."""

    def frames() -> Iterator[bytes]:
        yield struct.pack("<IB", 1, 2)
        rng, stack = random.Random(0), [(-1, 0, 0, count | 1)]
        for number in range(count | 1):
            parent, rank, depth, size = stack.pop()
            label = f"x[{depth}] {'!=' if rank else '='} {number % 7}".encode()
            kind = (2, 2) if size > 1 else (0, int(number % 1000 > 0))
            body = struct.pack(">B8iBBi", 0, number, 0, 0, parent, 0, 0, rank, *kind, 0, len(label))
            yield struct.pack("<I", len(body) + len(label)) + body + label
            if size > 1:
                left = rng.randrange(size // 2) * 2 + 1
                stack += [(number, 1, depth + 1, size - 1 - left), (number, 0, depth + 1, left)]
        yield struct.pack("<IB", 1, 1)

    with path.open("wb") as file:
        file.writelines(frames())


def deep(size: int) -> tuple[cp.Model, dict[str, object]]:
    """A comb: each value is tried and fails, one level below the last."""
    m = cp.Model()
    x, y = m.int_var("x", range(size)), m.int_var("y", range(size))
    m.add(x == y)
    m.add(x != y)
    return m, {}


def bushy(size: int) -> tuple[cp.Model, dict[str, object]]:
    m = cp.Model()
    m.add(m.int_var("x", range(size)) == size - 1)
    return m, {"search": "bt"}


def many_variables(size: int) -> tuple[cp.Model, dict[str, object]]:
    m = cp.Model()
    xs = m.int_vars("x", size, range(3))
    for i in range(size - 1):
        m.add(xs[i] != xs[i + 1])
    return m, {}


def wide_domain(size: int) -> tuple[cp.Model, dict[str, object]]:
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(size))
    m.add(x + y == size)
    m.add(x != y)
    m.maximize(2 * x + y)
    return m, {"branching": "split", "val_order": "max"}
