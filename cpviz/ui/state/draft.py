"""The next run, as the toolbar's forms have set it up so far. No Qt here."""

from dataclasses import replace

from cpviz.engine.methods import METHODS, Method
from cpviz.engine.options import Options
from cpviz.engine.settings import FOR_AN_OBJECTIVE, incompatibility, missing_requirement
from cpviz.model.analysis.soft import as_stated
from cpviz.model.constraints.soft import SEMIRINGS
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.sources import Request
from cpviz.trace.method_info import PLAIN_DEPTH_FIRST, MethodInfo
from cpviz.ui.state.document import Document


class Draft:
    """A copy of a run's parameters and options, which the forms edit until Run is chosen."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.parameters = dict(document.request.parameters)
        self.options = dict(document.request.options)

    @property
    def in_force(self) -> Json:
        """The options of the run on show, with its hints and defaults filled in."""
        cursor = self._document.cursor
        return cursor.trace.header.options if cursor else {}

    @property
    def method(self) -> Method:
        name = self.options.get("search") or self.in_force.get("search")
        return METHODS.get(str(name), METHODS[Options.search])

    @property
    def method_info(self) -> MethodInfo:
        """What the next run will be called, as far as that can be told before it starts."""
        method, model = self.method, self._stated_model
        # A method for soft constraints makes an objective of its own.
        optimises = (model and model.objective) or method.name in SEMIRINGS
        mode = self.options.get("optimize") or self.in_force.get("optimize")
        if optimises and (mode == "bnb" or not method.takes_every_mode):
            return method.info.optimising_in_one_tree()
        return method.info

    def choose_branch_and_bound(self) -> None:
        self.choose_method(PLAIN_DEPTH_FIRST)
        # Decisions by hand take no such option, and always lead to one tree.
        if not self._document.is_steered:
            self.options["optimize"] = "bnb"

    def branch_and_bound_obstacle(self) -> str:
        """Why the model cannot be solved by branch and bound. Empty if it can."""
        model = self._stated_model
        return missing_requirement(model, "optimize", "bnb") if model else ""

    def choose_method(self, name: str) -> None:
        """Options that the new method cannot take go back to automatic."""
        self.options = self.request_under(name).options

    def request(self) -> Request:
        options = {name: value for name, value in self.options.items() if value is not None}
        return replace(self._document.request, parameters=dict(self.parameters), options=options)

    def request_under(self, name: str) -> Request:
        """The request with another method, and without the options that it cannot take."""
        request = self.request()
        kept = {
            k: v for k, v in request.options.items() if not incompatibility(METHODS[name], k, v)
        }
        return replace(request, options=kept | {"search": name})

    def incompatibility(self, name: str, value: object) -> str:
        """Why the method or the model cannot take this value of an option. Empty if they can."""
        model, method = self._stated_model, self.method
        if model and name in FOR_AN_OBJECTIVE and not method.obstacle(model):
            model = method.rewrite(model)
        if reason := incompatibility(method, name, value):
            return reason
        return missing_requirement(model, name, value) if model else ""

    def obstacle(self, method: str) -> str:
        """Why a method cannot work on the model. Empty if it can."""
        model = self._stated_model
        return missing_requirement(model, "search", method) if model else ""

    @property
    def _stated_model(self) -> Model | None:
        cursor = self._document.cursor
        return as_stated(cursor.replay.model) if cursor else None
