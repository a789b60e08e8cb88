"""Gives any model other numbers: other domains, and another order of its variables."""

from random import Random

from cpviz.model.analysis.rewriting import with_domains
from cpviz.model.constraints.general import code_in
from cpviz.model.domain import Domain
from cpviz.model.expressions import BoolVariable, Variable
from cpviz.model.model import Model

_CHANCE = 0.3


def vary(model: Model, random: Random) -> Model:
    # The user's code may not be ready for values that the model never had.
    coded = (code for c in model.constraints for code in code_in(c.condition))
    in_user_code = {x for code in coded for x in code.variables}
    domains = {x.index: _domain(x, random, may_grow=x not in in_user_code) for x in model.variables}
    varied = with_domains(model, domains)
    varied.search_first = random.sample(varied.variables, len(varied.variables))
    return varied


def _domain(x: Variable, random: Random, may_grow: bool) -> Domain:
    domain = x.domain
    # A divisor must keep its sign, and a given value stays given.
    is_open_ended = not (x.labels or isinstance(x, BoolVariable)) and 0 <= domain.min < domain.max
    if may_grow and is_open_ended and random.random() < _CHANCE:
        *lower_ranges, (low, high) = domain.ranges
        domain = Domain([*lower_ranges, (low, high + 1)])
    if domain.size > 2 and random.random() < _CHANCE:
        domain = domain.without(domain[random.randrange(domain.size)])
    return domain
