"""How a weighted sum is written."""

from collections.abc import Sequence


def sum_text(weights: Sequence[int], terms: Sequence[str], constant: int) -> str:
    """As `2·x - y + 3`. A weight of 1 and a constant of 0 are left out."""
    signed = [
        (weight, term if abs(weight) == 1 else f"{abs(weight)}·{term}")
        for weight, term in zip(weights, terms, strict=True)
    ]
    if constant or not signed:
        signed.append((constant, str(abs(constant))))
    (first_sign, first), *rest = signed
    tail = "".join(f" {'-' if sign < 0 else '+'} {text}" for sign, text in rest)
    return ("-" if first_sign < 0 else "") + first + tail
