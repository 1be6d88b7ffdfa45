"""Why a replay has no result."""


class ReplayError(Exception):
    """A replay cannot be made, or was cancelled. `key` names its text under `exceptions`."""

    def __init__(self, key: str, **placeholders: str) -> None:
        """Take the text's key and what it is filled with."""
        super().__init__(key)
        self.key = key
        self.placeholders = placeholders
