"""The line of pseudo-code that is lit is one that the algorithm can be at."""

import re

import pytest

from cpviz.engine.consistency.filters import FILTERS
from cpviz.replay.presenters import lit_line
from cpviz.trace.records import events
from cpviz.trace.records.work import RelationsCompleted
from tests.replay.meaning.runs import unary_clash


def lit(replay, *kinds, start=0):
    code, log = replay.trace.header.pseudo_code, replay.trace.events
    states = (replay.at(event.position) for event in log.within(start, len(log), *kinds))
    return [(state, code[lit_line(state)].text.strip()) for state in states]


@pytest.mark.parametrize("method", ["dfs", "mac", "lds", "max-csp", "fuzzy"])
def test_inference_at_the_root_is_not_in_the_loop_over_alternatives(method, replay_of):
    lines = lit(replay_of("robot-dressing", search=method), events.PropagatorReturn, events.Fail)
    assert lines[0][0].is_root
    assert all(state.is_root == text.startswith("at the root") for state, text in lines)


@pytest.mark.parametrize("method", ["pc1", "pc2", "pc4", "pc5"])
def test_an_empty_relation_ends_path_consistency_at_once(method, replay_of):
    replay = replay_of("triangle", search=method)
    lines = {text for _, text in lit(replay, events.ChangeEvent, events.Fail)}
    assert lines == {"as soon as a relation or a domain is empty: no solution"}
    done = replay.trace.events.within(0, len(replay.trace.events), events.WorkDone)
    listed = next(each.position for each in done if isinstance(each.work, RelationsCompleted))
    later = lit(replay, events.TableUpdate, start=listed)
    assert not any(text.startswith("list the allowed pairs") for _, text in later)


@pytest.mark.parametrize("method", ["ac3", "pc2", "sac"])
def test_a_unary_constraint_that_empties_a_domain_lights_its_own_line(method, replay_of):
    lines = lit(replay_of(unary_clash(), search=method), events.Check, events.ChangeEvent)
    assert {text for _, text in lines} == {"remove the values that break a unary constraint"}


@pytest.mark.parametrize("method", FILTERS)
def test_the_pseudo_code_leaves_x_y_and_z_to_the_model(method):
    assert not re.search(r"\b[xyz]\b", FILTERS[method].whole_pseudo_code)
