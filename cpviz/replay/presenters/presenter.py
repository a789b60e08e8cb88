"""What a presenter has to offer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import ClassVar, NamedTuple

from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Fail


class DataLine(NamedTuple):
    """One line of a method's working data, as the Algorithm panel lists it."""

    label: str
    value: str
    is_current: bool = False


# Gives the lines under one heading.
Section = Callable[[ReplayState], Iterator[DataLine]]


class Question(NamedTuple):
    prompt: str
    choices: list[str]
    answer: str
    # Why that is the answer. If it is empty, the step's caption says why.
    reason: str = ""


class RunTotal(NamedTuple):
    """One count or result of a whole run, in words."""

    words: str
    # The kind of node that it counts, if it counts one kind.
    status: NodeStatus | None = None
    # Whether it gives the value of the run's best solution.
    is_best_value: bool = False


class Presenter(ABC):
    """Owns all that differs between families of methods when a run is shown.

    That is where stepping stops, what each step means, which line of pseudo-code is lit,
    which working data is listed, what the quiz asks, and which views there are. Figures, exports
    and the window ask the run's presenter, from `presenter_of`, and never which method it was.

    A presenter holds nothing but its trace, and gives words and positions, never shapes.
    """

    # The view that gets the most room. Empty for the model's own picture.
    main_view: ClassVar[str]
    # Of the views that only some families have: this one's.
    own_views: ClassVar[frozenset[str]]
    # What the units "node" and "call" are called here, where that is not their usual name.
    unit_titles: ClassVar[Mapping[str, str]] = {}
    # What it calls the value that the next solution has to reach.
    bound_title: ClassVar[str] = "bound"
    # The working data, by heading.
    sections: ClassVar[Mapping[str, Section]]

    def __init__(self, trace: TraceFile) -> None:
        self.trace = trace

    @abstractmethod
    def first_views(self, picture: str) -> list[str]:
        """The views to show unasked, the most important first. The run need not have them all.

        `picture` is the view with the model's own picture, and empty if it has none.
        """

    @abstractmethod
    def node_stops(self, chunk: Chunk) -> Mask:
        """The events at which stepping by node comes to rest."""

    @abstractmethod
    def call_stops(self, chunk: Chunk) -> Mask:
        """The events at which stepping by propagator call comes to rest."""

    @abstractmethod
    def subtree_end(self, node: int, position: int) -> int:
        """The event, from `position` on, with which the search is done with all below `node`."""

    @abstractmethod
    def step(self, state: ReplayState) -> Step:
        """What this event means. Callers use `step_of`, which reads it only once."""

    @abstractmethod
    def failure_reason(self, state: ReplayState, failure: Fail) -> str:
        """Why the node of `state` has failed, as a clause with no full stop."""

    @abstractmethod
    def outcome(self) -> str:
        """How the whole run stands, in a few words."""

    @abstractmethod
    def extent(self) -> str:
        """How much the run has done, in the unit that suits its method: `31 nodes`."""

    @abstractmethod
    def totals(self, names: Names) -> list[RunTotal]:
        """The counts that sum the run up, and last its outcome."""

    @abstractmethod
    def node_heights(self) -> Ints:
        """For each node, how high the timeline's curve is there. The least possible is 0."""

    def node_bound(self, node: int, until: int) -> float | None:
        """The best objective that `node` could reach, if it has noted one by the event `until`."""
        return None

    @abstractmethod
    def code_steps(self, state: ReplayState) -> list[str]:
        """The names by which a line of pseudo-code can claim this step, the closest first."""

    @abstractmethod
    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        """What a student could predict of the step from `now` to `then`. Near misses come first."""

    def working_data(self, state: ReplayState) -> dict[str, list[DataLine]]:
        """The sections that have something to say."""
        found = {title: list(section(state)) for title, section in self.sections.items()}
        return {title: lines for title, lines in found.items() if lines}
