import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import Entity, Link, Note, Source, Target
from indexer.readers.finishing import finish
from indexer.readers.native import encode_line


@pytest.mark.parametrize(
    ("given_id", "repaired"),
    [("dlc:sn 85 1", "dlc:sn%2085%201"), ("123", "local:123"), (" a:1\x00 ", "a:1"), ("a:1", "a:1")],
)
def test_a_readers_id_is_repaired_alike_at_both_ends(given_id, repaired):
    record = Entity(given_id, "manifestation", links=[Link(Target(id=given_id), "43.3")])
    finish(record)
    assert record.id == record.links[0].target.id == repaired


def test_long_ids_stay_apart():
    records = [Entity("a:" + "猫" * 100 + end, "work") for end in "12"]
    for record in records:
        finish(record)
    assert [len(each) for each in {record.id for record in records}] == [18, 18]


TEXT = st.text(st.sampled_from('a猫: \u3000\n\r\t\0\x1f\x7f\x85\ud800\ufeff\\"'), max_size=6)


@settings(derandomize=True, max_examples=120, deadline=None)
@given(TEXT, TEXT, TEXT, TEXT)
def test_finishing_twice_changes_nothing(name, label, note, source):
    record = Entity(
        "x" + name,
        "manifestation",
        label,
        notes=[Note(note)],
        links=[Link(Target(id=name, label=label))],
        items=[Entity("", "item")],
        source=Source("test", source),
    )
    finish(record)
    again = copy.deepcopy(record)
    finish(again, native=True)
    assert encode_line(again) == encode_line(record)
    assert record.label.replace("\u3000", "").isprintable()
