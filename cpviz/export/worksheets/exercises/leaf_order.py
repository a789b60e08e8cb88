"""Number the leaves as a discrepancy search visits them."""

from collections.abc import Iterator
from string import ascii_lowercase
from typing import NamedTuple

from cpviz.export.worksheets.drawings.tree import draw_tree, trees_of
from cpviz.export.worksheets.sheet import (
    Block,
    Exercise,
    Heading,
    NothingToAsk,
    SheetQuestion,
    SheetTable,
    StatedRule,
)
from cpviz.export.worksheets.statement import rules
from cpviz.model.analysis.rewriting import without_objective
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.meaning.search import DiscrepancyRule, IterationBegins
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.recording import recording
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Iteration

SEARCHES = ("lds", "ilds", "dds")
_FEWEST_LEAVES, _MOST_LEAVES = 4, 20
# The decisions that lead to a leaf. They tell it from the others in any run.
_Path = tuple[str, ...]


class _IterationVisits(NamedTuple):
    title: str
    # Of the leaves that it reaches, in order.
    letters: list[str]
    # Whether its rule is to pass the earlier leaves again. Under the other rules, that depends on
    # what the search knows of the depth ahead, which the tree does not show.
    repeats: bool


def pose(model: Model, options: Json) -> Exercise:
    model, options = without_objective(model), options | {"all_solutions": True}
    depth_first = {name: options[name] for name in options.keys() - {"discrepancy_limit"}}
    with recording(model, depth_first | {"search": "dfs", "node_limit": 200}) as whole:
        replay = Replay(whole)
        leaves = dict(_leaves(replay))
        if not (whole.summary.complete and _FEWEST_LEAVES <= len(leaves) <= _MOST_LEAVES):
            raise NothingToAsk(f"its tree does not have {_FEWEST_LEAVES} to {_MOST_LEAVES} leaves")
        tags = dict(zip(leaves, ascii_lowercase, strict=False))
        letters = {leaves[node]: letter for node, letter in tags.items()}
        (root,) = trees_of(replay.at(-1), range(len(whole.nodes)), tags, {})
        tree = draw_tree(root)

    with recording(model, options) as trace:
        visits = _visits(Replay(trace), letters)
        method = trace.header.method
    order = list(dict.fromkeys(letter for visit in visits for letter in visit.letters))
    if order == sorted(order):
        raise NothingToAsk("the method visits the leaves from left to right")
    numbers = [str(order.index(leaf) + 1) if leaf in order else "–" for leaf in tags.values()]
    shares = [0.14, *[0.86 / len(tags)] * len(tags)]
    first = SheetTable(["Leaf", *tags.values()], [["First visit", *numbers]], shares)
    rows = [[visit.title, " ".join(visit.letters) or "none"] for visit in visits]
    iterations = SheetTable(["Iteration", "Leaves, in order"], rows, [0.4, 0.6])
    which = "" if any(visit.repeats for visit in visits) else " for the first time"
    given: list[Block] = [
        Heading("The problem"),
        "This is the whole search tree of a problem, with a letter in each leaf. At each node, the "
        "heuristic's first choice is the branch that is drawn first. The search goes on after a "
        "solution.",
        *tree,
        Heading("The rule"),
        StatedRule("Search", rules.METHODS[method.name]),
    ]
    questions = [
        SheetQuestion(
            f"List the leaves that each iteration reaches{which}, in order.",
            [iterations.blank(1)],
            [iterations, *tree],
        ),
        SheetQuestion(
            "Number the leaves in the order of their first visit.", [first.blank(1)], [first]
        ),
    ]
    return Exercise(f"{method.title}: the order of the leaves", given, questions)


def _leaves(replay: Replay) -> Iterator[tuple[int, _Path]]:
    nodes = replay.trace.nodes
    for node in range(len(nodes)):
        if nodes.status[node] in (NodeStatus.FAILURE, NodeStatus.SOLUTION, NodeStatus.REPEAT):
            yield node, tuple(map(replay.names.node, nodes.path_to(node)))


def _visits(replay: Replay, letters: dict[_Path, str]) -> list[_IterationVisits]:
    landmarks, nodes = replay.trace.landmarks, replay.trace.nodes
    steps = (step_of(replay.at(int(at))) for at in landmarks.event[landmarks.rows(Iteration)])
    visits = [
        _IterationVisits(step.title, [], _repeats(step))
        for step in steps
        if isinstance(step, IterationBegins)
    ]
    seen: set[_Path] = set()
    for node, path in _leaves(replay):
        iteration = len(landmarks.rows(Iteration, int(nodes.first_event[node]))) - 1
        if visits[iteration].repeats or path not in seen:
            visits[iteration].letters.append(letters[path])
        seen.add(path)
    return visits


def _repeats(step: IterationBegins) -> bool:
    return step.budget is not None and step.budget.rule is DiscrepancyRule.AT_MOST
