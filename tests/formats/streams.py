"""The sending side of the CP-Profiler protocol, and a naive reading of what is sent."""

import struct

SOLVED, FAILED, BRANCHED, SKIPPED = range(4)


def frame(body, order="<"):
    return struct.pack(f"{order}I", len(body)) + body


def field(tag, text):
    data = text if isinstance(text, bytes) else text.encode()
    return struct.pack(">Bi", tag, len(data)) + data if data else b""


def start(name="test", execution=-1, order="<"):
    info = f'{{"has_restarts": false\n,"name": "{name}"\n,"execution_id": {execution}}}'
    return frame(b"\2\3\0\0\0\3" + field(2, info), order)


def done(order="<"):
    return frame(b"\1", order)


def node(number, parent, rank, children, status, label="", info="", restart=0, order="<"):
    head = struct.pack(">B8iB", 0, number, restart, 0, parent, restart, 0, rank, children, status)
    return frame(head + field(0, label) + field(2, info), order)


def small_tree(order="<"):
    return [
        node(0, -1, 0, 2, BRANCHED, order=order),
        node(1, 0, 0, 0, FAILED, "x = 1", order=order),
        node(2, 0, 1, 0, SOLVED, "x != 1", order=order),
    ]


def sent_nodes(data):
    """Of a capture, where no thread reuses a number: (parent's place, label, status)."""
    places, nodes = {}, []
    while len(data) >= 4 + (length := int.from_bytes(data[:4], "little")):
        body, data = data[4 : 4 + length], data[4 + length :]
        if body[0] == 0:
            number, _, thread, parent, _, its_thread, _, _, status = struct.unpack(
                ">8iB", body[1:34]
            )
            label = (
                body[39 : 39 + int.from_bytes(body[35:39], "big")] if body[34:35] == b"\0" else b""
            )
            if number == -1 or (number, thread) not in places:
                places[number, thread] = len(nodes)
                nodes.append(
                    (None if parent == -1 else places[parent, its_thread], label.decode(), status)
                )
    return nodes
