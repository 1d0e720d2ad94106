"""What can be wrong with a request. Pages and the API render these in their own ways."""


class InvalidParameter(ValueError):
    """A URL parameter is wrong or past a limit. The message names both, in English and in Japanese."""

    def __init__(self, parameter: str, en: str, ja: str, limit: str = "") -> None:
        suffix = f" ({limit})" if limit else ""
        super().__init__(f"{parameter}: {en}{suffix}")
        self.parameter = parameter
        self.limit = limit
        self._ja = f"{parameter}: {ja}{suffix}"

    def message(self, language: str) -> str:
        return self._ja if language == "ja" else str(self)


class NotHeld(LookupError):
    """No entity has this ID."""

    def __init__(self, entity_id: str) -> None:
        super().__init__(f"The catalogue has no entity with the ID {entity_id[:200]}.")
        self.entity_id = entity_id
