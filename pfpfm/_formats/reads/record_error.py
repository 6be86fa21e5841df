"""How compiled code reports a bad record to the caller, who knows the file."""


class RecordError(Exception):
    """The record with this number in its chunk is at fault."""

    def __init__(self, number: int, cause: str) -> None:
        super().__init__(cause)
        self.number = number
