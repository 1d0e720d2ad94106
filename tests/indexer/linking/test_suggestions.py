import shlex

from tests.indexer.catalogues import book, by, person
from tests.indexer.test_commands import run

KENJI = by("宮沢, 賢治")


def suggested(catalogue):
    lines = run(catalogue, "correct", "suggest").stdout.splitlines()
    return [shlex.split(line)[3:] for line in lines if line.lstrip().startswith("tadoru correct merge")]


def test_what_is_likely_one_is_offered_until_a_librarian_settles_it(catalogue):
    catalogue.load(
        book("t:1", "土神と狐", KENJI, reading="ツチガミ ト キツネ"),
        book("t:2", "土神ときつね", KENJI, reading="つちがみときつね"),
        book("t:3", "雪渡り", KENJI),
        book("t:4", "雪渡り", KENJI, subtitle="小狐の紺三郎"),
        person("nacsis:1", "結城, 浩"),
        person("ndla:1", "結城, 浩, 1963-"),
    )
    assert suggested(catalogue) == [["nacsis:1", "ndla:1"], ["t:1", "t:2"], ["t:3", "t:4"]]
    run(catalogue, "correct", "merge", "t:1", "t:2")
    run(catalogue, "correct", "merge", "nacsis:1", "ndla:1")
    run(catalogue, "correct", "never-merge", "t:4", "t:3")
    assert run(catalogue, "correct", "suggest").stdout == "Nothing to suggest.\n"


def test_what_the_records_tell_apart_is_not_offered(catalogue):
    catalogue.load(
        book("t:1", "橋", KENJI, reading="ハシ"),
        book("t:2", "箸", by("太宰, 治"), reading="ハシ"),
        book("t:3", "童話", KENJI, subtitle="山の話"),
        book("t:4", "童話", KENJI, subtitle="海の話"),
        person("ndla:1", "鈴木, 一郎, 1950-"),
        person("nacsis:1", "鈴木, 一郎, 1960-"),
        person("ndla:2", "田中, 実"),
        person("ndla:3", "田中, 実 (医師)"),
    )
    assert suggested(catalogue) == []
