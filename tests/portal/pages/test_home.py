from catalog.model import Entity, Link, Target
from catalog.settings import config_file


def test_the_sample_offers_every_trail(sample_client, visit):
    page = visit(sample_client, "/")
    trails = config_file("trails.toml")["trail"]
    assert page.texts("//ul[@class='trails']//a") == [trail["ja"] for trail in trails]
    assert page.follow("//ul[@class='trails']//a").texts("//h1") == ["源氏物語"]


def test_a_librarys_own_catalogue_has_its_classes_and_no_sample_trails(client_for, visit):
    novel = Link(Target(id="ndc9:913.6", type="subject", scheme="ndc9", label="913.6"), "45", ["分類"])
    books = [Entity("t:1", "manifestation", "こころ", links=[novel]), Entity("t:2", "manifestation", "門")]
    page = visit(client_for(books), "/")
    assert page.texts("//ul[@class='figures']//a")[0] == "2 資料"
    assert page.texts("//ul[@class='trails']") == []
    assert page.texts("//ul[@class='classes']//a") == ["9 文学 1"]
    assert page.follow("//ul[@class='classes']//a").hits == ["こころ"]


def test_an_empty_catalogue_says_how_to_fill_it(client_for, visit):
    assert visit(client_for([]), "/").texts("//pre") == ["tadoru load records.mrc", "tadoru demo"]
