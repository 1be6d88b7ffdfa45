"""Why a source cannot be read."""

from collections.abc import Sequence


class SourceError(Exception):
    """An error in reading a source.

    `key` names the translated message; `choices` are the series that it could mean.
    """

    def __init__(self, key: str, detail: str = "", choices: Sequence[str] = ()) -> None:
        """Keep the cause."""
        super().__init__(f"{key}: {detail}" if detail else key)
        self.key = key
        self.detail = detail
        self.choices = choices
