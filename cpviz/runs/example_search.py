"""Finds the examples that show what a few words name, best first.

Each example is described by fields of text, each with a weight: what its card says, and what holds
of the run that the card opens. An example that is also the one for another method is found under
that method too, and is then opened with it.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from cpviz.engine.methods import METHODS, Method
from cpviz.engine.options import Options
from cpviz.engine.settings import resolve_options
from cpviz.model import constraints
from cpviz.model.constraints.scheduling import Cumulative, Disjunctive
from cpviz.model.expressions import Expression
from cpviz.model.model import Model
from cpviz.runs.sources import Request, load
from cpviz.runs.sources.examples import Example, examples

# What a word is worth in each field. The fields that hold it add up.
_TITLE, _KEYWORD, _METHOD, _OTHER_METHOD, _LESSON, _MODEL, _TOPIC = 16, 8, 6, 4, 3, 2, 1
_SHARE_FOR_A_BEGINNING = 0.6
# A word this short is taken for an abbreviation, if it is one: `mac` is not `machine`.
_LONGEST_ABBREVIATION = 3
_IGNORED = {"a", "an", "and", "in", "of", "the", "with"}


class Match(NamedTuple):
    """An example as it is to be opened. `method` is set if that is not its card's usual one."""

    example: Example
    method: Method | None = None


class _Field(NamedTuple):
    words: list[str]
    weight: int


class _Description(NamedTuple):
    example: Example
    titles: list[_Field]
    # What holds of the run that its card opens.
    facts: list[_Field]
    # Its card's sentence, which may also name what to try next.
    lesson: list[_Field]
    other_methods: list[tuple[Method, list[_Field]]]


def search_examples(text: str) -> list[Match]:
    """Those that have the words as one phrase or, if none has, those that have each of them."""
    words = _words(text)
    if not words:
        # "an" is on its way to "annealing", but "?" leads nowhere.
        is_begun = not text.strip() or any(map(str.isalnum, text))
        return [Match(example) for example in examples().values()] if is_begun else []
    share = 0 if len("".join(words)) <= _LONGEST_ABBREVIATION else _SHARE_FOR_A_BEGINNING
    return (
        _ranked(["".join(words)], share)
        or _ranked(["".join(words)], _SHARE_FOR_A_BEGINNING)
        or _ranked(words, _SHARE_FOR_A_BEGINNING)
    )


def _ranked(terms: list[str], share: float) -> list[Match]:
    """Equal ones keep the order of the catalogue."""
    scored = [_best_match(description, terms, share) for description in _descriptions()]
    return [match for score, match in sorted(scored, key=lambda pair: -pair[0]) if score]


def _best_match(description: _Description, terms: list[str], share: float) -> tuple[float, Match]:
    """Another method is chosen only if the usual run does not show what is asked for."""
    example, titles, facts, lesson, other_methods = description
    # Words that lie apart in a sentence are there by chance.
    usual = [*titles, *facts, *lesson] if len(terms) == 1 else [*titles, *facts]
    choices = [(_score(terms, usual, share), Match(example))]
    if not _score(terms, [*titles, *facts], share):
        for method, fields in other_methods:
            changed = example._replace(options=example.options | {"search": method.name})
            choices.append((_score(terms, [*titles, *fields], share), Match(changed, method)))
    return max(choices, key=lambda pair: pair[0])


def _score(terms: list[str], fields: list[_Field], share: float) -> float:
    """0 unless each term is in some field."""
    scores = [sum(f.weight * _fit(term, f.words, share) for f in fields) for term in terms]
    return sum(scores) if all(scores) else 0


def _fit(term: str, words: list[str], share: float) -> float:
    """1 if some words in a row spell `term`, and `share` if they begin with it.

    The gaps between words do not count, so `alldifferent` and `all different` are one.
    """
    fit = 0.0
    for start in range(len(words)):
        spelt = ""
        for word in words[start:]:
            spelt += word
            if len(spelt) >= len(term):
                break
        if spelt == term:
            return 1
        # `timetable` begins `time-tabling`.
        if spelt.startswith((term, term.removesuffix("e") + "ing")):
            fit = share
    return fit


def _words(text: str) -> list[str]:
    """In lower case and in the singular, with one spelling for British and American."""
    plain = re.sub("(col|neighb)our", r"\1or", text.casefold()).replace("iz", "is")
    return [_singular(word) for word in re.findall(r"[^\W_]+", plain) if word not in _IGNORED]


def _singular(word: str) -> str:
    if len(word) <= _LONGEST_ABBREVIATION:
        return word
    return re.sub(r"(?<=ch|sh|ss)es$|(?<!s)s$", "", re.sub("ies$", "y", word))


@cache
def _descriptions() -> list[_Description]:
    """The models are our own and take milliseconds to build, so this needs no child."""
    return [_describe(example) for example in examples().values()]


def _describe(example: Example) -> _Description:
    model, _ = load(Request(str(example.path), example.parameters))
    options = resolve_options(model, example.options)
    # Under "Propagation and scheduling", an example may be about just one of the two.
    topics = [] if " and " in example.topic else [example.topic]
    facts = [
        *_fields(_KEYWORD, *example.keywords),
        *_fields(_METHOD, *_facts_of_search(model, options)),
        *_fields(_MODEL, *_facts_of_model(model)),
        *_fields(_TOPIC, *topics),
    ]
    other_methods = [
        (m, [*_fields(_OTHER_METHOD, f"{m.title} {m.name}"), *_fields(_TOPIC, m.group)])
        for m in METHODS.values()
        if m.example == example.name and m.name != options.search
    ]
    titles = _fields(_TITLE, f"{example.title} {example.name}")
    return _Description(example, titles, facts, _fields(_LESSON, example.teaches), other_methods)


def _fields(weight: int, *texts: str) -> list[_Field]:
    return [_Field(_words(text), weight) for text in texts]


def _facts_of_search(model: Model, options: Options) -> Iterator[str]:
    method = METHODS[options.search]
    info = method.info
    if method.rewrite(model).objective and options.optimize == "bnb":
        info = info.optimising_in_one_tree()
    yield f"{info.title} {info.name}"
    yield method.group
    if options.restarts != "none":
        yield f"{options.restarts} restarts"
    if options.var_order != "input":
        yield f"{options.var_order} variable ordering heuristic"
    if options.var_order.startswith("dom"):
        yield "first-fail"


def _facts_of_model(model: Model) -> set[str]:
    """The global constraints that it has with these parameters, and what kind of problem it is."""
    facts = {"optimisation objective"} if model.objective else set()
    parts: list[Expression] = [constraint.condition for constraint in model.constraints]
    if model.objective:
        parts.append(model.objective.expression)
    while parts:
        part = parts.pop()
        parts += part.children()
        if type(part).__module__.startswith(constraints.__name__):
            facts |= {f"{part.kind} constraint", "global constraint"}
        if isinstance(part, Cumulative | Disjunctive):
            facts.add("scheduling")
    return facts
