"""Opens the forms that set up the next run or a comparison."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QWidget

from cpviz.ui.compare.form import CompareForm
from cpviz.ui.pages.tabs import Tabs
from cpviz.ui.widgets.forms import Form, options_form, parameters_form


class RunForms:
    """Each form drops down from the toolbar's button of its name, for the run in front."""

    def __init__(
        self,
        tabs: Tabs,
        buttons: Mapping[str, QWidget],
        run: Callable[[], None],
        compare: Callable[[CompareForm], None],
    ) -> None:
        self._tabs, self._buttons, self._run, self._compare = tabs, buttons, run, compare

    def edit_parameters(self) -> None:
        page = self._tabs.current_run
        if page and page.document.live and page.document.can_run_again:
            parameters = page.document.live.parameters
            self._show(parameters_form(self._buttons["parameters"], page.tab.draft, parameters))

    def edit_options(self) -> None:
        if page := self._tabs.current_run:
            self._show(options_form(self._buttons["options"], page.tab.draft))

    def choose_comparison(self) -> None:
        if page := self._tabs.current_run:
            documents = [other.document for other in self._tabs.runs]
            form = CompareForm(self._buttons["compare"], page.tab, documents)
            form.submitted.connect(lambda: self._compare(form))
            form.drop_down()

    def _show(self, form: Form) -> None:
        form.submitted.connect(self._run)
        form.drop_down()
