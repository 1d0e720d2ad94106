"""Building XML that is well-formed whatever a record or a query holds."""

import re

from lxml import etree

Element = etree._Element

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def root(namespace: str, name: str, **prefixes: str) -> Element:
    names: dict[str | None, str] = {None: namespace}
    names.update(prefixes.items())
    if namespace in prefixes.values():
        del names[None]
    return etree.Element(f"{{{namespace}}}{name}", nsmap=names)  # type: ignore[arg-type]


def add(parent: Element, name: str, text: object = "", /, **attributes: str) -> Element:
    """In its parent's namespace, unless the name has one. What XML cannot hold becomes U+FFFD."""
    tag = name if name.startswith("{") else f"{{{etree.QName(parent).namespace}}}{name}"
    child = etree.SubElement(parent, tag, {key: _legal(value) for key, value in attributes.items()})
    child.text = _legal(str(text)) or None
    return child


def document(element: Element) -> bytes:
    return etree.tostring(element, encoding="UTF-8", xml_declaration=True)


def _legal(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)
