"""Traces whose checksums are right and whose content is not."""

import json
import random
from contextlib import closing

import numpy as np
import pytest

import cpviz as cp
from cpviz.replay.descriptions import event_as_json, node_as_json
from cpviz.replay.state.replay import Replay
from cpviz.trace import blocks, columns
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Event
from tests.support import OLD_TRACES, seeds

NUMBERS = [-2, -1, 0, 1, 2, 3, 16, 64, 255, 256, 10**4, 2**40, -(2**62)]


def blocks_of(path):
    offset, found = blocks.PREAMBLE.size, []
    with path.open("rb") as file:
        while block := blocks.read_block(file, offset):
            found.append((block.tag, block.content()))
            offset = block.end
    return found


def write(path, parts):
    preamble = blocks.PREAMBLE.pack(blocks.MAGIC, blocks.VERSION)
    path.write_bytes(preamble + b"".join(blocks.frame(*part) for part in parts))


def mangled_json(data, rng):
    if isinstance(data, dict | list) and data and rng.random() < 0.9:
        key = rng.choice(list(data) if isinstance(data, dict) else range(len(data)))
        data[key] = mangled_json(data[key], rng)
        return data
    return rng.choice([*NUMBERS, None, "", "x", [], {}, [[]], 1.5, True])


def mangled(tag, content, rng):
    if tag not in (blocks.EVENTS, blocks.NODES):
        return json.dumps(mangled_json(json.loads(content), rng)).encode()
    found = [column.astype(np.int64) for column in columns.unpack(content)]
    number = rng.randrange(len(found))
    if len(found[number]) and rng.random() < 0.9:
        found[number][rng.randrange(len(found[number]))] = rng.choice(NUMBERS)
    else:
        found[number] = found[number][1:]
    return columns.pack(found)


def read_all(path, rng):
    with closing(TraceFile(path)) as trace:
        replay = Replay(trace)
        for event in trace.events.within(0, len(trace.events), Event):
            event_as_json(replay.names, event)
        for node in range(len(trace.nodes)):
            node_as_json(replay.names, node)
        for position in (-1, *rng.sample(range(len(trace.events)), min(8, len(trace.events)))):
            assert len(replay.at(position).domains) == len(trace.header.variables)


@pytest.mark.parametrize("original", OLD_TRACES, ids=lambda path: path.stem)
def test_it_is_read_or_refused(original, tmp_path):
    parts, tries, refused = blocks_of(original), seeds(50, original.name), 0
    for rng in map(random.Random, tries):
        changed = parts.copy()
        tag, content = changed[at := rng.randrange(len(parts))]
        changed[at] = tag, mangled(tag, content, rng)
        write(tmp_path / "mangled", changed)
        try:
            read_all(tmp_path / "mangled", rng)
        except cp.InputError:
            refused += 1
    assert 0 < refused < len(tries)


def test_a_block_that_would_swell_past_the_limit_is_not_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "MAX_BLOCK_BYTES", 10**6)
    write(tmp_path / "bomb", [(blocks.HEADER, b" " * (10**6 + 1))])
    monkeypatch.setattr(blocks.zstandard, "decompress", None)
    with pytest.raises(cp.InputError, match="larger than the limit"):
        cp.open_trace(tmp_path / "bomb")


def test_a_header_nested_without_end_is_refused(tmp_path):
    write(tmp_path / "nest", [(blocks.HEADER, b"[" * 10**5)])
    with pytest.raises(cp.InputError, match="header cannot be read"):
        cp.open_trace(tmp_path / "nest")
