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
    text = modes.MODES[options.optimize].pseudo_code
    if options.preprocess in FILTERS:
        text = f"first, at the root: {FILTERS[options.preprocess].title} @preprocess\n{text}"
    elif options.search in FILTERS and options.search != "nc":
        text = "remove the values that break a unary constraint @unary\n"
    text += restarts.PSEUDO_CODE * (options.restarts != "none") + method.algorithm.PSEUDO_CODE
    lines = []
    for line in filter(None, text.split("\n")):
        indent, is_inference, _ = line.partition("{infer}")
        inference = method.inference_code or _INFERENCE[options.propagation]
        lines += [indent + part for part in inference] if is_inference else [line]
    return [
        CodeLine(words.rstrip(), [step.strip() for step in steps])
        for words, *steps in (line.split("@") for line in lines)
    ]
