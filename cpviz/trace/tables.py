"""The tables in which methods keep their working data: for each, its key and what a row holds.

A `data` event sets one row. An empty row is deleted.
"""

from typing import Final

# By the depth of a node on the path. A row lapses when the search leaves that node.
CONFLICT_SET: Final = "conflict set"  # the variable branched on, its culprits...
DISCREPANCIES: Final = "discrepancies"  # how many are left
CREDIT: Final = "credit"  # how much this node has
SCORES: Final = "scores"  # variable, numerator, denominator; and so on, best first

# By a number that stands for a variable and a value.
MARKS: Final = "marks"  # variable, value, the depth that its checks reached, whether it failed
EXPLANATIONS: Final = "explanations"  # variable, value, the variables that rule it out...

# By variable.
CHANGED_FROM: Final = "changed from"  # the shallowest depth to change since its last turn

# With the one key 0.
CHECKS_SAVED: Final = "checks saved"  # in all, and at this node
BACKTRACKS: Final = "backtracks"  # made, allowed
FAILURE_LIMIT: Final = "failure limit"  # for this tree
# The propagator, whether time is mirrored, the leaf that has changed; then for each leaf its task,
# earliest start, duration, and its colour.
THETA_TREE: Final = "theta tree"
OUT, WHITE, GREY = range(3)

# By propagator. For each of its terms: whether it is matched, to which value, and its component,
# which is 0 if it can reach a free value.
MATCHING: Final = "matching"
# By propagator: the places of the two literals that it watches.
WATCHES: Final = "watches"
# By variable: the array of its sparse set.
SPARSE_SET: Final = "sparse set"

# Of the consistency algorithms, each by a number that stands for its subject.
QUEUE: Final = "queue"  # the kind of item, and then
AN_ARC, A_VALUE, AN_ARC_AND_VALUE, A_PATH, A_PAIR = range(5)
# from, to, arc; variable, value; both of those; from, to, through; variable, value, variable, value
COUNTERS: Final = "counters"  # variable, value, the other variable, how many supports are there
SUPPORTS: Final = "supports"  # variable, value, the other variable, the support there
RELATIONS: Final = "relations"  # variable, value, the other variable, the values that go with it...
PROBE: Final = "probe"  # variable, value; then each variable and value that was found to go with it

# By node: the objective of its relaxation, times `rules.PRECISION`.
OPEN_NODES: Final = "open nodes"

# Of a local search, each with the one key 0.
# How many moves were weighed, the violation and objective without any; then for each of the best
# moves its variable, value, violation, objective, and whether it is tabu.
CANDIDATES: Final = "candidates"
CONFLICTS: Final = "conflicts"  # for each: its constraint, how many variables, those variables
TABU: Final = "tabu list"  # for each entry: variable, value, the moves for which it still holds
# The rise in cost; then the temperature, the odds and the draw, times `rules.PRECISION`.
TEMPERATURE: Final = "temperature"
# How many features are raised, and by how much; then, those first, each feature's cause, its
# count, how many variables are shown, and each with its value.
PENALTIES: Final = "penalties"
NEIGHBOURHOOD: Final = "neighbourhood"  # how many random moves a shake makes
PHEROMONES: Final = "pheromones"  # the level of most; then variable, value and level of the rest
FULL_TRAIL: Final = 1000
OF_A_WALK: Final = (CANDIDATES, CONFLICTS, TABU, TEMPERATURE, PENALTIES, NEIGHBOURHOOD, PHEROMONES)
