"""An event or a node with names in place of numbers, for logs and for export. It needs no state."""

from cpviz.model.serial import Json
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.nodes import STATUSES, NodeStatus
from cpviz.words import count


def record(names: Names, event: RawEvent) -> Json:
    kind = codes.KINDS.get(event.kind, codes.Kind(f"kind {event.kind}", ("a", "b", "c")))
    data: Json = {"event": event.position, "kind": kind.name}
    for field, number in zip(kind.fields, (event.a, event.b, event.c), strict=False):
        if field != "unused":
            data[field] = _named(names, event, field, number)
    return data


def node_record(names: Names, node: int) -> Json:
    nodes = names.nodes
    parent = int(nodes.parent[node])
    return {
        "node": node,
        "parent": None if parent == codes.NONE else parent,
        "depth": int(nodes.depth[node]),
        "label": names.node(node),
        "status": STATUSES[NodeStatus(nodes.status[node])],
        "first_event": int(nodes.first_event[node]),
        "last_event": int(nodes.last_event[node]),
    }


def _named(names: Names, event: RawEvent, field: str, number: int) -> object:
    match field:
        case "variable" | "parent" | "target" if number == codes.NONE:
            return None
        case "variable":
            return names.variable(number)
        case "cause":
            return names.cause(number)
        case "propagator":
            return names.propagator(number)
        case "owner" if event.a == codes.DOMAIN_CELL:
            return names.variable(number)
        case "owner":
            return None if number == codes.NONE else names.propagator(number)
        case "reason" | "title" | "rule" | "table":
            return names.string(number)
        case "holds" | "repeated" | "complete" | "again" | "trial" | "plateau" | "certain":
            return bool(number)
        case "relation" | "outcome" | "cell":
            return {"relation": codes.RELATIONS, "outcome": codes.OUTCOMES, "cell": codes.CELLS}[
                field
            ][number]
        case "tuple":
            variables, values = event.payload[::2], event.payload[1::2]
            return dict(zip(map(names.variable, variables), values, strict=True))
        case "dead_end_and_culprits":
            return [names.variable(variable) for variable in event.payload]
        case "arguments" if event.b == codes.BY_SOLVER:
            return sent_text(event)
        case "arguments" | "row":
            return list(event.payload)
    return number


def brief(names: Names, event: RawEvent) -> str:
    """What follows the name of its kind in a log."""
    _, kind, a, b, c, _ = event
    if kind == codes.ASSIGN:
        return names.decision(a, codes.EQUAL, b)
    if kind in codes.CHANGES:
        return f"{names.decision(a, codes.CHANGE_RELATIONS[kind], b)}, by {names.cause(c)}"
    if kind in (codes.ENTER, codes.LEAVE):
        return f"node {a}: {names.node(a)}"
    if kind == codes.TRAIL and a == codes.DOMAIN_CELL:
        return f"{names.variable(b)}, with {count(c, 'value')}"
    if kind == codes.DECIDE:
        return names.decision(a, c, b)
    if kind == codes.CHECK:
        values = ", ".join(map(str, event.payload[1::2]))
        return f"{names.cause(a)} on ({values}): {'holds' if b else 'violated'}"
    fields = list(record(names, event).items())[2:]
    return ", ".join(
        value if isinstance(value, str) else f"{field} {value}"
        for field, value in fields
        if value not in (None, "") and (value is not False or kind == codes.END)
    )


def sent_text(note: RawEvent) -> str:
    """The text of a note from another solver."""
    return bytes(number & 255 for number in note.payload).decode(errors="replace")
