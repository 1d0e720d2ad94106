"""The tokens mean the same to both engines: nothing in them is cut, dropped or read as syntax."""

import msgspec

from catalog.documents import Document, encode_document
from catalog.engines import open_engine
from catalog.engines.interface import Request, Row
from catalog.model import Entity
from catalog.text.tokens import match, match_reading, tokens_of_fields, tokens_of_reading_fields

LONG_WORD = "ж" * 300
BOOKS = {
    "t:ran": (["乱"], ["ラン"]),
    "t:onin": (["応仁の乱", "𠮷野"], ["オウニン ノ ラン"]),
    "t:cpp": (["C++入門"], []),
    "t:c": (["C言語", LONG_WORD], []),
    "t:uta": (["春の歌"], ["ハル ノ ウタ", "ケンイチ"]),
}
SEARCHES = [
    (match, "乱", "", {"t:ran", "t:onin"}),
    (match, "乱", "whole", {"t:ran"}),
    (match, "吉", "start", {"t:onin"}),
    (match, "乱吉", "", set()),
    (match, "C++", "", {"t:cpp"}),
    (match, "c", "", {"t:c", "t:cpp"}),
    (match, LONG_WORD, "whole", {"t:c"}),
    (match_reading, "uta", "", {"t:uta"}),
    (match_reading, "はるのうた", "whole", {"t:uta"}),
    (match_reading, "kenichi", "", {"t:uta"}),
    (match_reading, "ran", "start", {"t:ran"}),
]


def row(number, book_id):
    titles, readings = BOOKS[book_id]
    document = Document(book_id, "manifestation", titles[0], Entity(book_id, "manifestation"))
    fields = {
        **dict.fromkeys(["rank", "newest", "oldest"], number),
        **dict.fromkeys(["owner", "filing"], book_id),
        "title": tokens_of_fields([titles])[0],
        "title_reading": tokens_of_reading_fields([readings])[0],
        "body": encode_document(document),
    }
    return Row(book_id, msgspec.json.encode(fields))


def test_both_engines_find_the_same_books(settings):
    engine = open_engine(settings)
    with engine.writing() as writer:
        writer.replace(list(BOOKS), [row(number, book_id) for number, book_id in enumerate(BOOKS, 1)])
    for matcher, text, anchor, expected in SEARCHES:
        query = matcher("title" if matcher is match else "title_reading", text, anchor)
        assert {hit.document.id for hit in engine.search(Request(query)).hits} == expected, text
    engine.close()
