"""The global constraints that our solver library, `resources/minizinc`, keeps whole.

Matrices come flat, since newer versions of MiniZinc allow nothing else here.
FlatZinc has lost the index sets, so where values are indices, the first index comes with them.
"""

from functools import partial
from itertools import combinations

from cpviz.errors import ModelError
from cpviz.formats.flatzinc.predicates.builtins import FlatPredicate
from cpviz.formats.flatzinc.predicates.terms import FALSE, TRUE, all_of, any_of, member, plain
from cpviz.model.constraints.counting import among, bin_packing, gcc, nvalue
from cpviz.model.constraints.functions import maximum
from cpviz.model.constraints.general import all_different, table
from cpviz.model.constraints.packing import no_overlap_2d
from cpviz.model.constraints.permutations import circuit, inverse
from cpviz.model.constraints.scheduling import cumulative, disjunctive
from cpviz.model.constraints.sequencing import lex_less_equal, regular, value_precede
from cpviz.model.domain import Domain
from cpviz.model.expressions import Condition, Expression, declared

Terms = list[Expression]


def _from_zero(xs: Terms, first: int) -> Terms:
    return [plain(x - first) for x in xs]


def _rows(numbers: list[int], width: int) -> list[list[int]]:
    if width < 1 or len(numbers) % width:
        raise ModelError(f"{len(numbers):,} numbers do not make rows of {width}.")
    return [numbers[start : start + width] for start in range(0, len(numbers), width)]


def _table(xs: Terms, numbers: list[int]) -> Condition:
    return table(xs, _rows(numbers, len(xs))) if xs else TRUE


def _regular(xs: Terms, values: int, moves: list[int], start: int, ends: Domain) -> Condition:
    rows = _rows(moves, values)
    arcs = {(a, v): b for a, row in enumerate(rows, 1) for v, b in enumerate(row, 1) if b}
    return regular(xs, arcs, start, ends.at_least(1).at_most(len(rows)))  # type: ignore[arg-type]


def _circuit(xs: Terms, first: int) -> Condition:
    """In MiniZinc no place may follow itself, not even an only one."""
    return FALSE if len(xs) == 1 else circuit(_from_zero(xs, first))


def _inverse(xs: Terms, first: int, ys: Terms, other_first: int) -> Condition:
    if len(xs) != len(ys):
        return FALSE
    return inverse(_from_zero(xs, other_first), _from_zero(ys, first))


def _among(count: Expression, xs: Terms, values: Domain) -> Condition:
    ends = [end for x in xs for end in x.bounds(declared)] or [0]
    return among(xs, values.at_least(min(ends)).at_most(max(ends)), count)


def _not_negative(xs: Terms) -> tuple[Terms, list[Condition]]:
    """The terms, raised to 0 where they could be below it, and the conditions that they are not."""
    raised = [x if x.bounds(declared)[0] >= 0 else maximum([x, 0]) for x in xs]
    return raised, [x >= 0 for x in xs if x.bounds(declared)[0] < 0]


def _cumulative(starts: Terms, durations: Terms, demands: Terms, capacity: Expression) -> Condition:
    if not starts:
        return TRUE
    (lengths, a), (heights, b), (limit, c) = map(_not_negative, (durations, demands, [capacity]))
    return all_of([cumulative(starts, lengths, heights, limit[0]), *a, *b, *c])


def _disjunctive(starts: Terms, durations: Terms) -> Condition:
    lengths, signs = _not_negative(durations)
    return all_of([disjunctive(starts, lengths), *signs])


def _strictly_disjunctive(starts: Terms, durations: Terms) -> Condition:
    """Here not even a task of length 0 may lie inside another."""
    whole, tasks = _disjunctive(starts, durations), zip(starts, durations, strict=True)
    apart = [
        (s + d <= t) | (t + e <= s)
        for (s, d), (t, e) in combinations(tasks, 2)
        if min(d.bounds(declared)[0], e.bounds(declared)[0]) <= 0
    ]
    return all_of([whole, *apart])


def _diffn(xs: Terms, ys: Terms, widths: Terms, heights: Terms, *, is_strict: bool) -> Condition:
    """`no_overlap_2d`, and what MiniZinc asks of rectangles that cover nothing.

    There, one of each two must end before the other begins, along some axis, even if a size is
    negative. Only `diffn_nonstrict` frees a rectangle from that, if a size is exactly 0.
    """
    whole = no_overlap_2d(xs, ys, _not_negative(widths)[0], _not_negative(heights)[0])
    least_plain_size = 1 if is_strict else 0
    rest = []
    rectangles = zip(xs, ys, widths, heights, strict=True)
    for (x, y, w, h), (u, v, other_w, other_h) in combinations(rectangles, 2):
        sizes = w, h, other_w, other_h
        if odd := [size for size in sizes if size.bounds(declared)[0] < least_plain_size]:
            is_plain = all_of(size >= least_plain_size for size in odd)
            apart = [x + w <= u, u + other_w <= x, y + h <= v, v + other_h <= y]
            is_free = [] if is_strict else [size == 0 for size in sizes]
            rest.append(any_of([is_plain, *apart, *is_free]))
    return all_of([whole, *rest])


def _closed_cardinality(xs: Terms, values: list[int], counts: Terms) -> Condition:
    return all_of([gcc(xs, values, counts), *(member(x, Domain.of(values)) for x in xs)])


GLOBALS = {
    (name, len(predicate.signature)): predicate
    for name, predicate in {
        "fzn_all_different_int": FlatPredicate("I", all_different),
        "cpviz_table_int": FlatPredicate("IN", _table),
        "cpviz_table_bool": FlatPredicate("IN", _table),
        "cpviz_regular": FlatPredicate("InNns", _regular),
        "cpviz_circuit": FlatPredicate("In", _circuit),
        "cpviz_inverse": FlatPredicate("InIn", _inverse),
        "cpviz_bin_packing_load": FlatPredicate(
            "IINn",
            lambda loads, bins, sizes, first: bin_packing(_from_zero(bins, first), sizes, loads),
        ),
        "fzn_global_cardinality": FlatPredicate("INI", gcc),
        "fzn_global_cardinality_closed": FlatPredicate("INI", _closed_cardinality),
        "fzn_among": FlatPredicate("iIs", _among),
        "fzn_nvalue": FlatPredicate("iI", lambda count, xs: nvalue(xs, count)),
        "fzn_lex_lesseq_int": FlatPredicate("II", lex_less_equal),
        "fzn_lex_lesseq_bool": FlatPredicate("II", lex_less_equal),
        "fzn_value_precede_int": FlatPredicate("nnI", value_precede),
        "fzn_diffn": FlatPredicate("IIII", partial(_diffn, is_strict=True)),
        "fzn_diffn_nonstrict": FlatPredicate("IIII", partial(_diffn, is_strict=False)),
        "fzn_cumulative": FlatPredicate("IIIi", _cumulative),
        "fzn_disjunctive": FlatPredicate("II", _disjunctive),
        "fzn_disjunctive_strict": FlatPredicate("II", _strictly_disjunctive),
    }.items()
}
