"""The two lines above the graph, each in forms from the fullest to the briefest, and its tips."""

from cpviz.figures.disjunctive.marks import GraphMarks
from cpviz.replay.disjunctive_graph import GraphArc, operations_of
from cpviz.replay.meaning.failures import BoundMissed
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.words import capital, count, listing


def decision_forms(state: ReplayState, marks: GraphMarks) -> list[str]:
    """What was decided or undone, and which orders this step has inferred."""
    inferred = [_order_text(state, arc) for arc in marks.inferred]
    results = [f"Inferred: {listing(inferred, most=most)}." for most in (3, 2)]
    results.append(f"Orders inferred: {len(inferred)}.")
    if marks.undone is not None:
        undone = f"Undone: {state.names.node(marks.undone)}."
        return [f"{undone} {_progress(marks)}", undone, _progress(marks)]
    if not marks.has_decided:
        return results if inferred else [_progress(marks)]
    decided = f"Decided: {state.names.node(state.node)}"
    openings = [f"{decided}."]
    if marks.decision:
        openings.insert(0, f"{decided}, on {_machine_name(marks, marks.decision.constraint)}.")
    if not inferred:
        return [f"{openings[0]} {_progress(marks)}", *openings, _progress(marks)]
    fuller = [f"{opening} {result}" for result in results for opening in openings]
    return [*fuller, openings[-1], results[-1]]


def length_forms(state: ReplayState, marks: GraphMarks) -> list[str]:
    """The longest path against the bound. At a failure: what the graph shows of it."""
    if marks.cycle:
        route = " → ".join(_name(state, number) for number in marks.cycle)
        cycle = f"Cycle of {count(len(marks.cycle) - 1, 'arc')}"
        why = f"{_name(state, marks.cycle[0])} would have to wait for itself"
        return [f"Cycle: {route}. So {why}.", f"{cycle}: {why}.", f"{cycle}."]
    path = f"Longest path {marks.graph.length}"
    if marks.bound is not None:
        path += f" {'>' if marks.overruns else '≤'} bound {marks.bound}"
    if marks.reason and marks.overruns:
        number = next((n for n in marks.blamed if n in marks.path), marks.path[-1])
        parts = marks.graph.heads[number], marks.graph.durations[number], marks.graph.tails[number]
        forms = [f"Overrun: {path.lower()}."]
        if sum(parts) == marks.graph.length:
            total = f"{' + '.join(map(str, parts))} = {sum(parts)} > bound {marks.bound}"
            forms.insert(
                0, f"Overrun: the longest path, through {_name(state, number)}, is {total}."
            )
        remark = _beside_the_overrun(state, marks)
        return [*(f"{form} {remark}" for form in forms if remark), *forms]
    if marks.reason:
        return _other_failure_forms(state, marks, path)
    if (least := _solvers_least(state)) is not None and least > marks.graph.length:
        goal = state.names.objective
        if state.is_solution:
            return [f"{path}. This solution's {goal} is {least}.", f"{path}."]
        return [f"{path}. The solver knows more: {goal} ≥ {least}.", f"{path}."]
    return [f"{path}."]


def operation_tip(state: ReplayState, marks: GraphMarks, number: int) -> str:
    graph, operation = marks.graph, operations_of(state.replay).all[number]
    tasks = set(operation.tasks)
    machines = [order for order in graph.orders if not tasks.isdisjoint(order.tasks)]
    is_undecided = number in graph.undecided
    where = listing((order.resource.name for order in machines), "or" if is_undecided else "and")
    ranges = (state.replay.schedule.tasks[task].duration.bounds(state.range_of) for task in tasks)
    is_exact = not is_undecided and all(low == high for low, high in ranges)
    duration = f"{'' if is_exact else 'at least '}{graph.durations[number]}"
    lines = [f"{operation.name}{f', on {where}' if where else ''}: duration {duration}."]
    if is_undecided:
        lines.append("It is not yet decided whether it runs there.")
    if not graph.has_cycle:
        head = _with_old(graph.heads[number], marks.before.heads.get(number))
        tail = _with_old(graph.tails[number], marks.before.tails.get(number))
        lines.append(f"Head {head}: the longest path from the source to its start.")
        lines.append(f"Tail {tail}: the longest path from its end to the sink.")
    low, high = operation.start.bounds(state.range_of)
    window = f"at {low}" if low == high else f"in {low}..{high}"
    if all(state.domains[x.index] for x in operation.start.variables):
        lines.append(f"By the solver's own window, it starts {window}.")
    else:
        lines.append(f"The solver has left it no time to start. Before that it was {window}.")
    if 0 <= low < graph.heads.get(number, 0) and state.trace.header.has_tree:
        lines.append("Propagation has not pushed it as far as its head.")
    return "\n".join(lines)


def _beside_the_overrun(state: ReplayState, marks: GraphMarks) -> str:
    """What the caption says of the failure, if the path does not show that."""
    reason = marks.reason
    if isinstance(reason, BoundMissed) and reason.best not in (None, marks.graph.length):
        return f"The solver's windows give {reason.best}."
    if reason and not set(marks.blamed) <= set(marks.path):
        return f"{capital(state.names.quoted(reason.cause))} fails on the red ones."
    return ""


def _other_failure_forms(state: ReplayState, marks: GraphMarks, path: str) -> list[str]:
    """For a failure that the graph does not explain."""
    assert marks.reason
    names, reason = state.names, marks.reason
    if isinstance(reason, BoundMissed) and marks.bound is not None:
        known = "miss the bound" if reason.best is None else f"give at least {reason.best}"
        return [f"{path}, but the solver's windows {known}.", "It fails on the solver's windows."]
    who = listing((_name(state, number) for number in marks.blamed), most=5)
    fails = f"{names.quoted(reason.cause)} fails"
    clauses = [f"{fails} on {who}", f"{fails} on the red ones"] if who else []
    clauses.append(fails)
    clauses = [*(f"in the solver's windows {clause}" for clause in clauses[:1]), *clauses]
    neither = "No cycle" if marks.bound is None else "No cycle or overrun"
    return [
        *(f"{opening}, but {clause}." for clause in clauses for opening in (path, neither)),
        f"{neither}, but the node fails.",
    ]


def _solvers_least(state: ReplayState) -> int | None:
    x = state.names.objective_variable
    is_in_a_tree = state.trace.header.has_tree and state.levels
    if not (is_in_a_tree and x != codes.NONE and operations_of(state.replay).limit_the_objective):
        return None
    return state.domains[x].min if state.domains[x] else None


def _progress(marks: GraphMarks) -> str:
    still_open = sum(len(order.open_pairs) for order in marks.graph.orders)
    words = f"Open pairs: {still_open}."
    undecided = len(marks.graph.undecided)
    return f"{words} Undecided operations: {undecided}." if undecided else words


def _machine_name(marks: GraphMarks, constraint: int) -> str:
    return next(o.resource.name for o in marks.graph.orders if o.resource.constraint == constraint)


def _with_old(number: int, old: int | None) -> str:
    return str(number) if old in (None, number) else f"{number} (it was {old})"


def _order_text(state: ReplayState, arc: GraphArc) -> str:
    return f"{_name(state, arc.first)} before {_name(state, arc.second)}"


def _name(state: ReplayState, number: int) -> str:
    return operations_of(state.replay).all[number].name
