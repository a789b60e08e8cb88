"""The steps of another solver's run. Their oracle is the stream itself, read naively."""

import struct
from typing import NamedTuple

from cpviz.model.text.reported import reported_domains
from cpviz.replay.meaning import other_solver as steps
from cpviz.trace.records import events
from tests.formats.streams import BRANCHED, FAILED, SKIPPED, SOLVED
from tests.replay.meaning.claims.scene import claim, differences, stated


class Sent(NamedTuple):
    # Its place in the list.
    parent: int | None
    children: int
    status: int
    label: str
    nogood: str
    info: str


def read_stream(data):
    """The nodes of a stream from one thread, in their order. A repeated one is left out."""
    places, nodes = {}, []
    while len(data) >= 4 + (length := int.from_bytes(data[:4], "little")):
        body, data = data[4 : 4 + length], data[4 + length :]
        if body[0] != 0:
            continue
        number, restart, _, parent, _, _, _, children, status = struct.unpack(">8iB", body[1:34])
        texts, rest = ["", "", ""], body[34:]
        while rest:
            tag, size = struct.unpack(">Bi", rest[:5])
            texts[tag], rest = rest[5 : 5 + size].decode(), rest[5 + size :]
        if number == -1 or (number, restart) not in places:
            places[number, restart] = len(nodes)
            above = None if parent == -1 else places[parent, restart]
            nodes.append(Sent(above, children, status, *texts))
    return nodes


def sent(scene, step):
    node = scene.oracle[step.node]
    if node.label and node.parent is not None:
        assert node.label[:79].rstrip() in step.sentence(scene.state.names)
    return node


def ancestors(scene, node):
    parent = scene.oracle[node].parent
    return [] if parent is None else [parent, *ancestors(scene, parent)]


@claim(steps.SentNodeBegins)
def _begins(scene, step):
    assert sent(scene, step).status != SKIPPED
    assert step.depth == len(ancestors(scene, step.node))


@claim(steps.SentBranching)
def _branching(scene, step):
    node = sent(scene, step)
    assert (node.status, node.children) == (BRANCHED, step.alternatives)


@claim(steps.SentFailure)
def _failure(scene, step):
    node = sent(scene, step)
    assert (node.status, node.nogood.strip()) == (FAILED, step.nogood)


@claim(steps.SentSolution)
def _solution(scene, step):
    assert sent(scene, step).status == SOLVED
    assert step.number == sum(node.status == SOLVED for node in scene.oracle[: step.node + 1])


@claim(steps.SentRemark)
def _remark(scene, step):
    node = sent(scene, step)
    assert node.nogood if step.is_a_nogood else node.info


@claim(steps.SentDomain)
def _domain(scene, step):
    assert stated(step.changes) == differences(scene.before, scene.after)
    ((x, before, after),) = step.changes
    reported = reported_domains(sent(scene, step).info)[scene.state.names.variable(x)]
    assert not reported.minus(after) and before.minus(after)


@claim(steps.SentSkip)
def _skip(scene, step):
    node = sent(scene, step)
    assert (node.status, node.parent) == (SKIPPED, step.parent)


@claim(steps.SentJump)
def _jump(scene, step):
    following = scene.trace.events.at(scene.position + 1)
    assert scene.oracle[following.node].parent == step.target
    assert scene.oracle[following.node - 1].status == SKIPPED
    assert scene.oracle[step.node].status == FAILED
    assert step.target in ancestors(scene, step.node)


@claim(steps.SentTreeBegins)
def _tree_begins(scene, step):
    root = next(scene.trace.events.within(scene.position, scene.position + 2, events.Enter)).node
    roots = sum(node.parent is None for node in scene.oracle[: root + 1])
    assert scene.oracle[root].parent is None
    assert step.title in (f"restart {roots - 1}", f"iteration {roots}")


@claim(steps.StreamEnds)
def _ends(scene, step):
    assert step.nodes == sum(node.status != SKIPPED for node in scene.oracle)
    assert step.solutions == sum(node.status == SOLVED for node in scene.oracle)
