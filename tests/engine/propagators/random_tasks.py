"""Small resources whose tasks have narrow windows, so that the rules have something to find."""

import random

import cpviz as cp


def resource(seed, rules=None, optional=True, varying=True, has_setups=False, count=3):
    """A `cumulative`, or with `rules` a `disjunctive`. Each task has variables of its own."""
    rng, m = random.Random(seed), cp.Model(f"tasks {seed}")
    firsts = [rng.randint(0, 4) for _ in range(count)]
    starts = [
        m.int_var(name, range(first, first + rng.choice([1, 2, 3, 5])))
        for name, first in zip("ABCDEFGH", firsts, strict=False)
    ]

    def size(name, low, high):
        if varying and rng.random() < 0.25:
            return m.int_var(name, [rng.randint(low - 1, low + 1), high, high + 2])
        return rng.randint(low, high)

    durations = [size(f"length of {x}", 1, 4) for x in starts]
    present = [m.bool_var(f"has {x}") if optional and rng.random() < 0.5 else True for x in starts]
    if rules:
        setups = [[rng.randint(0, 2) for _ in starts] for _ in starts] if has_setups else None
        whole = cp.disjunctive(starts, durations, rules=rules, setups=setups, present=present)
    else:
        demands = [size(f"need of {x}", 1, 3) for x in starts]
        whole = cp.cumulative(starts, durations, demands, size("room", 2, 3), present=present)
    m.add(whole, name="it")
    return m


def shop(seed, has_shared_starts):
    """Two jobs, of two operations and of one. Each operation runs on either of two machines."""
    rng, m = random.Random(seed), cp.Model(f"shop {seed}")
    lanes, end, ends = [[], []], m.int_var("end", range(6)), []
    for name in "ABC":
        first = m.bool_var(f"{name} on 0")
        shared = m.int_var(name, range(4)) if has_shared_starts else None
        # With starts of its own, an operation has few, to keep brute force quick.
        own = [
            shared if has_shared_starts else m.int_var(f"{name}{k}", rng.sample(range(4), 2))
            for k in (0, 1)
        ]
        ways = list(zip(own, [rng.randint(1, 3), rng.randint(1, 3)], [first, ~first], strict=True))
        for lane, (start, duration, present) in zip(lanes, ways, strict=True):
            lane.append((start, duration, present))
            m.add(cp.implies(present, start + duration <= end))
            if name == "B":
                for before, length, was_present in ends[0]:
                    m.add(cp.implies(present & was_present, before + length <= start))
        ends.append(ways)
    for number, lane in enumerate(lanes):
        starts, durations, present = zip(*lane, strict=True)
        m.add(cp.disjunctive(starts, durations, present=present), name=f"machine {number}")
    m.minimize(end)
    return m
