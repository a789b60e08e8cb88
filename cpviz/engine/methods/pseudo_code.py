"""Puts together the pseudo-code of a run. After `@`, a line names the steps at which it is lit."""

from cpviz.engine.consistency.filters import FILTERS
from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.search.limited import restarts
from cpviz.engine.search.optimisation import modes
from cpviz.trace.header import CodeLine

_INFERENCE = {
    "none": ["check it against the past, earliest first @infer"],
    "forward": ["revise the future variables next to it @infer"],
    "full": ["propagate to a fixpoint @infer"],
}


def pseudo_code(options: Options) -> list[CodeLine]:
    method = METHODS[options.search]
    parts = []
    if preprocessing := FILTERS.get(options.preprocess):
        parts.append(f"first, at the root: {preprocessing.title} @preprocess")
    parts.append(modes.MODES[options.optimize].pseudo_code)
    if options.restarts != "none":
        parts.append(restarts.PSEUDO_CODE)
    parts.append(method.algorithm.pseudo_code)

    inference = method.inference_code or _INFERENCE[options.propagation]
    lines = []
    for line in "\n".join(parts).split("\n"):
        indent, placeholder, _ = line.partition("{infer}")
        if placeholder:
            lines += [indent + part for part in inference]
        elif line:
            lines.append(line)
    return [_code_line(line) for line in lines]


def _code_line(line: str) -> CodeLine:
    words, *steps = line.split("@")
    return CodeLine(words.rstrip(), [step.strip() for step in steps])
