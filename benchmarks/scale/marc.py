"""Writes JAPAN/MARC records in ISO 2709. In a field's text, | stands for the subfield delimiter."""

from benchmarks.scale.words import Word


class MarcRecord:
    def __init__(self, kind: str, number: str, changed: str = "20250401120000.0") -> None:
        """`kind` is leader/05 to 07."""
        self._kind = kind
        self._fields = [("001", number), ("003", "JTNDL"), ("005", changed)]
        self._readings: list[tuple[str, str]] = []

    def add(self, tag: str, content: str) -> None:
        self._fields.append((tag, content))

    def add_read(self, tag: str, indicators: str, forms: Word, text_only: str = "") -> None:
        """A field with its two 880s. `text_only` holds the subfields that have no reading."""
        occurrence = f"{len(self._readings) // 2 + 1:02}"
        self._fields.append((tag, f"{indicators}|6880-{occurrence}{forms.text}{text_only}"))
        self._readings.append(("880", f"{indicators}|6{tag}-{occurrence}/$1{forms.kana}"))
        self._readings.append(("880", f"{indicators}|6{tag}-{occurrence}/(B{forms.romaji}"))

    def encoded(self) -> bytes:
        fields = sorted(self._fields, key=lambda field: field[0]) + self._readings
        contents = [
            f"{text}\x1e".replace("|", "|" if tag < "010" else "\x1f").encode() for tag, text in fields
        ]
        directory, start = [], 0
        for (tag, _), content in zip(fields, contents, strict=True):
            directory.append(f"{tag}{len(content):04}{start:05}")
            start += len(content)
        base = 25 + 12 * len(fields)
        head = f"{base + start + 1:05}{self._kind} a22{base:05}zi 4500{''.join(directory)}\x1e"
        return b"".join([head.encode(), *contents, b"\x1d"])


def subfields(template: str, *words: Word) -> Word:
    """The template filled in with each of the words' three forms."""
    return Word(*(template.format(*forms) for forms in zip(*words, strict=True)))
