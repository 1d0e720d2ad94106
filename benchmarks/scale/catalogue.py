"""A seeded JAPAN/MARC catalogue of any size, as full and as skewed as a real one.

Every record, author, series and work is a function of its number, so any of them can be made again alone.
"""

import random
from functools import lru_cache
from typing import NamedTuple

from benchmarks.scale.marc import MarcRecord, subfields
from benchmarks.scale.words import Vocabulary, Word, joined, word

BLOCK = 1000  # consecutive manifestations, of which the first SERIALS make up families
SERIALS = 20
_PARTICLES = [word("の", "の")] * 5 + [word("と", "と"), word("を", "お"), word("へ", "え"), word("が", "が")]
_PUBLISHERS = [
    word("書店", "しょてん"),
    word("社", "しゃ"),
    word("出版", "しゅっぱん"),
    word("書房", "しょぼう"),
]
_SERIES = [
    word("文庫", "ぶんこ"),
    word("新書", "しんしょ"),
    word("叢書", "そうしょ"),
    word("選書", "せんしょ"),
]
_SERIALS = [word("研究", "けんきゅう"), word("年報", "ねんぽう"), word("月報", "げっぽう")]
_FAMILIES = ((1, 1, 1, 2, 2, 3, 4, 6), (1, 2, 2, 3, 12), (20,))  # how a block's serials fall into families
_PLACES = ["東京"] * 7 + ["京都", "大阪", "名古屋"]
_ISBN_WEIGHTS = (1, 3) * 6


class Person(NamedTuple):
    id: str
    heading: Word  # subfields
    name: str


class Work(NamedTuple):
    title: Word
    subtitle: Word | None
    author: int
    subjects: list[int]
    ndc: str
    original: str


def skewed(chance: random.Random, count: int, top_share: float) -> int:
    """One of 0 to count - 1 by a power law, in which 0 has about `top_share` of the draws."""
    offset = max(0.1 / top_share, 1)
    return min(int(offset * ((count + offset) / offset) ** chance.random() - offset), count - 1)


def barcode(number: int) -> str:
    """Of the copy of that manifestation. Barcodes are not in the order of the records."""
    return f"{number * 7919 % 100_000_007:09}"


class Catalogue:
    def __init__(self, vocabulary: Vocabulary, size: int, seed: int, has_copies: bool = False) -> None:
        self.vocabulary, self.size, self.seed, self.has_copies = vocabulary, size, seed, has_copies
        self.people = max(size // 3, 50)
        self.series_count = max(size // 40, 10)
        self.subject_count = max(min(size // 20, 20_000), 20)
        self.classics = max(size // 25, 10)  # works that are published again and again
        for name in ("person", "subject", "publisher", "series"):
            setattr(self, name, lru_cache(maxsize=20_000)(getattr(self, name)))

    def chance(self, kind: str, number: int) -> random.Random:
        return random.Random(f"{self.seed} {kind} {number}")

    def word(self, chance: random.Random) -> Word:
        return self.vocabulary.words[skewed(chance, len(self.vocabulary.words), 0.01)]

    def phrase(self, chance: random.Random) -> Word:
        words = [self.word(chance), chance.choice(_PARTICLES), self.word(chance)]
        return joined(*words, *(self.word(chance) for _ in range(chance.choice((0, 0, 1, 1, 2)))))

    def person(self, number: int) -> Person:
        chance, names = self.chance("person", number), self.vocabulary
        surname = names.surnames[skewed(chance, len(names.surnames), 0.02)]
        given, born = chance.choice(names.given_names), chance.randrange(1850, 1995)
        dates = f",|d{born}-{born + 80 if born < 1940 else ''}" if chance.random() < 0.7 else ""
        authority = f"{number + 1:08}"
        return Person(authority, subfields(f"|a{{}}, {{}}{dates}", surname, given), surname.text + given.text)

    def subject(self, number: int) -> Word:
        chance = self.chance("subject", number)
        return subfields("|a{}", joined(self.word(chance), chance.choice(self.vocabulary.words)))

    def publisher(self, number: int) -> Word:
        chance = self.chance("publisher", number)
        return joined(chance.choice(self.vocabulary.words), chance.choice(_PUBLISHERS))

    def series(self, number: int) -> Word:
        chance = self.chance("series", number)
        return joined(*chance.choices(self.vocabulary.words[:3000], k=2), chance.choice(_SERIES))

    def work(self, number: int) -> Work:
        chance = self.chance("work", number)
        return Work(
            title=self.phrase(chance) if chance.random() < 0.93 else self.word(chance),
            subtitle=self.phrase(chance) if chance.random() < 0.5 else None,
            author=skewed(chance, self.people, 0.005),
            subjects=[
                skewed(chance, self.subject_count, 0.01) for _ in range(chance.choice((0, 1, 1, 2, 2, 3)))
            ],
            ndc="913.6"
            if chance.random() < 0.08
            else f"{chance.randrange(1000):03}.{skewed(chance, 60, 0.1) + 1}",
            original=self.phrase(chance).romaji.title() if chance.random() < 0.1 else "",
        )

    def work_of(self, number: int) -> tuple[Work, str]:
        """A book's work and volume. One in eight is an edition of a classic; one in twelve is 上 or 下."""
        if number % 24 < 2:
            return self.work(self.classics + number - number % 24), "上下"[number % 24]
        chance = self.chance("edition", number)
        return self.work(
            skewed(chance, self.classics, 0.004) if chance.random() < 0.125 else self.classics + number
        ), ""

    def manifestation(self, number: int, revised: bool = False) -> bytes:
        chance = self.chance("record", number)
        is_serial = number % BLOCK < SERIALS
        changed = "20260401120000.0" if revised else "20250401120000.0"
        record = MarcRecord("cas" if is_serial else "cam", f"{number + 1:09}", changed)
        publishers = max(self.size // 50, 10)
        house = skewed(chance, publishers, 0.02)
        record.add("007", "ta")
        record.add("015", f"  |a{20_000_000 + number:08}|2jnb")
        record.add("040", "  |aJTNDL|bjpn|cJTNDL|encr/1987")
        shelf = f"{chance.choice('ADEFGHKMNPRSUY')}{chance.choice('BCEHKU')}{skewed(chance, 90, 0.1) + 1}"
        record.add("084", f"  |a{shelf}|2kktb")
        record.add("090", f"  |a{shelf}-{chance.choice('EGHJLM')}{number % 9973}")
        date = (self._serial if is_serial else self._book)(record, number, chance)
        if not is_serial and chance.random() < 0.36:
            series = skewed(chance, self.series_count, 0.03)
            record.add_read("490", "0 ", subfields(f"|a{{}} ;|v{number // 40 + 1}", self.series(series)))
            house = series % publishers
        publisher = self.publisher(house)
        imprint = f"|a{chance.choice(_PLACES)} :|b{publisher.text},|c{date}"
        record.add_read("260", "  ", subfields("|b{}.", publisher)._replace(text=imprint))
        if self.has_copies:  # as Koha exports them
            record.add("952", f"  |aCPL|bCPL|cGEN|d2020-04-01|o{shelf}|p{barcode(number)}|yBK")
        if revised:
            record.add("246", f"3 |a改題第{number}号")
            record.add_read("650", " 7", self.subject(1), "|090000001|2ndlsh")
        return record.encoded()

    def _book(self, record: MarcRecord, number: int, chance: random.Random) -> str:
        work, volume = self.work_of(number)
        year = 2025 - min(int(chance.expovariate(1 / 25)), 150)
        record.add("008", f"250401s{year}    ja ||||g |||| ||||||jpn  ")
        isbn = f"9784{number:08}"
        check = -sum(int(digit) * weight for digit, weight in zip(isbn, _ISBN_WEIGHTS, strict=True)) % 10
        record.add("020", f"  |a978-4-{isbn[4:8]}-{isbn[8:]}-{check} :|c{chance.randrange(5, 60)}00円")
        record.add("035", f"  |a(JP-ToTOH){30_000_000 + number}")
        record.add("084", f"  |a{work.ndc}|2njb/{'10' if year > 2016 else '09'}")
        record.add("300", f"  |a{chance.randrange(80, 600)}p ;|c{chance.choice((15, 19, 21, 26))}cm.")
        credits = [(self.person(work.author), "著")]
        if work.original or chance.random() < 0.2:
            role = "訳" if work.original else chance.choice(("編", "監修", "絵"))
            credits.append((self.person(skewed(chance, self.people, 0.002)), role))
        for person, _ in credits:
            record.add_read("700", "1 ", subfields(f"{{}}|0{person.id}", person.heading))
        title = (
            subfields("|a{} :|b{}", work.title, work.subtitle)
            if work.subtitle
            else subfields("|a{}", work.title)
        )
        statement = " ; ".join(f"{person.name} {role}" for person, role in credits)
        record.add_read("245", "00", title, f"{f'.|n{volume}' if volume else ''} /|c{statement}.")
        if work.original:
            record.add("041", "1 |ajpn|heng")
            record.add("500", f"  |a原タイトル: {work.original}.")
        for subject in dict.fromkeys(work.subjects):
            record.add_read(
                "650", " 7", subfields(f"{{}}|0{90_000_000 + subject}", self.subject(subject)), "|2ndlsh"
            )
        if chance.random() < 0.05:
            record.add("250", f"  |a{chance.choice(('改訂版', '新装版', '第2版'))}.")
        if chance.random() < 0.3:
            record.add("504", "  |a文献あり 索引あり.")
        if chance.random() < 0.35:
            record.add_read("246", "3 ", subfields("|a{}", self.phrase(chance)))
        if chance.random() < 0.3:
            body = skewed(chance, self.size // 30, 0.01)
            name = subfields(f"|a{{}}|0{80_000_000 + body}", self.publisher(self.size + body))
            record.add_read("710", "2 ", name)
        if chance.random() < 0.25:
            record.add("500", f"  |a{self.phrase(chance).text}{self.phrase(chance).text}の記録を含む.")
        if chance.random() < 0.33:
            pieces = [self.phrase(chance) for _ in range(chance.randrange(3, 27))]
            writers = [self.person(skewed(chance, self.people, 0.002)).name for _ in pieces]
            contents = (f"|t{piece.text} /|r{name} 著." for piece, name in zip(pieces, writers, strict=True))
            record.add("505", "00" + "".join(contents))
            for piece in pieces[: chance.choice((0, 0, 0, 1))]:
                record.add_read("740", "0 ", subfields("|a{}.", piece))
        return f"{year}.{chance.randrange(1, 13)}."

    def _serial(self, record: MarcRecord, number: int, chance: random.Random) -> str:
        first = number - number % BLOCK
        for length in _FAMILIES[skewed(self.chance("families", first), 3, 0.6)]:
            if number < first + length:
                break
            first += length
        place, last = number - first, min(first + length, self.size) - 1
        year = 1900 + 6 * place
        end = "9999" if number == last else str(year + 6)
        record.add("008", f"250401{'c' if number == last else 'd'}{year}{end}ja ar p       0   b0jpn  ")
        record.add_read("245", "00", subfields("|a{}.", self.serial_title(number)))
        record.add("310", "  |a年刊")
        record.add("362", f"0 |a1号 ({year})-")
        for tag, other in (("780", number - 1), ("785", number + 1)):
            if first <= other <= last:
                known = f"|w{other + 1:09}" if chance.random() < 0.8 else ""
                record.add(tag, f"00|t{self.serial_title(other).text}{known}")
        return f"{year}-{'' if number == last else end}"

    def serial_title(self, number: int) -> Word:
        chance = self.chance("serial", number)
        return joined(self.word(chance), chance.choice(self.vocabulary.words), chance.choice(_SERIALS))

    @property
    def authorities(self) -> int:
        """The best known people and a quarter of the subjects have records."""
        return self.size // 25 + self.subject_count // 4

    def authority(self, number: int) -> bytes:
        chance, topic = self.chance("authority", number), number - self.size // 25
        record = MarcRecord("cz ", self.person(number).id if topic < 0 else str(90_000_000 + topic))
        record.add("008", "250401|| az|nnaabn          |a aaa     c")
        record.add("040", "  |aJTNDL|bjpn|cJTNDL" + ("" if topic < 0 else "|fndlsh"))
        if topic >= 0:
            record.add_read("150", "  ", self.subject(topic))
            record.add_read("450", "  ", subfields("|a{}", self.phrase(chance)))
            if topic:
                record.add_read("550", "  ", self.subject(topic // 4), f"|wg|0{90_000_000 + topic // 4}")
            return record.encoded()
        record.add_read("100", "1 ", self.person(number).heading)
        for _ in range(chance.choice((0, 1, 1, 2))):
            record.add_read("400", "1 ", self.person(self.people + chance.randrange(self.people)).heading)
        if chance.random() < 0.1:
            other = self.person(chance.randrange(self.people))
            record.add_read("500", "1 ", other.heading, f"|wr|i別名|0{other.id}")
        record.add("670", f"  |a{self.phrase(chance).text}")
        return record.encoded()
