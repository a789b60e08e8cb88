"""The errors that are meant for users: each says what went wrong, and where."""


class CpvizError(Exception):
    """The base of the errors that cpviz raises on purpose. The message is all that a user needs.

    Example:
        >>> try:
        ...     cp.open_trace("no-such-file.cpviz")
        ... except cp.CpvizError as error:
        ...     print(type(error).__name__)
        InputError
    """

    exit_status = 1


class ModelError(CpvizError, ValueError):
    """A mistake in how a model is written. It is a `ValueError` too.

    Example:
        >>> try:
        ...     cp.maximum([])
        ... except cp.ModelError as error:
        ...     print(error)
        An empty list has no maximum. Give it at least one item.
    """


class InputError(CpvizError, ValueError):
    """A file, option or parameter that cannot be used. It is a `ValueError` too.

    Example:
        >>> try:
        ...     cp.solve("queens")
        ... except cp.InputError as error:
        ...     print(error)
        This takes a cp.Model, such as the result of build(), not 'queens'.
    """

    exit_status = 2


class RunError(CpvizError):
    """The user's code raised or hung, or the run could not go on."""
