"""An expression's name in the language of the interface.

A derived expression is labelled like an access point, in Japanese: `若草物語 (話声 ; 英語 ; 増補版)`.
"""

from catalog.codes import code_for, code_label

_BETWEEN = " ; "


def expression_label(label: str, language: str) -> str:
    """With the content types and languages in its qualifier translated; the rest is the record's wording."""
    if language == "ja" or not label.endswith(")"):
        return label
    title, qualifier = label[:-1], ""
    while " (" in title:
        title, _, inner = title.rpartition(" (")
        qualifier = f"{inner} ({qualifier}" if qualifier else inner
        if (worded := _worded(qualifier, language)) != qualifier:
            return f"{title} ({worded})"
    return label


def distinction(label: str, work_label: str, languages: list[str], language: str) -> str:
    """What sets an expression apart from the others of its work."""
    if label.startswith(f"{work_label} (") and label.endswith(")"):
        return _worded(label[len(work_label) + 2 : -1], language)
    # An expression's own record has an access point such as 源氏物語. 英語 (Seidensticker).
    rest = "" if label == work_label else label.removeprefix(f"{work_label}. ")
    for code in languages:
        rest = rest.removeprefix(code_label("language", code, "ja") + " ")
    names = [code_label("language", code, language) for code in languages]
    if _term(rest, "en") in (code_label("language", code, "en") for code in languages):
        rest = ""
    return _BETWEEN.join(filter(None, (", ".join(names), rest)))


def _worded(qualifier: str, language: str) -> str:
    if language == "ja":
        return qualifier
    return _BETWEEN.join(_term(part, language) for part in qualifier.split(_BETWEEN))


def _term(part: str, language: str) -> str:
    if part.isascii():
        return part
    if kind := code_for("content_type", part):
        return code_label("content_type", kind, language)
    for names in ([part], part.split("・")):
        codes = [code_for("language", name) or "" for name in names]
        if all(codes):
            return ", ".join(code_label("language", code, language) for code in codes)
    return part
