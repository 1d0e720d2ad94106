import pytest

from indexer.readers.agent_names import agent_type


@pytest.mark.parametrize(
    "name", ["川辺町", "川辺町 (岐阜県)", "東白川村 (岐阜県)", "川辺村", "川辺郡", "カワベピクチャーズ"]
)
def test_a_town_or_company_is_a_body(name):
    assert agent_type(name) == "corporate_body"


@pytest.mark.parametrize("name", ["島崎藤村", "小野小町", "恋川春町", "木村", "与謝, 蕪村", "田中 一村"])
def test_a_pen_name_that_ends_like_a_town_is_a_person(name):
    assert agent_type(name) == "person"
