"""A file that ends too soon must be told from one with a damaged record: it may lack records."""

import json

LEADER = "00000nam a2200000 i 4500"


def test_iso_2709(marc):
    record = marc.iso("001 1\n245 00 $a題名\n500 __ $aNote")
    for end in range(1, len(record) - 1):
        records, problems = marc.read(record + record[:end])
        assert (len(records), [problem.cut_short for problem in problems]) == (1, [True]), end
    _, (problem,) = marc.read(record + record[:30] + b"x" + record[31:])
    assert (problem.set_aside, problem.cut_short) == (True, False)


def test_json(marc):
    title = {"245": {"ind1": None, "subfields": [{"a": '題 "名"'}]}}
    record = json.dumps({"leader": LEADER, "fields": [{"001": "1"}, title]})
    whole = f"[{record}, {record}]"
    assert marc.read(whole)[1] == []
    for end in range(len(record) + 1, len(whole)):
        assert [problem.cut_short for problem in marc.read(whole[:end])[1]] == [True], whole[:end]
    _, (problem,) = marc.read(whole.replace('"1"', "x", 1))
    assert (problem.set_aside, problem.cut_short) == (True, False)
