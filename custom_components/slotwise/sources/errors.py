"""Why a source cannot be read."""


class SourceError(Exception):
    """`key` names the translated message, in forms and in the log."""

    def __init__(self, key: str, detail: str = "") -> None:
        """Keep the cause."""
        super().__init__(f"{key}: {detail}" if detail else key)
        self.key = key
        self.detail = detail
