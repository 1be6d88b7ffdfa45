"""Why a source cannot be read, or may have been misread."""

from collections.abc import Sequence
from typing import NamedTuple

# The site's setting that lists each doubt which the user has waved aside, as entity id and key.
ACCEPTED_DOUBTS = "accepted_doubts"


class Doubt(NamedTuple):
    """A sign that what was read is wrong. `key` names the translated message."""

    key: str
    detail: str = ""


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
