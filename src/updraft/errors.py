"""The errors that users see as a message, never as a traceback."""


class UpdraftError(Exception):
    """Base of every error whose message is written for the user."""


class InputError(UpdraftError, ValueError):
    """A file, key, value or option is wrong. The command line exits with 2."""


class RunError(UpdraftError, RuntimeError):
    """The input was sound but the work failed. The command line exits with 1."""


class ConvergenceError(RunError):
    """A CFD case did not converge, so it has no result. ``record`` holds what was tried, as JSON values."""

    def __init__(self, message: str, record: dict[str, object] | None = None) -> None:
        super().__init__(message)
        self.record = record or {}
