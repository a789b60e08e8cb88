"""One search tree. A method says which node comes next; this goes there, and records it."""

from collections.abc import Callable

from cpviz.engine.heuristics.brancher import Brancher
from cpviz.engine.heuristics.choice import ROOT, Alternative, Choice, Decision
from cpviz.engine.run_context import RunContext
from cpviz.engine.search.core.frame import Frame
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.signals import Failure, Restart, Stop
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import codes
from cpviz.trace.codes import DOMAIN_CELL
from cpviz.trace.nodes import NodeStatus

# As plain numbers, which are much quicker to come by than the members of an enum.
_OPEN, _BRANCH, _FAILURE, _BOUNDED = map(
    int, (NodeStatus.OPEN, NodeStatus.BRANCH, NodeStatus.FAILURE, NodeStatus.BOUNDED)
)


class SearchContext:
    """The path from the root of one tree to the node at which the search stands.

    `TreeSearcher` makes one for each tree, enters the root, and hands it to the method. A method
    needs three calls:

    - `branch` gives the alternatives at the current node, or records that node as a solution.
    - `enter` saves the state, applies one alternative and propagates. It says whether the new node
      survives; if not, it has recorded the failure.
    - `leave` restores the state and goes back to the parent. It must follow every `enter`.

    So the solver always has one saved level for each node of `path`. A method that leaves
    alternatives untried says so with `cut_off` or `skip`, so that the tree shows them. `enter` and
    `branch` raise `Restart` when the `TreeRequest` ends this tree, and `Stop` when the whole run
    ends.
    """

    def __init__(
        self,
        run: RunContext,
        brancher: Brancher,
        request: TreeRequest,
        preprocess: Callable[[], None] | None,
        values_at_first: int,
    ) -> None:
        """`preprocess` runs first at the root. `values_at_first` is the sum of the domain sizes."""
        self.solver = run.solver
        self.inference = run.inference
        self.solutions = run.solutions
        self.options = run.options
        self.brancher = brancher
        # The nodes from the root down to the current one.
        self.path: list[Frame] = []
        # Whether any alternatives have been cut off, and whether any have been skipped.
        self.has_cut_off = self.has_skipped = False
        self._request = request
        self._preprocess = preprocess
        self._recorder = self.solver.recorder
        self._emit = self._recorder.emit
        self._own_count = len(run.model.variables)
        self._values_at_first = values_at_first
        self._failures = 0

    @property
    def depth(self) -> int:
        return len(self.path) - 1

    def enter(self, decision: Decision) -> bool:
        """Go down to a new node, and say whether it survives. Either way, `leave` must follow."""
        self.check_limits()
        self.solver.stats.nodes += 1
        self._open_node(decision)
        self.solver.state.save()
        try:
            self._apply_and_infer(decision)
        except Failure as failure:
            self._fail(decision, failure)
            return False
        return True

    def leave(self) -> None:
        """Go back up to the parent, whose domains are then as they were."""
        self.inference.retract(len(self.path) - 1)
        node = self.path.pop().node
        parent = self.path[-1].node if self.path else codes.NONE
        self.solver.emit((codes.LEAVE, node, parent, 0))
        self.solver.state.restore()

    def branch(self, on: int | None = None) -> Choice | None:
        """The alternatives at this node. None if it is a solution, which is then recorded."""
        frame, depth = self.path[-1], len(self.path) - 1
        frame.first_open = self.brancher.first_open(frame.first_open)
        choice = None
        if not self.solutions.is_known(self.inference.is_open):
            choice = self.brancher.choose(frame.first_open, depth, on, self._request.reorder_values)
        if choice is None:
            self._record_solution()
            return None
        self.inference.before_branching(choice.variable)
        frame.offer(choice)
        is_first = self._recorder.node_is_open
        self._emit((codes.BRANCH, choice.variable, choice.size, not is_first))
        if is_first:
            self._recorder.close_node(_BRANCH, self._count_values())
        return choice

    def await_decision(self) -> bool:
        """As `branch`, where the user is to choose. False at a solution, which ends nothing."""
        if self.brancher.first_open(0) == len(self.inference.model.variables):
            self._recorder.close_node(
                NodeStatus.SOLUTION if self.solutions.record() else NodeStatus.REPEAT
            )
            self.solutions.demand_better()
            return False
        self._emit((codes.BRANCH, codes.NONE, 0, False))
        self._recorder.close_node(_BRANCH, self._count_values())
        return True

    def keep(self, decision: Decision) -> None:
        """Make an earlier assignment again. It is known to hold: no node is counted or checked."""
        decision = self.offer_only((decision.variable, decision.relation, decision.value))
        self._open_node(decision)
        self.solver.state.save()
        self._decide(decision)
        self.inference.keep(decision.variable, self.depth)
        self._emit((codes.KEEP, decision.variable, decision.value, 0))
        self._recorder.close_node(NodeStatus.KEPT, self._count_values())

    def offer_only(self, alternative: Alternative) -> Decision:
        """Give the current node one more child, which is not the brancher's."""
        choice = Choice.of([alternative])
        self.path[-1].offer(choice)
        return choice[0]

    def unwind(self, depth: int = -1) -> None:
        """Leave nodes until the search stands at `depth`. By default, leave the root too."""
        while self.depth > depth:
            self.leave()

    def cut_off(self, reason: str, first: int = 0) -> None:
        """Give up the untried alternatives here, from rank `first` on, because of a limit."""
        self._pass_over(self.depth, self.path[-1].untried().at_least(first), codes.CUTOFF, reason)

    def skip(self, reason: str, rank: int) -> None:
        """Pass over an alternative that needs no search."""
        self._pass_over(self.depth, Domain.between(rank, rank), codes.SKIP, reason)

    def cut_off_all(self, reason: str) -> None:
        for depth in reversed(range(len(self.path))):
            self._pass_over(depth, self.path[depth].untried(), codes.CUTOFF, reason)

    def mark_untried(self, depth: int, ranks: Domain, status: NodeStatus) -> None:
        """Draw these alternatives of the node at `depth` as leaves that were never entered."""
        for decision in self.path[depth].pass_over(ranks):
            self._recorder.add_node(status, self.path[depth].node, depth + 1, decision)

    def check_limits(self) -> None:
        if self.solver.stats.nodes == self.options.node_limit:
            raise Stop("node limit")
        if self._failures == self._request.failure_limit:
            raise Restart(has_solution=False)
        self.solver.pulse()

    def _open_node(self, decision: Decision) -> None:
        stats, node, depth = self.solver.stats, self._recorder.node_count, len(self.path)
        if depth > stats.depth:
            stats.depth = depth
        parent, first_open, drawn = codes.NONE, 0, decision
        if self.path:
            above = self.path[-1]
            above.tried.append(decision.rank)
            parent, first_open, drawn = above.node, above.first_open, above.as_drawn(decision)
        self._emit((codes.ENTER, node, parent, depth))
        self._recorder.add_node(_OPEN, parent, depth, drawn)
        self.path.append(Frame(node, decision, first_open))

    def _apply_and_infer(self, decision: Decision) -> None:
        test_bound = self._request.test_bound
        bound = None if test_bound else self.solutions.bound
        if decision is ROOT:
            if self._preprocess:
                self._preprocess()
            self.solver.cause = codes.BY_FREEZING
            for index, value in self._request.frozen.items():
                self.solver.variables[index].fix(value)
            self.inference.at_root(bound)
        else:
            x, assigns = self._decide(decision), decision.relation == codes.EQUAL
            self.inference.after_decision(x, assigns, len(self.path) - 1, bound)
        if self.solutions.exact:
            self.solutions.exact.fail_unless_better()
        if self.brancher.postponing:
            self.brancher.postponing.after_inference(decision)
        if test_bound:
            test_bound()

    def _decide(self, decision: Decision) -> SolverVariable:
        _, index, relation, value = decision
        solver = self.solver
        solver.emit((codes.DECIDE, index, value, relation))
        solver.cause, x = codes.BY_DECISION, solver.variables[index]
        if relation == codes.EQUAL:
            x.fix(value)
        elif relation == codes.NOT_EQUAL:
            x.remove(value)
        elif relation == codes.AT_MOST:
            x.remove_above(value)
        elif relation == codes.AT_LEAST:
            x.remove_below(value)
        return x

    def _count_values(self) -> int:
        """The sum of the domain sizes, from the trail, so that it costs only what has changed."""
        path, variables, own_count = self.path, self.solver.variables, self._own_count
        left = path[-2].values_left if len(path) > 1 else self._values_at_first
        for cell, snapshot in self.solver.state.latest_level():
            if cell.kind == DOMAIN_CELL and cell.owner < own_count:
                old_size = snapshot[0]
                left -= old_size - variables[cell.owner].size
        path[-1].values_left = left
        return left if left < MAX_MAGNITUDE else MAX_MAGNITUDE

    def _fail(self, decision: Decision, failure: Failure) -> None:
        cause = self.solver.cause
        self.solver.clear_queue()
        self.solver.stats.failures += 1
        self._failures += 1
        self._emit((codes.FAIL, cause, failure.variable, 0))
        self._recorder.close_node(_BOUNDED if cause == codes.BY_BOUND else _FAILURE)
        self.brancher.learn(decision, cause)

    def _record_solution(self) -> None:
        is_new = self.solutions.record()
        self._recorder.close_node(NodeStatus.SOLUTION if is_new else NodeStatus.REPEAT)
        self.solutions.stop_if_enough(self.options)
        self.solutions.demand_better()
        request = self._request
        is_asked_to_end = request.after_solution is not None and request.after_solution()
        if is_asked_to_end or request.ends_at_a_solution:
            raise Restart(has_solution=True)

    def _pass_over(self, depth: int, ranks: Domain, kind: int, reason: str) -> None:
        if not ranks:
            return
        self._emit((kind, self.path[depth].node, ranks.size, self._recorder.string(reason)))
        if kind == codes.CUTOFF:
            self.has_cut_off = True
            self.mark_untried(depth, ranks, NodeStatus.CUTOFF)
        else:
            self.has_skipped = True
            self.mark_untried(depth, ranks, NodeStatus.SKIPPED)
