"""What a variable order has counted, in its own terms."""

from cpviz.model.hints.flattening import ANNOTATED
from cpviz.replay.names import Names
from cpviz.trace.records.rows import Score
from cpviz.words import count


def order_of(names: Names, variable: int) -> str:
    """The variable order that has scored it. Each phase of a search annotation has its own."""
    order = str(names.header.options.get("var_order"))
    if order != ANNOTATED:
        return order
    phases = names.header.model.flattening.phases
    return next((phase.var_order for phase in phases if variable in phase.variables), order)


def score_text(names: Names, score: Score) -> str:
    variable, over, under = score
    ratio = f"{over / under:.3g}" if under else "∞"
    match order_of(names, variable):
        case "dom" | "max-dom":
            return count(over, "value")
        case "dom+deg":
            # It is stored as one sort key: the size, plus 1 / (degree + 2).
            return f"{count(over // under, 'value')}, degree {under - 2}"
        case "deg":
            return f"degree {over}"
        case "wdeg":
            return f"weighted degree {over}"
        case "dom/deg":
            return f"{count(over, 'value')} / degree {under} = {ratio}"
        case "dom/wdeg":
            return f"{count(over, 'value')} / weighted degree {under} = {ratio}"
        case "past":
            return f"{count(over, 'constraint')} to past variables"
        case "smallest":
            return f"lower bound {names.value(variable, over)}"
        case "largest":
            return f"upper bound {names.value(variable, over)}"
        case "max-regret":
            return f"regret {over}"
    return f"score {over if under == 1 else ratio}"
