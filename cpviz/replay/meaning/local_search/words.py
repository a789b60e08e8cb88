"""Costs, probabilities and penalties, in words."""

from cpviz.replay.names import Names
from cpviz.trace.records.notes import MILLION
from cpviz.trace.records.rows import AnnealingOdds, MoveCost, PenalisedFeature, PenaltyList
from cpviz.words import listing


def cost_text(names: Names, cost: MoveCost) -> str:
    violation = f"violation {cost.violation:,}"
    if not names.header.model.objective:
        return violation
    objective = f"{names.objective} {cost.objective}"
    return f"{violation} and {objective}" if cost.violation else objective


def cost_change_text(names: Names, before: MoveCost, after: MoveCost) -> str:
    """`violation falls from 9 to 5`, and the same for the objective where that matters."""
    violation = _change("violation", before.violation, after.violation)
    if not names.header.model.objective:
        return violation
    objective = _change(names.objective, before.objective, after.objective)
    return f"{violation}, and {objective}" if before.violation or after.violation else objective


def _change(name: str, old: int, new: int) -> str:
    if old == new:
        return f"{name} stays at {new}"
    return f"{name} {'rises' if new > old else 'falls'} from {old} to {new}"


def percent(millionths: int) -> str:
    if millionths < MILLION / 10**4:
        return "under 0.01%"
    if MILLION * 0.999 < millionths < MILLION:
        return "over 99.9%"
    return f"{100 * millionths / MILLION:.3g}%"


def odds_text(odds: AnnealingOdds) -> str:
    """A clause about a move that simulated annealing has drawn, without its subject."""
    if odds.rise <= 0:
        return f"does not add to the cost (Δ = {odds.rise}), so it is always accepted"
    return (
        f"adds Δ = {odds.rise} to the cost, so at temperature {odds.temperature / MILLION:.3g} "
        f"it is accepted with probability {percent(odds.odds)}"
    )


def feature_text(names: Names, feature: PenalisedFeature) -> str:
    return ", ".join(names.assignment(x, value) for x, value in feature.values) or "always"


def penalty_text(names: Names, penalties: PenaltyList) -> str:
    """A clause about those that have just been raised."""
    if not penalties.raised:
        return "nothing is left to penalise"
    first = penalties.features[0]
    target = listing(names.assignment(x, value) for x, value in first.values) or "every assignment"
    fault = f"its part in {names.objective}"
    if first.cause >= 0:
        fault = f"violating {names.quoted(first.cause)}"
    others = f", and likewise on {penalties.raised - 1:,} more" if penalties.raised > 1 else ""
    return f"a penalty of {penalties.amount} goes on {target}, for {fault}{others}"
