"""Says how each constraint is filtered under full propagation, or refuses to."""

from cpviz.engine.propagator import MEANINGS, Strength
from cpviz.errors import InputError
from cpviz.export.worksheets.statement import rules
from cpviz.model.constraints.general import code_in
from cpviz.model.constraints.scheduling import Cumulative
from cpviz.trace.header import Header
from cpviz.words import listing

_WITH_SIZES = "time-table, sizes too"
_SIZES = (
    "Sizes: a task counts with its least duration and demand, against the greatest capacity. The "
    "capacity is at least the profile's peak, and the demand of each task that must run. Such a "
    "task demands at most the capacity, less what the others use under its mandatory part. A "
    "duration is at most the longest that fits from the task's earliest start up to the first "
    "stretch that has no room for it and that it cannot start after."
)
_TIME_TABLE = "time-table"
_LONGEST_LIST = 80
_PART_BY_PART = (
    "Part by part: each comparison or function in it is filtered by itself, and the value of a "
    "function is a variable of its own."
)


def is_filtered(header: Header) -> bool:
    """Whether propagators do the work, and not checks or a consistency algorithm."""
    return header.propagation == "full" and header.has_tree


def filterings_of(header: Header, cause: int) -> dict[str, list[str]]:
    """The parts of a constraint or of the objective, by how they are filtered."""
    model, found = header.model, dict[str, list[str]]()
    condition = model.constraints[cause].condition if cause >= 0 else None
    for part in (part for part in header.propagators if part.cause == cause):
        filtering = part.strength
        # The user's own code may remove more than it claims, unless it claims all that it can.
        is_coded = condition is not None and any(True for _ in code_in(condition))
        if (
            filtering == Strength.SOUND
            and isinstance(condition, Cumulative)
            and not condition.present
        ):
            sizes = (*condition.durations, *condition.demands, condition.capacity)
            filtering = _WITH_SIZES if any(size.variables for size in sizes) else _TIME_TABLE
        elif filtering == Strength.SOUND or (is_coded and filtering != Strength.DOMAIN):
            whose = f"“{model.constraints[cause].name}”" if cause >= 0 else "The objective"
            raise InputError(
                f"{whose} is filtered by a rule of its own, which a worksheet cannot state. "
                "Set the exercise with forward checking (--search fc) instead."
            )
        found.setdefault(filtering, []).append(part.text)
    return found


def summary(filterings: dict[str, list[str]]) -> str:
    if not filterings:
        # It has been turned into the domains at once, or always holds.
        return Strength.DOMAIN.value
    if len(filterings) > 1:
        texts = {how: listing(parts, most=len(parts)) for how, parts in filterings.items()}
        worst = max(texts, key=lambda how: ("…" in texts[how], len(texts[how])))
        if "…" in texts[worst] or len(texts[worst]) > _LONGEST_LIST:
            del texts[worst]
            texts[worst] = "the rest"
        return f"part by part: {'; '.join(f'{how} for {text}' for how, text in texts.items())}"
    ((how, parts),) = filterings.items()
    return f"{how}, part by part" if len(parts) > 1 else how


def meanings_of(filterings: list[dict[str, list[str]]]) -> list[str]:
    used = dict.fromkeys(how for own in filterings for how in own or [Strength.DOMAIN])
    meanings = [
        f"{how.capitalize()}: {MEANINGS[Strength(how)]}."
        for how in used
        if how not in (_TIME_TABLE, _WITH_SIZES)
    ]
    if any(sum(map(len, own.values())) > 1 for own in filterings):
        meanings.append(_PART_BY_PART)
    if _TIME_TABLE in used or _WITH_SIZES in used:
        meanings.append(f"Time-table: {rules.MANDATORY_PART} {rules.TIME_TABLING}")
    if _WITH_SIZES in used:
        meanings.append(_SIZES)
    return meanings
