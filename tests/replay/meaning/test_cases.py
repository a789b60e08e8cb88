"""Steps whose explanation is easily got wrong. Each has the words that are right."""

import re

import pytest

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state import domains
from cpviz.replay.presenters import caption, presenter_of
from cpviz.trace.nodes import NodeStatus
from tests.figures.drawn import words
from tests.replay.presenters.test_captions import captions, stops
from tests.support import ROOT, sections

CASES = ROOT / "tests" / "cases" / "python"


def test_a_backjump_ends_on_the_culprits_own_assignment(replay_of):
    said = caption(replay_of("queens", {"n": 6}, search="bj").at(210))
    assert said.startswith("Dead end. No value is left for q[5].")
    assert said.endswith(
        "jumps back to q[3] = 1, over q[4], which spares 2 tries and their subtrees."
    )


def test_leaving_an_item_out_fails_on_the_bound_and_not_on_the_weight_alone(replay_of):
    said = captions(replay_of("knapsack"), "failure")
    assert len(said) == 14
    assert all("fails on the bound" in text for text in said)
    assert said[0].startswith(
        "rope = false fails on the bound: value must be at least 33, which needs lamp = true and "
        "book = true; but then “weight” cannot hold: its sum is at least 25"
    )


@pytest.mark.parametrize(
    ("source", "options", "event", "beginning"),
    [
        ("knapsack", {"optimize": "restart"}, 26, "After tent = true, propagation narrows value"),
        ("project", {}, 175, "After fence = 3, propagation narrows makespan to 13..24"),
    ],
)
def test_a_narrowed_objective_is_told(replay_of, source, options, event, beginning):
    assert caption(replay_of(source, **options).at(event)).startswith(beginning)


def test_a_path_that_has_used_all_its_discrepancies_has_none_left(replay_of):
    replay = replay_of("leaves", search="lds")
    last = replay.at(len(replay.trace.events) - 1)
    counters = {line.label: line.value for line in sections(last)["Counters"]}
    assert counters == {"discrepancies left": "0", "used on this path": "3"}


def test_not_first_needs_only_one_of_the_others_to_start_early(replay_of):
    assert caption(replay_of(str(CASES / "not_first.py")).at(11)).startswith(
        "B and C need 12 by 17, so one of them must start by 5, before A can end. "
        "So A is not first: it waits until one of them ends, at 7 at the earliest."
    )


def test_a_variable_order_gives_its_grounds_and_not_its_sort_key(replay_of):
    replay = replay_of(str(CASES / "australia.py"), search="fc", var_order="dom+deg")
    said = caption(replay.at(2))
    assert said == "The variable order “dom+deg” picks SA, with 3 values, degree 5."


def test_a_neighbour_is_not_blamed_before_anything_has_failed(replay_of):
    said = caption(replay_of("culprits", search="gbj").at(21))
    assert said == "Should D run out of values, the neighbour to suspect is A."


@pytest.mark.parametrize(
    ("source", "options", "phrase"),
    [
        ("magic-series", {}, "makes s[2] = 4 false"),
        ("steel", {}, " false"),
        ("tsp", {}, "the share of length for next[1]"),
        ("three-tasks", {"cumulative": "decomposition"}, " true"),
    ],
)
def test_helpers_are_told_by_what_they_stand_for(replay_of, source, options, phrase):
    replay = replay_of(source, node_limit=3, **options)
    said = "\n".join(captions(replay, "event"))
    assert phrase in said
    assert not re.search(r"(fixes|needs) [^.:]*[=≤>] \d+ to (be at (least|most) )?[01]\b", said)
    assert not re.search(r"\[\d+, \d+, \d+", said)


def test_a_sum_is_told_with_its_numbers_and_never_as_a_negative_bound_on_a_truth(replay_of):
    said = captions(replay_of("knapsack"), "event")
    assert said[34].startswith("“weight” makes stove false: its sum may be at most 22")
    assert not any(re.search(r"at most -\d", text) for text in said)


def test_a_set_up_time_is_named(replay_of):
    assert "a set-up time of 5" in caption(replay_of(str(CASES / "setup_pair.py")).at(8))


@pytest.mark.parametrize(
    ("question", "argument"),
    [
        ("overload", "A, B and C must run within [0, 11) and need 12, but 0 + 12 = 12 > 11."),
        ("three-tasks --value C=2", "A and B use 3 of 4 on [2, 4), wherever they start; C needs 2"),
    ],
)
def test_why_gives_the_rules_argument(cpviz, question, argument):
    status, output, _ = cpviz(f"why {question} --node 0")
    assert status == 0
    assert argument in " ".join(output.split())


def test_edge_finding_tells_its_detection_and_keeps_to_forward_time(replay_of):
    said = captions(replay_of("edge-finding", detail="fine"), "event")
    assert said[7].endswith("within [1, 12), but they need 12, and 1 + 12 = 13 > 12.")
    assert not any(re.search(r"[-−]\d", text) for text in said)


def test_a_dead_end_and_a_backtrack_are_steps_of_their_own(replay_of):
    said = captions(replay_of("queens", {"n": 4}, search="bt"), "node")
    place = next(place for place, text in enumerate(said) if text.startswith("Dead end."))
    assert said[place - 1].startswith("q[2] = 3 fails")
    assert said[place : place + 2] == [
        "Dead end. No value is left for q[2]: 0 and 2 clash with q[0]; 1 and 3 clash with q[1].",
        "The search backtracks: q[1] = 2 is undone, so that q[1] can try something else.",
    ]


def test_a_proof_says_that_it_rests_on_the_models_own_branching(replay_of):
    first, *_, last = captions(replay_of("exams"), "node")
    assert first.endswith(
        "the model's own branching function offers just one alternative, on logic."
    )
    assert last.endswith("That holds as far as the model's own branching function loses nothing.")
    said = captions(replay_of("exams", branching="enumerate"), "node")
    assert not any("function" in text for text in said)


def test_each_restore_of_the_reversible_integer_says_what_it_gives(replay_of):
    assert captions(replay_of("reversible-int"), "trail")[-4:] == [
        "n = 25 is undone. It changed nothing, so nothing is put back.",
        "The search backtracks: n ≥ 25 is undone, which restores n to {20, 25}. "
        "That was the last alternative that the model's own branching offers for n.",
        "Putting back 1 entry undoes the root, and restores n to {10, 15, 20, 25}.",
        "The search ends, having found 1 solution. It does not claim to be complete. "
        "The view goes back to the solution.",
    ]


def test_a_value_that_the_call_itself_fixes_is_not_given_as_its_cause(replay_of):
    assert captions(replay_of("send-more-money"), "call")[3].startswith(
        "“all different” removes what clashes with M = 1 and S = 9, and then with O = 0."
    )


def test_dynamic_backtracking_takes_back_the_culprit_alone_in_one_step(replay_of):
    replay = replay_of("islands")
    states = [replay.at(position) for position in stops(replay, "node")]
    place = next(place for place, state in enumerate(states) if "alone" in caption(state))
    after = states[place + 1]
    assert caption(after).endswith("tries A again. P, Q and R keep their values.")
    assert [list(domain) for domain in after.domains] == [[1, 2, 3], [1], [2], [3], [1, 2, 3]]


def test_backjumping_says_why_it_only_steps_back(replay_of):
    replay, seen = replay_of("queens", {"n": 6}, search="bj"), set()
    nodes = replay.trace.nodes
    for state in map(replay.at, stops(replay, "node")):
        text = caption(state)
        if text.startswith("Dead end.") and "jumps back" not in text:
            below = nodes.status[nodes.parent == state.event.node]
            seen.add(is_leaf := all(below == NodeStatus.FAILURE))
            assert ("nothing to jump over" if is_leaf else "cannot jump from here") in text
    assert seen == {True, False}


def test_many_values_are_given_as_a_range_and_not_as_a_count_among_them(replay_of):
    said = captions(replay_of("repeated-checks"), "node")
    assert "Dead end. No value is left for E: all of 1..10 clash with C." in said


def test_a_constraint_of_many_variables_names_the_few_that_fail_it(replay_of):
    first = captions(replay_of("rostering"), "failure")[0]
    assert first == (
        "Bo Sat = night fails: “Bo's rest” cannot hold with Bo Thu = day, Bo Fri = day, "
        "Bo Sat = night and Bo Sun = night."
    )


def test_a_proof_and_a_conflict_say_that_they_rest_on_the_models_own_propagators(replay_of, cpviz):
    warning = "only if the model's own propagators are right"
    assert warning in captions(replay_of("own-propagator"), "node")[-1]
    assert warning in " ".join("".join(cpviz("why own-propagator")[1:]).split())
    assert warning not in captions(replay_of("cycle"), "node")[-1]
    assert warning not in " ".join("".join(cpviz("why cycle")[1:]).split())


def test_an_objective_that_is_a_variable_has_both_its_names_in_caption_and_table(replay_of):
    replay = replay_of("golomb")
    state = replay.at(next(stops(replay, "node")))
    assert "narrows mark[4] (length) to" in caption(state)
    assert "mark[4] (length)" in words(domains.draw(state, ViewOptions()))


def test_an_emptied_helper_has_no_row_where_the_caption_does_not_name_it(replay_of):
    replay = replay_of("magic-series")
    state = replay.at(next(stops(replay, "failure")))
    (emptied,) = (x for x, domain in enumerate(state.domains) if not domain)
    assert replay.names.variable(emptied) not in caption(state)
    assert replay.names.variable(emptied) not in words(domains.draw(state, ViewOptions()))


def test_a_long_domain_is_told_by_what_it_loses(replay_of):
    first = captions(replay_of("configuration"), "call")[0]
    assert first.startswith("“the budget” narrows frame price by removing 1100")


def test_the_totals_of_a_discrepancy_search_add_up_to_its_nodes(replay_of):
    replay = replay_of("leaves")
    totals = presenter_of(replay.trace).totals(replay.names)
    kinds = [int(total.words.split()[0]) for total in totals if total.status is not None]
    assert sum(kinds) == replay.trace.summary.stats.nodes


def test_what_a_count_demands_is_not_told_as_a_fact(replay_of):
    assert captions(replay_of("magic-series"), "failure")[4].endswith(
        "leaves no value for s[2], whose last value was 1, but s[2] = 0 has to be true."
    )


def test_values_that_stay_struck_out_are_not_said_to_be_restored(replay_of):
    said = captions(replay_of("queens", {"n": 4}, search="bt"), "node")
    last_tries = [text for text in said if "the last alternative" in text]
    assert last_tries
    assert not any("restores" in text for text in last_tries)
