"""What a bare class number means to a patron."""

from catalog.codes import code_label
from portal.language import current_language


def class_caption(class_id: str) -> str:
    """For ndc9:913.6, NDC9 文学 › 日本文学; for another classification, its name if that is known."""
    scheme, _, number = class_id.partition(":")
    language = current_language()
    if scheme.startswith("ndc"):
        levels = (number[:1], number[:2])
        if path := [name for level in levels if (name := code_label("ndc", level, language)) != level]:
            return f"{scheme.upper()} " + " › ".join(dict.fromkeys(path))
    name = code_label("scheme", scheme, language)
    return "" if name == scheme else name
