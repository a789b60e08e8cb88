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
_AT_THE_ROOT = {
    "forward": "at the root: apply the unary constraints @root",
    "full": "at the root: propagate; if that fails, go no deeper @root",
}
_DEAD_END = "if all have failed: a dead end; go back @dead end"


def pseudo_code(options: Options, optimises: bool = False) -> list[CodeLine]:
    method = METHODS[options.search]
    parts = []
    if preprocessing := FILTERS.get(options.preprocess):
        parts.append(f"first, at the root: {preprocessing.title} @preprocess")
    parts.append(modes.MODES[options.optimize].pseudo_code)
    if options.restarts != "none":
        parts.append(restarts.PSEUDO_CODE)
    if method.family is Family.TREE_SEARCH:
        parts.append(_AT_THE_ROOT.get(options.propagation, ""))
    own = method.algorithm.pseudo_code
    parts.append(discrepancies.as_one_pass(own, options) if options.single_pass else own)

    # A variable runs out of values only where the search tries them one by one.
    has_dead_ends = options.branching == "enumerate" and options.steer is None
    fillings = {
        "{infer}": method.inference_code or _INFERENCE[options.propagation],
        "{dead end}": [_DEAD_END] if has_dead_ends else [],
    }
    lines = []
    for line in "\n".join(parts).split("\n"):
        if (placeholder := line.strip()) in fillings:
            lines += [line.replace(placeholder, part) for part in fillings[placeholder]]
        elif line:
            lines.append(line)
    code = [_code_line(line) for line in lines]
    if optimises and method.family is Family.TREE_SEARCH:
        return with_incumbent(code, in_one_tree=options.optimize == "bnb")
    return code


def _code_line(line: str) -> CodeLine:
    words, *steps = line.split("@")
    return CodeLine(words.rstrip(), [step.strip() for step in steps])
