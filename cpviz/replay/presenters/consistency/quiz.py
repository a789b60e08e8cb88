"""Questions about the next unit of a consistency algorithm's work."""

from itertools import islice

from cpviz.model.domain import Domain
from cpviz.replay.meaning.consistency import LastSupportLost
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.meaning.step import Step
from cpviz.replay.meaning.wording.network import distinct_arc_text, pair_text
from cpviz.replay.presenters.presenter import Question
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import work

_NOTHING = "nothing"


def questions(step: Step, then: ReplayState) -> list[Question]:
    names = then.names
    match step:
        case LastSupportLost(removal=removal):
            x = removal.variable
            arc = distinct_arc_text(names, x, removal.blamed[0], step.arc)
            return [_what_is_left(f"{arc} is looked at.", step, then, x)]
        case WorkEnds(work=work.ArcWork(x, y, number)):
            arc = distinct_arc_text(names, x, y, number)
            return [_what_is_left(f"{arc} is revised.", step, then, x)]
        case WorkEnds(work=work.UnaryTested(x, constraint)):
            return [_what_is_left(f"{names.quoted(constraint)} is tested.", step, then, x)]
        case WorkEnds(work=work.ValueProbed(x, value, stays)):
            prompt = f"{names.assignment(x, value)} is probed. Does it stay?"
            return [Question(prompt, ["Yes", "No"], "Yes" if stays else "No")]
        case WorkEnds(work=work.PairRemoved(first, second, through)):
            return [_about_a_pair(then, first, second, through)]
    return []


def _about_a_pair(
    then: ReplayState, first: work.VariableValue, second: work.VariableValue, through: int
) -> Question:
    """The wrong answers are the values of the third variable, since none goes with both."""
    names = then.names
    pair, third = pair_text(names, first, second), names.variable(through)
    values = [names.value(through, value) for value in islice(then.domains[through], 3)]
    return Question(f"Which value of {third} goes with both of {pair}?", values, "none")


def _what_is_left(occasion: str, step: Step, then: ReplayState, x: int) -> Question:
    def text(domain: Domain) -> str:
        return then.names.domain(x, domain) if domain else _NOTHING

    new = then.domains[x]
    old = step.before(x) or new
    near_misses = [old, old.without(old.min), old.without(old.max), old.minus(new)]
    prompt = f"{occasion} What is left of {then.names.variable(x)}?"
    return Question(prompt, [text(domain) for domain in near_misses], text(new))
