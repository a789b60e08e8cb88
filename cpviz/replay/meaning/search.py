"""The steps of a tree search from node to node."""

from enum import Enum, auto
from typing import NamedTuple

from cpviz.model.constraints.general import RESTS_ON_OWN_PROPAGATORS
from cpviz.replay.meaning.failures import BoundChain, FailureReason
from cpviz.replay.meaning.propagation import effect_text
from cpviz.replay.meaning.step import Delta, Step
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.words import capital, count, listing

# In characters: with its node before it, such a clause still fits a caption's two lines.
_LONGEST_CLAUSE = 205
_WHAT_A_DISCREPANCY_IS = "A discrepancy is any branch other than the heuristic's first choice."


class DiscrepancyRule(Enum):
    """Which paths an iteration of a discrepancy search takes."""

    AT_MOST = auto()
    EXACTLY = auto()
    LAST_AT_DEPTH = auto()


class DiscrepancyBudget(NamedTuple):
    """An iteration's rule and its number, and the depths of the discrepancies on the path."""

    rule: DiscrepancyRule
    limit: int
    depths: tuple[int, ...] = ()

    @property
    def left(self) -> int:
        """It means nothing where the limit is a depth."""
        return self.limit - len(self.depths)


class TreeBegins(Step):
    """The root is entered, with every domain as declared."""

    is_first: bool

    def sentence(self, names: Names) -> str:
        again = "" if self.is_first else " again"
        return f"The search starts{again} at the root, with every value still possible."


class Descent(Step):
    node: int
    depth: int

    def sentence(self, names: Names) -> str:
        return f"The search goes down to depth {self.depth}, to try {names.node(self.node)}."


class DecisionMade(Step):
    node: int

    def sentence(self, names: Names) -> str:
        return f"The search decides {names.node(self.node)}."


class NodeEnds(Step):
    """The base of the steps that sum up a node."""

    node: int
    # If the node's own decision goes against the heuristic: the budget, with that counted.
    discrepancy: DiscrepancyBudget | None = None

    def _opening(self, names: Names) -> str:
        """A sentence on its being a discrepancy, with a space after it. Otherwise empty."""
        if not (budget := self.discrepancy):
            return ""
        against = f"{names.node(self.node)} goes against the heuristic"
        if budget.rule is DiscrepancyRule.LAST_AT_DEPTH:
            return (
                f"{against} at depth {budget.depths[-1]}, and the depth bound is {budget.limit}. "
            )
        return f"{against}: discrepancy {len(budget.depths)} of {budget.limit}. "


class NodeBranches(NodeEnds):
    """The node survives, and will be divided on `variable`: NONE if the user is to choose."""

    variable: int
    # With no propagation: how many checks it has passed. Otherwise None.
    checks: int | None = None
    # What propagation has done here, apart from the decision itself.
    pruned: tuple[Delta, ...] = ()
    frozen: int = 0
    # Whether the model's own branching function gives it a single child, though there is a choice.
    is_dictated: bool = False

    def sentence(self, names: Names) -> str:
        choice = names.choice(self.variable)
        next_up = f"the search branches on {choice}"
        if self.is_dictated:
            next_up = f"the model's own branching function offers just one alternative, on {choice}"
        if self.variable == codes.NONE:
            next_up = "the next move is by hand"
        return f"{self._opening(names)}{self._inference(names)}; {next_up}."

    def _inference(self, names: Names) -> str:
        is_root, here = names.is_root(self.node), names.node(self.node)
        if self.checks is None:
            word = "With" if names.is_order(names.decided_by(self.node)) else "After"
            where = "At the root" if is_root else f"{word} {here}"
            if self.frozen:
                where = f"With {count(self.frozen, 'variable')} frozen"
            return f"{where}, propagation {self._pruning(names)}"
        if self.frozen:
            return f"This round begins with {count(self.frozen, 'variable')} frozen"
        if is_root:
            return "Nothing is assigned yet"
        return (
            f"{here} passes {count(self.checks, 'check')}"
            if self.checks
            else f"{here} needs no check"
        )

    def _pruning(self, names: Names) -> str:
        pruned = sorted(self.pruned, key=lambda delta: delta.variable)
        goal = [delta for delta in pruned if delta.variable == names.objective_variable]
        own = [d for d in pruned if names.is_own(d.variable) and d not in goal]
        parts = []
        if own and all(names.is_truth(delta.variable) for delta in own):
            parts.append(effect_text(names, tuple(own)))
        elif own:
            removed = count(sum(d.before.size - d.after.size for d in own), "value")
            whose = listing(names.variable(delta.variable) for delta in own)
            parts.append(
                f"removes {removed} from {whose if len(own) <= 3 else count(len(own), 'variable')}"
            )
        for x, _, after in goal:
            parts.append(f"narrows {names.row(x)} to {names.domain(x, after)}")
        if not parts:
            return (
                "narrows only the solver's helper variables" if self.pruned else "removes nothing"
            )
        return listing(parts)


class BranchingAgain(Step):
    """A node that has branched before gets new alternatives."""

    variable: int
    # Otherwise dynamic backtracking has taken back a culprit.
    is_a_handover: bool
    # The variables that were assigned after the culprit, and stay so.
    kept: tuple[int, ...] = ()

    def sentence(self, names: Names) -> str:
        name = names.choice(self.variable)
        if self.is_a_handover:
            return f"The method takes over, and the search branches on {name}."
        again = f"With the culprit taken back, the search tries {name} again."
        if not self.kept:
            return again
        verb = "keeps its value" if len(self.kept) == 1 else "keep their values"
        return f"{again} {listing(map(names.variable, self.kept))} {verb}."


class NodeFails(NodeEnds):
    """No solution extends the node; or, if it `needs_the_bound`, none that reaches the bound."""

    reason: FailureReason
    chain: BoundChain | None = None
    # At the root of a round of neighbourhood search: how many variables it holds still.
    frozen: int = 0

    @property
    def needs_the_bound(self) -> bool:
        return self.chain is not None or self.reason.cause == codes.BY_BOUND

    def clause(self, names: Names) -> str:
        reason = self.reason.clause(names)
        if not self.chain:
            return reason
        chain = self.chain.clause(names, self.reason)
        if self.chain.leads_straight_to(self.reason):
            return f"{chain}; but {names.quoted(self.reason.cause)} does not allow that"
        if len(chain) + len(reason) > _LONGEST_CLAUSE:
            chain = self.chain.clause(names, self.reason, most=2)
        return f"{chain}; but then {reason}"

    def sentence(self, names: Names) -> str:
        verb = "fails on the bound" if self.needs_the_bound else "fails"
        subject = names.subject(self.node)
        if self.frozen:
            subject = f"With {count(self.frozen, 'variable')} frozen, the root"
        return f"{self._opening(names)}{subject} {verb}: {self.clause(names)}."


class SolutionReached(NodeEnds):
    """`values` satisfies every constraint. A new one beats all earlier ones, if there is a goal."""

    number: int
    # Of the user's own variables.
    values: tuple[int, ...]
    is_repeated: bool
    objective: int | None = None
    # That of the incumbent that it replaces.
    beaten: int | None = None

    def sentence(self, names: Names) -> str:
        return self._opening(names) + self._result(names)

    def _result(self, names: Names) -> str:
        if self.is_repeated:
            return f"This is solution {self.number} again, so it is not counted."
        if self.objective is None:
            values = listing((names.assignment(x, v) for x, v in enumerate(self.values)), most=9)
            return f"Solution {self.number}: {values or 'there is nothing to assign'}."
        subject = f"Solution {self.number}, with {names.objective} = {self.objective},"
        if self.beaten is None:
            return f"{subject} becomes the incumbent: the best so far."
        return f"{subject} beats the incumbent's {self.beaten} and takes its place."


class NodeLeft(Step):
    """The search turns back from a node that is no dead end of its own making."""

    node: int

    def sentence(self, names: Names) -> str:
        if names.is_root(self.node):
            return "The search is done with the root."
        return f"The search is done with {names.node(self.node)}, and will undo it."


class BoundImposed(Step):
    bound: int
    # Whether it is only a question, which the search may answer with no.
    is_a_trial: bool

    def sentence(self, names: Names) -> str:
        if self.is_a_trial:
            return f"The search asks whether {names.objective} can be {names.bound(self.bound)}."
        return f"From now on, {names.objective} must be {names.bound(self.bound)}."


class LimitProved(Step):
    """No solution is better than `limit`."""

    limit: int
    # Otherwise a search for something better has just found nothing.
    is_before_any_search: bool

    def sentence(self, names: Names) -> str:
        proof = "That search has found nothing, so"
        if self.is_before_any_search:
            proof = "Before any search, the domains at the root show that"
        return f"{proof} {names.objective} can be no better than {self.limit}."


class AssignmentKept(Step):
    node: int

    def sentence(self, names: Names) -> str:
        kept = names.node(self.node)
        return f"{kept} is kept: taking back the culprit gives no reason to change it."


class AlternativesPassedOver(Step):
    # The marks that stand for them in the tree.
    marks: tuple[int, ...]
    number: int
    is_cut_off: bool
    reason: str
    # For a value that dynamic backtracking has eliminated: the variables that rule it out.
    ruled_out_by: tuple[int, ...] | None = None

    def sentence(self, names: Names) -> str:
        subject = f"{self.number:,} alternatives are"
        if self.number == len(self.marks) <= 3:
            subject = (
                f"{listing(map(names.node, self.marks))} {'is' if self.number == 1 else 'are'}"
            )
        return f"{subject} {'cut off' if self.is_cut_off else 'skipped'}: {self._why(names)}."

    def _why(self, names: Names) -> str:
        if self.ruled_out_by is None:
            return self.reason
        if not self.ruled_out_by:
            return "it has been found to fail whatever the other variables are"
        culprits = listing(map(names.variable, self.ruled_out_by))
        return f"it has been found to fail with {culprits} as assigned now"


class IterationAim(Enum):
    """What a tree is searched for, where no discrepancies are counted."""

    UP_TO_A_RESTART = "At that many, the search gives this tree up and restarts from the root."
    ONE_SOLUTION = "It starts at the root, and stops at the first such solution."
    FIRST_INCUMBENT = "Each round of neighbourhood search will then try to improve on it."
    NEIGHBOURHOOD = "It freezes part of the incumbent, and searches the rest for a better solution."


class IterationBegins(Step):
    number: int
    title: str
    budget: DiscrepancyBudget | None = None
    # Whether the smaller budgets have been left out, so that there is nothing to repeat.
    is_a_single_pass: bool = False
    aim: IterationAim | None = None

    def sentence(self, names: Names) -> str:
        opening = f"Iteration {self.number} begins: {self.title}."
        # Rounds have numbers of their own.
        if self.aim is IterationAim.FIRST_INCUMBENT:
            opening = "The search begins by looking for any solution."
        elif self.aim is IterationAim.NEIGHBOURHOOD:
            opening = f"{capital(self.title)} begins."
        return f"{opening} {self._what_is_new()}".strip()

    def _what_is_new(self) -> str:
        if self.budget is None:
            return self.aim.value if self.aim else ""
        rule, limit, _ = self.budget
        if limit == 0:
            return f"It follows the heuristic all the way down. {_WHAT_A_DISCREPANCY_IS}"
        repeats = "Nodes on the way are visited again, but no complete assignment is."
        if self.is_a_single_pass:
            repeats = "It is the only pass."
        if rule is DiscrepancyRule.LAST_AT_DEPTH:
            above = "take any branch above that depth, " if limit > 1 else ""
            paths = f"the paths that {above}go against the heuristic there, and follow it below"
            return f"It visits {paths}. {repeats}"
        paths = f"the paths that go against the heuristic {_times(limit)}"
        if rule is DiscrepancyRule.EXACTLY:
            return f"It looks only for {paths}. {repeats}"
        if self.is_a_single_pass:
            return f"It visits {paths}, or less often. {repeats}"
        return f"It adds {paths}, and repeats those that do so less often."


def _times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number} times")


class SearchEnds(Step):
    """The run's result. "unsat" and "optimal" are proofs."""

    status: str
    is_complete: bool
    solutions: int
    objective: int | None
    # How the run stands, in a few words.
    outcome: str
    has_searched: bool
    wanted_one_solution: bool
    caveat: str
    # Whether it has stopped since the declared domains allow no better objective.
    is_unbeatable: bool = False
    # Whether the model's own function has given the alternatives. Nothing checks what they omit.
    has_own_branching: bool = False
    # Whether it has come to its own end, though it has cut branches off or cannot tell.
    is_inconclusive: bool = False
    has_own_propagators: bool = False
    # Whether the panels have gone back from where the search ended to its latest solution.
    shows_a_solution: bool = False

    def sentence(self, names: Names) -> str:
        parts = [self._result(names), self.caveat]
        if self.has_own_branching and self.is_complete:
            parts.append("That holds as far as the model's own branching function loses nothing.")
        if self.has_own_propagators and self.is_complete:
            parts.append(RESTS_ON_OWN_PROPAGATORS)
        if self.shows_a_solution and not self.wanted_one_solution:
            which = "last " if self.objective is None else "best "
            parts.append(
                f"The view goes back to the {which if self.solutions > 1 else ''}solution."
            )
        return " ".join(filter(None, parts))

    def _result(self, names: Names) -> str:
        if self.status == "unsat":
            return "The search is complete, and proves that there is no solution."
        if self.status == "optimal":
            best = f"{names.objective} = {self.objective}"
            return f"The search is complete, and proves that {best} is optimal."
        if not self.has_searched:
            return "Nothing more follows without a search."
        found = count(self.solutions, "solution") if self.solutions else "no solution"
        if self.objective is not None:
            found = f"{names.objective} = {self.objective}, not proved optimal"
        if self.is_complete:
            return f"The search is complete, with {found}."
        if self.wanted_one_solution:
            return "The search ends at its first solution."
        if self.is_unbeatable:
            best = f"{names.objective} = {self.objective}"
            return f"The search ends at {best}, since the declared domains allow nothing better."
        if self.is_inconclusive:
            return f"The search ends, having found {found}. It does not claim to be complete."
        return f"{capital(self.outcome)}, with {found}."
