"""What a FlatZinc solver prints."""

from collections.abc import Iterator, Sequence

from cpviz.formats.flatzinc.parsing.items import Named
from cpviz.trace.summary import Summary


def solution_lines(outputs: Sequence[Named], values: Sequence[int]) -> Iterator[str]:
    for name, shape, items, _, is_bool in outputs:
        texts = [str(bool(values[i])).lower() if is_bool else str(values[i]) for i in items]
        if shape:
            sides = "".join(f"{low}..{high}, " for low, high in shape)
            yield f"{name} = array{len(shape)}d({sides}[{', '.join(texts)}]);"
        else:
            yield f"{name} = {texts[0]};"
    yield "-" * 10


def ending_lines(summary: Summary, with_statistics: bool) -> Iterator[str]:
    if summary.caveat:
        yield f"% {summary.caveat}"
    if summary.solution is None:
        yield "=====UNSATISFIABLE=====" if summary.complete else "=====UNKNOWN====="
    elif summary.complete:
        yield "=" * 10
    if with_statistics:
        stats = summary.stats
        figures = {
            "nodes": stats.nodes,
            "failures": stats.failures,
            "restarts": stats.restarts,
            "propagations": stats.propagations,
            "peakDepth": stats.depth,
            "nSolutions": stats.solutions,
            "solveTime": round(stats.seconds, 6),
            "objective": summary.objective,
        }
        yield from (f"%%%mzn-stat: {k}={v}" for k, v in figures.items() if v is not None)
        yield "%%%mzn-stat-end"
