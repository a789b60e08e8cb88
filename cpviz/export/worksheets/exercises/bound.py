"""Branch and bound by hand: the tree with its bounds, the incumbents, and the proof."""

from random import Random

from cpviz.errors import InputError
from cpviz.export.worksheets import variation
from cpviz.export.worksheets.drawings import room
from cpviz.export.worksheets.exercises import tree
from cpviz.export.worksheets.sheet import Exercise, NothingToAsk, SheetQuestion, SheetTable
from cpviz.export.worksheets.statement.classics import plain_knapsack
from cpviz.export.worksheets.statement.method import is_linear, method
from cpviz.export.worksheets.statement.problem import state_problem
from cpviz.model.expressions import Sum, reach
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.model.statements import Objective
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace import codes
from cpviz.trace.header import Header
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count

SEARCHES = ("dfs", "fc", "mac", "bt")
_MOST_NODES = 40
# Variants have as many nodes as each other, to within this.
_SPREAD = 8


def suits(header: Header) -> bool:
    """Unless a propagator filters by the objective, the whole tree is mostly too large to draw."""
    goal, is_bounding = header.model.objective, header.has_trait(Trait.BRANCHES_AND_BOUNDS)
    is_filtered = any(part.cause == codes.BY_BOUND for part in header.propagators)
    return goal is not None and is_linear(goal) and is_bounding and is_filtered


def pose(model: Model, options: Json) -> Exercise:
    goal = model.objective
    if goal is None or not is_linear(goal):
        raise InputError(
            "This exercise needs an objective that is a variable or a weighted sum of variables, "
            f"and {model.name} has {'another' if goal else 'none'}."
        )
    with recording(model, options | {"node_limit": _MOST_NODES + 1}) as trace:
        replay, nodes = Replay(trace), trace.nodes
        numbers = tree.node_numbers(replay)
        solutions = nodes.with_status(NodeStatus.SOLUTION).tolist()
        if len(numbers) > _MOST_NODES:
            raise NothingToAsk(f"its tree has more than {_MOST_NODES} nodes")
        if not solutions or solutions[0] == max(numbers):
            raise NothingToAsk("no node is visited once there is an incumbent")
        states = {node: replay.at_node(node) for node in numbers}
        branching = nodes.with_status(NodeStatus.BRANCH).tolist()
        bounds = {node: _bound(states[node], goal) for node in branching + solutions}
        sign = "≤" if goal.maximize else "≥"
        notes = {n: f"{'' if n in solutions else sign} {bounds[n]}".strip() for n in bounds}
        rows = []
        for node, number in numbers.items():
            incumbent = [str(bounds[earlier]) for earlier in solutions if earlier < node][-1:]
            bound = str(bounds.get(node, "–"))
            rows.append([number, *(incumbent or ["none"]), bound, caption(states[node])])
        story = SheetTable(
            ["Node", "Incumbent", "Bound", "What happens"], rows, [0.08, 0.13, 0.1, 0.69]
        )
        incumbents = SheetTable(
            ["Node", "Objective", "Solution"],
            [[numbers[n], str(bounds[n]), tree.solution_text(states[n])] for n in solutions],
            [0.08, 0.13, 0.79],
        )
        # More rows than are needed, so that their number does not give the answer away.
        spare = incumbents._replace(rows=[["", "", ""]] * (len(solutions) // 2 * 2 + 2))
        later = len(numbers) - int(numbers[solutions[-1]])
        questions = [
            SheetQuestion(
                f"Draw the whole search tree. {tree.HOW_TO_DRAW} Under each node that branches, "
                "write its bound once nothing more is removed there, and under each solution its "
                "objective.",
                [tree.room_for(replay)],
                [*tree.drawn_tree(replay, numbers, notes), story],
            ),
            SheetQuestion(
                "List the incumbents in the order in which they are found. You may not need every "
                "row.",
                [spare],
                [incumbents],
            ),
            SheetQuestion(
                "Why is the last incumbent optimal, although the search has not tried every "
                "assignment?" + (" How many nodes after it does that proof take?" if later else ""),
                [room.lines(3)],
                [_proof(later, bounds[solutions[-1]])],
            ),
        ]
        problem = state_problem(replay)
        given = [*problem.blocks, *method(trace.header, problem)]
        title = problem.title("Branch and bound")
        return Exercise(title, given, questions, work=len(numbers) // _SPREAD)


def _bound(state: ReplayState, goal: Objective) -> int:
    low, high = reach(goal.expression, state.range_of)
    return high if goal.maximize else low


def _proof(later: int, optimum: int) -> str:
    work = f"the proof takes {count(later, 'more node')}" if later else "no branch is left"
    return (
        "A value is removed, or a node fails, only if it leads to no solution, or to none that is "
        f"better than the incumbent of the time. So none is better than {optimum}. After the last "
        f"incumbent, {work}."
    )


def vary(model: Model, random: Random) -> Model:
    """A knapsack gets other weights and values, since its domains have nothing to vary."""
    bag, goal = plain_knapsack(model), model.objective
    if bag is None or goal is None:
        return variation.vary(model, random)
    varied = Model(model.name)
    items = tuple(varied.bool_var(model.variables[x].name) for x in bag.variables)
    numbers = random.sample(list(zip(bag.weights, bag.values, strict=True)), len(items))
    weights = tuple(max(1, weight + random.randint(-1, 1)) for weight, _ in numbers)
    values = tuple(max(1, value + random.randint(-2, 2)) for _, value in numbers)
    capacity = max(1, bag.capacity + random.randint(-2, 2))
    varied.add(Sum(weights, items, 0) <= capacity, name=model.constraints[0].given_name)
    varied.maximize(Sum(values, items, 0), name=goal.name)
    varied.show_knapsack(items, weights, values, capacity)
    varied.search_hint = model.search_hint
    return varied
