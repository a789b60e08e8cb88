"""Each rule that a sheet can ask a student to follow, in full.

These tables also say what a worksheet accepts: a method or an order that has no rule here is
refused, since its key would not follow from the question.
"""

_STEPS_BACK = "When a variable has no alternative left, go back to the latest decision."
_SAME_TREE = f"It saves checks, but its tree is that of backtracking. {_STEPS_BACK}"
_SKIPS = "The untried values of the variables in between are skipped."
_AFTER_A_SOLUTION = "Never jump from a variable that has led to a solution: step back by one."
_DISCREPANCY = (
    "The iterations are numbered from k = 0, and each starts again at the root. At a node, every "
    "branch but the heuristic's first choice is one discrepancy."
)

METHODS = {
    **dict.fromkeys(["dfs", "fc", "mac", "bt"], _STEPS_BACK),
    **dict.fromkeys(["bc", "bm"], _SAME_TREE),
    "gt": _STEPS_BACK,
    "bj": "The culprit of a value that fails is the latest past variable in the first check that "
    "it fails. If every value of a variable fails its checks, jump back to the latest of their "
    f"culprits. {_SKIPS} If some value has passed its checks, step back by one variable only. "
    "With no culprit at all, the search ends.",
    "gbj": "The suspects of a variable are, at the start of its turn, the past variables that "
    "share a constraint with it. When it has no value left, jump back to its latest suspect, and "
    f"add its other suspects to that variable's own. {_SKIPS} With no suspect, the search ends. "
    f"{_AFTER_A_SOLUTION}",
    "cbj": "The conflict set of a variable is empty at the start of its turn. A value that fails "
    "adds the past variables of the first check that it fails. When the variable has no value "
    "left, jump back to the latest variable in its set, and add the rest of the set to that "
    f"variable's own. {_SKIPS} With an empty set, the search ends. {_AFTER_A_SOLUTION}",
    "lds": f"{_DISCREPANCY} Iteration k takes every path with at most k discrepancies. At each "
    "node it tries the discrepancies first, from left to right, and the heuristic's choice last.",
    "ilds": f"{_DISCREPANCY} Iteration k looks for the paths with exactly k discrepancies, from "
    "left to right.",
    "dds": f"{_DISCREPANCY} Iteration 0 follows the heuristic. Iteration k takes, from left to "
    "right, every branch down to depth k − 1, only the discrepancies into depth k, and only the "
    "heuristic's choice below. The root has depth 0.",
}
CONFLICTS_OF_FORWARD_CHECKING = (
    "With forward checking, a value is removed because of the assigned variables of the "
    "constraint that removes it. A variable's conflict set then starts with those that have "
    "removed its values, and a value that empties a domain adds those that have removed values "
    "of that domain."
)

PROPAGATIONS = {
    "none": "Nothing is propagated. A constraint is checked when its last variable is assigned. "
    "Make the checks in the order of their latest past variable, the earliest first and otherwise "
    "as listed, and stop at the first that fails.",
    "forward": "When only one variable of a constraint is unassigned, remove those of its values "
    "that break the constraint. Take the future variables in order, and fail at the first empty "
    "domain. A variable with one value left is not assigned until its turn comes.",
    "full": "At each node, filter the constraints again and again, until nothing changes. Fail if "
    "a domain empties or a constraint cannot hold.",
}
PAIR_BY_PAIR = "An all-different is taken pair by pair."
TEST_AT_THE_END = "Nothing is checked until every variable is assigned."

BOUND = (
    "The bound of a node is the objective with each of its terms at its best, where each variable "
    "may lie anywhere from its least to its greatest value left."
)
BOUND_OF_A_KNAPSACK = "The bound of a node is the total value of all items that are not left out."
INCUMBENT = "The incumbent is the best solution so far."
PRUNING = "Once there is one, a node fails unless its bound is better than the incumbent."
FILTERING_BY_THE_BOUND = (
    "Filtering then also removes each value that, if chosen, would leave the bound no better than "
    "the incumbent."
)
OBJECTIVE_AS_A_VARIABLE = (
    "The objective is a variable of its own, which at every later node loses the values that are "
    "no better."
)

BRANCHINGS = {
    "enumerate": "A node has one branch for each value that its variable has left.",
    "binary": "A node branches on x = v, for the first value v, and then on x ≠ v. Below either, "
    "the variable is chosen afresh.",
    "split": "A node branches on x ≤ m and x ≥ m + 1, where m is halfway between the least and "
    "greatest values of x, rounded down. The half with the first value comes first. Below either, "
    "the variable is chosen afresh.",
}
# For an iteration that must spend all of its discrepancies: the choices that a variable has left.
CHOICES_LEFT = {
    "enumerate": "one if it has several values",
    "binary": "one less than its number of values",
    "split": "the binary digits of its greatest value minus its least",
}
VARIABLE_ORDERS = {
    "input": "that comes first in the list above",
    "dom": "with the fewest values left",
    "deg": "with the most constraints that join it to other variables",
    "dom/deg": "with the lowest ratio of its values left to the constraints that join it to other "
    "variables (one with no such constraint comes last)",
    "past": "with the most constraints that join it to a variable that is no longer open",
    "smallest": "whose least value is lowest",
}
VALUE_ORDERS = {
    "min": "Values come in the order listed, numbers from the smallest up.",
    "max": "Values come in the reverse of the order listed, numbers from the largest down.",
}

MANDATORY_PART = (
    "The mandatory part of a task is [latest start, earliest end), the time during which it runs "
    "wherever it starts. The profile is, at each time, the sum of the demands of these parts."
)
TIME_TABLING = (
    "While a task, at its earliest start, would not fit on top of the mandatory parts of the "
    "others, that start is removed; and likewise its latest start. A narrower window can lengthen "
    "a mandatory part. It fails if the profile exceeds the capacity, or a task has no start left."
)
