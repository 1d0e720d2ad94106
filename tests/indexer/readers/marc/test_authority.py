import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.model import Deletion, Holding, Identifier, Name, Note

AUTHORITY = "00000nz  a2200000n  4500"
HOLDINGS = "00000ny  a22000004n 4500"


def read(marc, lines, leader=AUTHORITY):
    (record,), problems = marc.read(marc.iso(lines, leader))
    assert problems == []
    return record


def links(entity):
    return [(link.element, *link.designators, link.target.id or link.target.label) for link in entity.links]


def test_a_person(marc):
    person = read(
        marc,
        """001 00054222
        003 JTNDL
        024 7_ $ahttp://viaf.org/viaf/56614190$2uri
        035 __ $a(OCoLC)123
        046 __ $f18670209$g1916
        100 1_ $6880-01$a夏目, 漱石,$d1867-1916
        374 __ $a小説家$a英文学者
        400 1_ $wr$i本名$a夏目, 金之助
        500 1_ $a愚陀仏$000000009
        667 __ $a内部用
        670 __ $aこころ$b奥付
        700 10 $aNatsume, Sōseki,$d1867-1916$0(DLC)n  79084664
        880 1_ $6100-01/$1$aナツメ, ソウセキ,$d1867-1916""",
    )
    assert (person.id, person.label) == ("ndla:00054222", "夏目, 漱石, 1867-1916")
    assert (person.reading, person.born, person.died) == ("ナツメ, ソウセキ, 1867-1916", "1867-02-09", "1916")
    assert person.variants == [Name("夏目, 金之助", kind="本名"), Name("Natsume, Sōseki, 1867-1916")]
    assert person.identifiers[1:] == [
        Identifier("viaf", "56614190"),
        Identifier("local", "123", "OCOLC"),
        Identifier("lccn", "n79084664"),
    ]
    assert (links(person), person.sources) == ([("46.1", "ndla:00000009")], ["こころ 奥付"])
    assert person.notes == [Note("小説家 ; 英文学者", "職業"), Note("内部用", "作業注記", staff=True)]
    assert "内部用" not in person.source.text


@pytest.mark.parametrize(
    ("lines", "type", "expected"),
    [
        ("110 2_ $aA\n510 2_ $wa$aB", "corporate_body", [("46.3", "旧称", "B")]),
        ("111 2_ $aA\n510 2_ $wt$aB", "corporate_body", [("46.3", "上位団体", "B")]),
        ("110 2_ $aA\n500 1_ $wr$iFounder:$aB", "corporate_body", [("46.1", "創設者", "B")]),
        ("100 3_ $aA\n500 1_ $wr$4P123$aB", "family", [("46.1", "P123", "B")]),
        (
            "150 __ $aA\n550 __ $wh$aB$xC\n551 __ $aD",
            "subject",
            [("47", "下位語", "B--C"), ("47", "関連語", "D")],
        ),
        ("100 1_ $aA$xHomes\n065 __ $a910.26$2njb/09", "subject", [("45", "分類", "ndc9:910.26")]),
        ("130 _0 $aT\n510 2_ $aB\n530 _0 $wa$aU", "work", [("44.1.1", "B"), ("43.1", "継続前", "U")]),
        (
            "100 1_ $aA.$tT\n500 1_ $wr$iAuthor:$aA$0(DLC)n79032879",
            "work",
            [("44.1.1", "著者", "lc:n79032879")],
        ),
        ("100 1_ $aA.$tEmma.$lFrench", "expression", [("42.2", "Emma")]),
    ],
)
def test_types_and_links(marc, lines, type, expected):
    entity = read(marc, "001 1\n" + lines)
    assert (entity.type, links(entity)) == (type, expected)


def test_series_languages_and_schemes(marc):
    assert read(marc, "001 1\n008 860211n| acaaaa\n130 _0 $aS").series
    assert read(marc, "001 1\n130 _0 $aT.$lFrench").languages == ["fre"]
    assert read(marc, "001 1\n003 JTNDL\n155 __ $a漫画").scheme == "ndlgft"
    assert read(marc, "001 1\n008 860211i| ana\n151 __ $aJapan").scheme == "lcsh"


@pytest.mark.parametrize(
    ("controls", "cited", "id"),
    [
        ("001 00054222\n003 JTNDL", "(JTNDL)00054222", "ndla:00054222"),
        (
            "001 gf2014026378\n003 DLC",
            "http://id.loc.gov/authorities/genreForms/gf2014026378",
            "lc:gf2014026378",
        ),
        ("001 sh 85055037 ", "(DLC)sh 85055037", "lc:sh85055037"),
        ("001 DA00151899", "DA00151899", "nacsis:DA00151899"),
        ("001 7\n003 XX", "(XX)7", "xx-auth:7"),
    ],
)
def test_ids_meet_citations_and_deletions(marc, controls, cited, id):
    assert read(marc, controls + "\n150 __ $aA").id == id
    assert marc.one(f"001 1\n650 _0 $aA$0{cited}").links[0].target.id == id
    for status in "dsx":
        assert read(marc, controls, f"00000{status}{AUTHORITY[6:]}") == Deletion(id, "deletion")


def test_holdings(marc):
    item = read(
        marc,
        """001 1
        003 XX
        004 1
        852 __ $aMain$bStacks$hZ1$xsecret
        853 20 $81$av.$bno.$i(year)
        863 40 $81.1$a1-3$b1-4$i1990-1992
        863 41 $81.2$a5$i1994
        867 __ $aAtlas
        876 __ $81.2$p001$lDesk
        876 __ $3v.6$p002""",
        HOLDINGS,
    )
    assert (item.id, links(item)) == ("xx-holdings:1", [("42.8", "xx:1")])
    assert item.holding == Holding("Main", "Stacks", "Z1", "v.1:no.1-v.3:no.4 (1990-1992) ; v.5 (1994)")
    assert [(copy.id, copy.holding) for copy in item.items] == [
        ("xx-holdings:1:item:1", Holding("Main", "Desk", "Z1", "v.5 (1994)", "001")),
        ("xx-holdings:1:item:2", Holding("Main", "Stacks", "Z1", "v.6", "002")),
    ]
    assert item.notes == [Note("secret", staff=True), Note("Atlas", "付録")]
    assert "secret" not in item.source.text


def test_an_unknown_relator_is_kept(marc):
    assert marc.one("001 1\n700 1_ $aA$4ill$4zzz").links[0].designators[1:] == ["zzz"]


def test_no_real_record_is_set_aside(marc, shared_data):
    for folder in ("marc21", "japan-marc"):
        _, problems = marc.read_path(shared_data / folder)
        assert [problem for problem in problems if problem.set_aside] == []


TAGS = "010 024 035 046 053 065 100 111 130 150 370 377 400 430 500 510 530 550 700 852 853 863 866 876 880"
subfield = st.tuples(
    st.sampled_from("adiltwxp024689"), st.sampled_from(["", ".", "a", "1-", "漱", "100-01", "()"])
)
field = st.tuples(st.sampled_from(TAGS.split()), st.lists(subfield, max_size=4))


@settings(derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.lists(field, max_size=6), st.sampled_from(["100 1_ $aA$tT", "100 1_ $aA", "130 _0 $aT$lX", "004 1"])
)
def test_any_fields_end_in_a_record_or_a_named_error(marc, fields, first):
    lines = [f"{tag} 1_ " + "".join(f"${code}{value}" for code, value in parts) for tag, parts in fields]
    for leader in (AUTHORITY, HOLDINGS):
        records, problems = marc.read(marc.iso("\n".join(["001 1", first, *lines]), leader))
        assert len(records) + sum(problem.set_aside for problem in problems) == 1
        assert [problem for problem in problems if "unexpected" in problem.cause] == []
