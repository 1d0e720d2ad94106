"""A staff request that is not carried out. The API and the pages each render it in their own way."""

from portal.language import current_language, translate
from portal.staff.access import is_in_api


class Refused(Exception):
    def __init__(self, status: int, reason: str, parameter: str = "", limit: str = "") -> None:
        super().__init__(reason)
        self.status = status
        self.parameter = parameter
        self.limit = limit


def t(key: str, /, **values: object) -> str:
    """A reason in the page's language. The API's problems are all in English."""
    return translate(key, "en" if is_in_api() else current_language(), **values)
