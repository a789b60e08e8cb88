"""An event or a node with names in place of numbers, for logs and for export. It needs no state."""

from cpviz.model.serial import Json
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.trace.nodes import STATUSES, NodeStatus
from cpviz.trace.records import events
from cpviz.trace.records.notes import SentText
from cpviz.words import count

_WORDS = {"relation": codes.RELATIONS, "outcome": codes.OUTCOMES, "cell": codes.CELLS}


def event_as_json(names: Names, event: events.Event) -> Json:
    data: Json = {"event": event.position, "kind": event.name}
    return data | {key: _named(names, event, key, value) for key, value in event.columns().items()}


def node_as_json(names: Names, node: int) -> Json:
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


def _named(names: Names, event: events.Event, column: str, value: object) -> object:
    match event, value:
        case events.Check(), tuple():
            return {names.variable(x): number for x, number in event.values.items()}
        case events.Backjump(), tuple():
            return [names.variable(variable) for variable in value]
        case events.Note(rule=SentText() as sent), tuple():
            return sent.text
        case _, tuple():
            return list(value)
        case events.TrailEntry(is_domain=True), int() if column == "owner":
            return names.variable(value)
        case _, int():
            return _named_number(names, column, value)
    return value


def _named_number(names: Names, column: str, number: int) -> object:
    match column:
        case "variable" | "parent" | "target" | "owner" if number == codes.NONE:
            return None
        case "variable":
            return names.variable(number)
        case "cause":
            return names.cause(number)
        case "propagator" | "owner":
            return names.propagator(number)
    return _WORDS[column][number] if column in _WORDS else number


def brief(names: Names, event: events.Event) -> str:
    """What follows the name of its kind in a log."""
    match event:
        case events.Assign():
            return names.assignment(event.variable, event.value)
        case events.ChangeEvent():
            change = names.decision(event.variable, event.relation, event.value)
            return f"{change}, by {names.cause(event.cause)}"
        case events.Enter(node=node) | events.Leave(node=node):
            return f"node {node}: {names.node(node)}"
        case events.TrailEntry(is_domain=True):
            return f"{names.variable(event.owner)}, with {count(event.old, 'value')}"
        case events.Decide():
            return names.decision(event.variable, event.relation, event.value)
        case events.Check():
            values = ", ".join(names.value(x, value) for x, value in event.values.items())
            verdict = "holds" if event.holds else "violated"
            return f"{names.cause(event.cause)} on ({values}): {verdict}"
    parts = []
    for column, raw in event.columns().items():
        value = _named(names, event, column, raw)
        if value not in (None, "") and (value is not False or isinstance(event, events.End)):
            parts.append(value if isinstance(value, str) else f"{column} {value}")
    return ", ".join(parts)
