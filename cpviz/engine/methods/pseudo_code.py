"""Puts together the pseudo-code of a run. After `@`, a line names the steps at which it is lit."""

from cpviz.engine.consistency.filters import FILTERS
from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.search.limited import discrepancies, restarts
from cpviz.engine.search.optimisation import modes
from cpviz.trace.method_info import Family
from cpviz.trace.pseudo_code import CodeLine, with_incumbent

_INFERENCE = {
    "none": ["check it against the past, earliest first @infer"],
    "forward": ["revise the future variables next to it @infer"],
    "full": ["propagate to a fixpoint @infer"],
}


def pseudo_code(options: Options, optimises: bool = False) -> list[CodeLine]:
    method = METHODS[options.search]
    parts = []
    if preprocessing := FILTERS.get(options.preprocess):
        parts.append(f"first, at the root: {preprocessing.title} @preprocess")
    parts.append(modes.MODES[options.optimize].pseudo_code)
    if options.restarts != "none":
        parts.append(restarts.PSEUDO_CODE)
    own = method.algorithm.pseudo_code
    parts.append(discrepancies.as_one_pass(own, options) if options.single_pass else own)

    inference = method.inference_code or _INFERENCE[options.propagation]
    lines = []
    for line in "\n".join(parts).split("\n"):
        indent, placeholder, _ = line.partition("{infer}")
        if placeholder:
            lines += [indent + part for part in inference]
        elif line:
            lines.append(line)
    code = [_code_line(line) for line in lines]
    if optimises and method.family is Family.TREE_SEARCH:
        return with_incumbent(code, in_one_tree=options.optimize == "bnb")
    return code


def _code_line(line: str) -> CodeLine:
    words, *steps = line.split("@")
    return CodeLine(words.rstrip(), [step.strip() for step in steps])
