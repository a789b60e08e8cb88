"""Exams.

A branching function of your own: unused time slots are all alike, so try only one of them.

Exams that share a student need different slots. Three slots are too few, and the proof is far
shorter than with --branching enumerate.
"""

from collections.abc import Callable

import cpviz as cp

EXAMS = ["logic", "maths", "music", "art", "law", "Latin"]


def build(slots: int = 3) -> cp.Model:
    m = cp.Model("exams")
    slot = [m.int_var(exam, range(slots)) for exam in EXAMS]
    # Logic clashes with all the rest, and those clash in a ring.
    hub, *ring = slot
    for exam, following in zip(ring, ring[1:] + ring[:1], strict=True):
        m.add(exam != hub)
        m.add(exam != following)

    def one_new_slot(domain: Callable) -> list | None:
        exam = next((x for x in slot if domain(x).size > 1), None)
        if exam is None:
            return None
        last_used = max((domain(x).min for x in slot if domain(x).size == 1), default=-1)
        return [exam == value for value in domain(exam) if value <= last_used + 1]

    m.branch_with(one_new_slot)
    m.describe(
        f"Give each exam a time slot in 0..{slots - 1}. Logic must differ from every other exam, "
        f"and each from its two neighbours in the ring {'–'.join([*EXAMS[1:], EXAMS[1]])}. Unused "
        "slots are all alike, so the model's own branching tries only one of them."
    )
    return m
