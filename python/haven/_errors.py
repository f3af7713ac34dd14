class InputError(ValueError):
    """A game, certificate, state or option is wrong, or a file cannot be read or written.

    `line` and `column` count from 1, and are 0 for a fault without a position.
    """

    __module__ = "haven"

    def __init__(self, message: str, line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class LimitReached(RuntimeError):
    """The time or memory ran out, or the winner stayed unknown. `solve` answers "unknown" instead."""

    __module__ = "haven"
