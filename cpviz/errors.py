"""The errors that are meant for users: each says what went wrong, and where."""


class CpvizError(Exception):
    """An error whose message is all that a user needs."""

    exit_status = 1


class ModelError(CpvizError, ValueError):
    """A mistake in how a model is written."""


class InputError(CpvizError, ValueError):
    """A file, option or parameter that cannot be used."""

    exit_status = 2


class RunError(CpvizError):
    """The user's code raised or hung, or the run could not go on."""
