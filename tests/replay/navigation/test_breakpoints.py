import pytest
from hypothesis import given
from hypothesis import strategies as st

import cpviz as cp
from cpviz.replay.navigation.breakpoints import Breakpoint, scan
from cpviz.trace import codes
from tests.support import example, record


def is_change(m, x):
    return m.event.code in codes.CHANGES and m.event.variable == x


HAPPENINGS = {
    "q[2] changes": lambda m: is_change(m, 2),
    "q[2] is fixed": lambda m: is_change(m, 2) and m.domains[2].size == 1,
    "q[4] loses 3": lambda m: is_change(m, 4) and 3 in m.before_step[4] and 3 not in m.domains[4],
    "no attack(2, 4) prunes": lambda m: m.event.code in codes.CHANGES and m.constraint == 8,
    '"no attack(2, 4)" runs': lambda m: m.event.code == codes.CALL and m.constraint == 8,
    "no attack(3, 4) fails": lambda m: m.event.code == codes.FAIL and m.constraint == 9,
    "solution or restart": lambda m: (
        (m.event.code == codes.SOLUTION and not m.event.repeated)
        or (m.event.code == codes.ITERATION and m.event.number > 1)
    ),
    "failure and not (depth < 3)": lambda m: m.event.code == codes.FAIL and len(m.levels) > 3,
}
STATES = {
    "depth == 2": lambda m: len(m.levels) == 3,
    "q[2] == 3 and depth > 1": lambda m: list(m.domains[2]) == [3] and len(m.levels) > 2,
    "q[3] != 1": lambda m: m.domains[3] and 1 not in m.domains[3],
    "2 not in q[1] or size(q[3]) <= 2": lambda m: 2 not in m.domains[1] or m.domains[3].size <= 2,
    "q[1] + 1 < q[2] - min(q[0])": lambda m: (
        all(d := m.domains[:3]) and d[1].max + 1 < d[2].min - d[0].min
    ),
}


@pytest.fixture(scope="module", params=["lds", "fc"])
def states(request, tmp_path_factory):
    """Of a trace in many small chunks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("cpviz.trace.recorder._EVENTS_IN_A_BLOCK", 50)
        patch.setattr("cpviz.engine.solver._PULSE_SECONDS", 0)
        path = tmp_path_factory.mktemp("trace") / "t"
        replay = record(
            example("queens", n=5), path, search=request.param, all_solutions=True, node_limit=45
        )
    assert len(replay.trace.events.starts) > 8
    return [replay.at(event) for event in range(len(replay.trace.events) - 1)]


def found(replay, text, position=-1, forwards=True):
    chunks = scan(replay, [Breakpoint(text, replay.trace.header)], position, forwards)
    return [hit.event for hits in chunks for hit in hits]


@pytest.mark.parametrize("text", HAPPENINGS)
def test_a_happening_stops_at_each_of_its_events(states, text):
    expected = [m.position for m in states if HAPPENINGS[text](m)]
    replay, middle = states[0].replay, len(states) // 2
    assert found(replay, text) == expected
    assert found(replay, text, middle) == [e for e in expected if e > middle]
    assert found(replay, text, middle, False) == [e for e in reversed(expected) if e < middle]
    assert expected or "fails" in text


@pytest.mark.parametrize("text", STATES)
def test_a_state_stops_where_it_becomes_true(states, text):
    truths = [False, *(bool(STATES[text](m)) for m in states)]
    rises = [
        m.position
        for m in states
        if truths[m.position + 1] > truths[m.position] and m.event.code != codes.RESTORE
    ]
    assert found(states[0].replay, text) == rises != []


def test_labels_and_odd_names(replay_of):
    m = cp.Model()
    m.add(
        m.int_var("depth of a+b", ["dark red", "blue"])
        != m.int_var("failure", ["dark red", "blue"])
    )
    replay = replay_of(m, all_solutions=True)
    for text in ("depth of a+b == dark red", '"depth of a+b" loses "blue"', "failure == blue"):
        assert len(found(replay, text)) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').getcwd()", "Expected a variable"),
        ("q[2] ==", "after “q[2] ==”"),
        ("q[12] changes", "Did you mean q["),
        ("depth > 1 1", "or the end"),
        ("(" * 40 + "failure" + ")" * 40, "nested"),
    ],
)
def test_a_mistake_is_named(states, text, message):
    with pytest.raises(cp.InputError) as error:
        Breakpoint(text, states[0].trace.header)
    assert message in str(error.value)


WORDS = [
    "q[1]",
    "depth",
    "size",
    "(",
    ")",
    "==",
    "<",
    "in",
    "not",
    "and",
    "or",
    "+",
    "-",
    "3",
    '"',
    "loses",
    "failure",
    "9" * 20,
]


@given(st.lists(st.sampled_from(WORDS), max_size=7))
def test_any_words_give_events_or_a_refusal(states, words):
    try:
        events = found(states[0].replay, " ".join(words))
    except cp.InputError as error:
        assert str(error).startswith("Expected")
    else:
        assert events == sorted(set(events))
