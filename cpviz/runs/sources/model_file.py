"""A Python model file. It is code, and loading it runs it."""

import io
import linecache
import sys
import tokenize
import types
from contextlib import suppress
from pathlib import Path

from cpviz.errors import InputError, RunError
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.sources.descriptions import from_docstring
from cpviz.runs.sources.parameters import parameters_of
from cpviz.runs.user_code import blaming_users_code

_MODULE = "cpviz_model"


class ModelFile:
    """Making one runs the file, and finds its `parameters`. `build` then calls its `build()`."""

    def __init__(self, path: Path, text: str) -> None:
        self._path = path
        file = str(path.absolute())
        # Lines are then quoted as they were run, whatever the file's encoding or later edits.
        linecache.cache[file] = (len(text), None, text.splitlines(keepends=True), file)
        module = sys.modules[_MODULE] = types.ModuleType(_MODULE)
        module.__file__ = file
        if (folder := str(path.absolute().parent)) not in sys.path:
            sys.path.append(folder)
        if "\0" in text:
            raise InputError(f"{path} holds binary data, so it is not a Python model file.")
        _refuse_unreadable_letters(path, text)
        with blaming_users_code():
            exec(compile(text, file, "exec", dont_inherit=True), module.__dict__)
        build = getattr(module, "build", None)
        if not callable(build):
            raise InputError(f"{path} has no function build(). Write one that returns a cp.Model.")
        self._build = build
        # A `partial` or another callable object would give the docstring of its class.
        own = build.__doc__ if isinstance(build, types.FunctionType) else None
        self._description = from_docstring(own) or from_docstring(module.__doc__)
        try:
            self.parameters = parameters_of(build)
        except (InputError, NameError, AttributeError, TypeError) as error:
            raise InputError(f"{path}: {error}") from None

    def build(self, arguments: Json) -> Model:
        with blaming_users_code():
            model = self._build(**arguments)
        if not isinstance(model, Model):
            raise RunError(
                f"{self._path}: build() returned {type(model).__name__}, not a model. "
                "End it with `return m`."
            )
        model.description = model.description or self._description
        return model


def _refuse_unreadable_letters(path: Path, text: str) -> None:
    """They do no harm in a comment or a docstring, but a name would come out wrong."""
    if "\ufffd" not in text:
        return
    with suppress(tokenize.TokenError, SyntaxError):
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            if "\ufffd" in token.string and not token.string.startswith(("#", '"""', "'''")):
                raise InputError(
                    f"{path}, line {token.start[0]}: a letter here is not UTF-8. Save the file as "
                    "UTF-8, or name its code page in a first line such as `# coding: cp1252`."
                )
