import msgspec
import pytest

from catalog.model import OPEN_ENDED, Holding, Identifier, Name, Note, Publication

SERIAL = "00000nas a2200000 i 4500"


def links(entity, element=""):
    return [link for link in entity.links if link.element.startswith(element)]


def brief(entity, element=""):
    return [(link.element, link.designators, link.target.label) for link in links(entity, element)]


@pytest.mark.parametrize(
    ("lines", "id"),
    [
        ("001 029455884\n003 JTNDL", "ndl:029455884"),
        ("001 029455884\n040 __ $aJTNDL", "ndl:029455884"),
        ("001 029455884\n003 Koha\n040 __ $aJTNDL", "koha:029455884"),
        ("001 BB15053850", "nacsis:BB15053850"),
        ("001    00314247 \n003 DLC", "dlc:00314247"),
        ("001 12", "marc:12"),
    ],
)
def test_ids(marc, lines, id):
    assert marc.one(lines).id == id


def test_a_record_without_001_is_named_by_its_content(marc):
    id = marc.one("005 20200101\n250 __ $a初版").id
    assert id == marc.one("005 20210101\n250 __ $a初版").id != marc.one("005 20200101\n250 __ $a2版").id


@pytest.mark.parametrize(
    ("subfields", "label", "subtitle", "volume", "parallel"),
    [
        ("$a源氏物語.$n巻1 /$c紫式部 著.", "源氏物語", None, "巻1", []),
        ("$a年報 =$bAnnual report : 調査と研究.", "年報", "調査と研究", "", ["Annual report"]),
        ("$a年報 :$b調査 = Annual report.", "年報", "調査", "", ["Annual report"]),
        ("$a枕草子.$b徒然草.", "枕草子. 徒然草", None, "", []),
        ("$aEmma ;$bPersuasion.", "Emma ; Persuasion", None, "", []),
        ("$aEmma;$ba novel.", "Emma", "a novel", "", []),
        ("$aEmma$h[sound recording] :$ba novel", "Emma", "a novel", "", []),
        ("$aMade in U.S.A.", "Made in U.S.A.", None, "", []),
        ("$aAnd then ...", "And then ...", None, "", []),
        ("$aRe:ゼロ /$c著", "Re:ゼロ", None, "", []),
    ],
)
def test_title_statement(marc, subfields, label, subtitle, volume, parallel):
    entity = marc.ndl(f"245 00 {subfields}")
    assert (entity.label, entity.subtitle and entity.subtitle.value, entity.volume) == (
        label,
        subtitle,
        volume,
    )
    assert [name.value for name in entity.variants] == parallel


def test_an_ncr2018_record(marc):
    entity = marc.ndl("""
        041 1_ $ajpn$heng
        090 __ $aKS151-L1
        245 00 $6880-01$a若草物語 /$cオルコット 著 ; 麻生九美 訳
        264 _1 $a東京 :$b光文社,$c2017.10
        336 __ $aテキスト$2ncrcontent
        337 __ $a機器不用$2ncrmedia
        338 __ $a冊子$2ncrcarrier
        700 1_ $aAlcott, Louisa May,$d1832-1888$e著者$000000001
        700 1_ $a麻生, 九美$e訳者$000000002
        730 0_ $6880-02$a若草物語$001035524
        880 00 $6245-01/(B$aWakakusa monogatari
        880 00 $6245-01/$1$aワカクサ モノガタリ
        880 0_ $6730-02/$1$aワカクサ モノガタリ$001035524
    """)
    assert (entity.reading, entity.romanized) == ("ワカクサ モノガタリ", "Wakakusa monogatari")
    assert brief(entity) == [
        ("44.1.1", ["著者"], "Alcott, Louisa May, 1832-1888"),
        ("44.2.1", ["訳者"], "麻生, 九美"),
        ("42.4", [], "若草物語"),
    ]
    assert (entity.links[2].target.id, entity.links[2].target.reading) == (
        "ndla:01035524",
        "ワカクサ モノガタリ",
    )
    assert (entity.languages, entity.original_languages, entity.year) == (["jpn"], ["eng"], 2017)
    assert entity.content_types + entity.media_types + entity.carrier_types == [
        "テキスト",
        "機器不用",
        "冊子",
    ]
    assert entity.items[0].holding == Holding("国立国会図書館", call_number="KS151-L1")


def test_roles_come_from_the_statement_or_from_relators(marc):
    entity = marc.ndl("""
        245 00 $a源氏物語 /$c紫式部 著 ; 与謝野晶子 訳.
        700 0_ $a紫式部
        700 1_ $a与謝野, 晶子,$d1878-1942
        700 1_ $aThomson, Hugh,$4ill
        700 1_ $aBrock, C. E.,$e独自の役割
    """)
    assert [link.designators for link in entity.links] == [["著者"], ["訳者"], ["挿絵者"], ["独自の役割"]]
    assert entity.links[3].target.label == "Brock, C. E."


def test_kana_is_a_reading_in_japan_and_the_title_abroad(marc):
    lines = "245 00 $6880-01$aKokoro\n880 00 $6245-01/$1$aココロ"
    assert (marc.ndl(lines).label, marc.ndl(lines).reading) == ("Kokoro", "ココロ")
    assert (marc.one(lines).label, marc.one(lines).romanized) == ("ココロ", "Kokoro")


@pytest.mark.parametrize("linkage", ["880-04", "880", "", "junk", "880-xx/$1"])
def test_a_linkage_without_a_partner_is_never_shown(marc, linkage):
    entity = marc.one(f"001 1\n245 00 $6{linkage}$aTitle\n500 __ $aNote$6{linkage}\n880 __ $6{linkage}$a孤立")
    assert (entity.label, entity.notes) == ("Title", [Note("Note"), Note("孤立")])
    assert not {b"880-", b"junk", b"$6"} & {
        part for part in (b"880-", b"junk", b"$6") if part in msgspec.json.encode(entity)
    }


def test_880_of_a_series_and_a_subject_keeps_every_part(marc):
    entity = marc.one("""
        630 00 $6880-01$aGenji monogatari.$pSuma$vIndexes.
        830 _0 $6880-02$aIwanami bunko.$pKi ;$v15-1.
        880 00 $6630-01/$1$a源氏物語.$p須磨$v索引.
        880 _0 $6830-02/$1$a岩波文庫.$p黄 ;$v15-1.
        880 _4 $6650-00/$1$a物語文学$x歴史.
    """)
    work, subject, unpaired, series = entity.links
    assert (work.target.type, work.target.label) == ("work", "源氏物語. 須磨")
    assert subject.target.label == "源氏物語. 須磨--索引"
    assert subject.target.romanized == "Genji monogatari. Suma--Indexes"
    assert unpaired.target.label == "物語文学--歴史"
    assert (series.target.parent.label, series.target.label, series.numbering) == ("岩波文庫", "黄", "15-1")
    assert (series.target.parent.romanized, series.target.romanized) == ("Iwanami bunko", "Ki")


def test_a_subseries_and_the_creators_of_a_series(marc):
    series, second = marc.ndl("""
        490 0_ $6880-01$a講座 / 甲, 乙 編 ;$v3.$a古代編 =$aAntiquity,$x1349-0389 ;$v2
        800 1_ $a甲$000000001
        800 1_ $a乙$000000002
        880 0_ $6490-01/$1$aコウザ ;$v3.$aコダイヘン ;$v2
    """).links
    target = series.target
    assert (target.label, target.reading, series.numbering) == ("古代編", "コダイヘン", "2")
    assert (target.parent.label, target.numbering, target.parent.creator.id) == ("講座", "3", "ndla:00000001")
    assert (target.variants, target.identifiers) == (
        [Name("Antiquity", kind="parallel"), Name("講座. 古代編", "コウザ. コダイヘン")],
        [Identifier("issn", "1349-0389")],
    )
    assert (second.element, second.target.id, second.explanation) == (
        "44.1.2",
        "ndla:00000002",
        "シリーズ: 講座",
    )


def test_a_traced_series_is_linked_once(marc):
    (link,) = marc.one("490 1_ $aThe novels ;$vv. 2\n800 1_ $aAusten, Jane.$tNovels (Oxford) ;$v2.").links
    assert (link.target.label, link.target.creator.label, link.numbering) == (
        "Novels (Oxford)",
        "Austen, Jane",
        "2",
    )
    assert [name.value for name in link.target.variants] == ["The novels"]


def test_contents(marc):
    entity = marc.ndl(
        "505 00 $t羅生門 /$r芥川龍之介 著.$t鼻.\n740 0_ $6880-01$a鼻.\n880 0_ $6740-01/$1$aハナ."
    )
    assert [
        (each.target.label, each.target.reading, each.target.responsibility) for each in entity.links
    ] == [
        ("羅生門", "", "芥川龍之介 著"),
        ("鼻", "ハナ", ""),
    ]
    assert brief(marc.one("505 0_ $aEmma / Austen -- Persuasion.")) == [
        ("43.3", ["下位"], "Emma"),
        ("43.3", ["下位"], "Persuasion"),
    ]


def test_works(marc):
    entity = marc.one("""
        100 1_ $aAusten, Jane,$d1775-1817.
        240 10 $aEmma.$lJapanese
        700 12 $aAusten, Jane,$d1775-1817.$tLady Susan.$f1990.
        700 1_ $aShakespeare, William.$tHamlet.
    """)
    assert [(each.element, each.target.label, each.target.creator.label) for each in entity.links[1:]] == [
        ("42.4", "Emma", "Austen, Jane, 1775-1817"),
        ("42.4", "Lady Susan", "Austen, Jane, 1775-1817"),
        ("43.1", "Hamlet", "Shakespeare, William"),
    ]
    assert links(marc.one("240 10 $aNovels.$kSelections"), "42.4") == []


def test_classes(marc):
    entity = marc.one("""
        050 00 $aPR4034$b.P7
        082 00 $a823/.7$a[Fic]
        084 __ $a913.6$2njb/09
        084 __ $a023$2njb/10
        084 __ $aYU7$aUE17$2kktb
    """)
    ids = ["lcc:PR4034", "ddc:823.7", "ndc9:913.6", "ndc10:023", "ndlc:YU7", "ndlc:UE17"]
    assert [link.target.id for link in entity.links] == ids


def test_identifiers(marc):
    assert marc.one("""
        020 __ $a9784062598620 (上) :$c1700円
        020 __ $a4-06-259862-0$q(pbk.)$z4062598621
        022 __ $a1798-7105 ;$y1
        035 __ $a(OCoLC)ocm00123456
        035 __ $a(OCoLC)123456
    """).identifiers == [
        Identifier("isbn", "9784062598620", "上"),
        Identifier("isbn", "4062598620", "pbk."),
        Identifier("isbn", "4062598621", invalid=True),
        Identifier("issn", "1798-7105"),
        Identifier("issn", "1", invalid=True),
        Identifier("oclc", "123456"),
    ]


def test_publishers_and_distributors(marc):
    assert marc.ndl(
        "260 __ $a[東京] :$b日経BP社 ;$a東京 :$b日経BPマーケティング (発売),$c2019.1."
    ).publications == [
        Publication("[東京]", "日経BP社", "2019.1"),
        Publication("東京", "日経BPマーケティング", kind="distribution"),
    ]


@pytest.mark.parametrize(
    ("fixed", "date", "span"),
    [
        ("s1993    ", "民國82", (1993, None)),
        ("c19489999", "1948-", (1948, OPEN_ENDED)),
        ("d19481961", "", (1948, 1961)),
        ("r19991813", "1999", (1999, None)),
        ("s19uu    ", "", (1900, 1999)),
        ("nuuuuuuuu", "平成12.5", (2000, None)),
    ],
)
def test_years(marc, fixed, date, span):
    entity = marc.one(f"008 000101{fixed}\n260 __ $bP,$c{date}")
    assert (entity.year, entity.year_end) == span


@pytest.mark.parametrize(
    ("kind", "physical", "types"),
    [
        ("a", "ta", ["テキスト", "機器不用", "冊子"]),
        ("a", "he", ["テキスト", "マイクロ", "マイクロフィッシュ"]),
        ("a", "fb", ["テキスト (触知)", "機器不用", "冊子"]),
        ("g", "vd", ["二次元動画", "ビデオ", "ビデオディスク"]),
        ("i", "ss", ["話声", "オーディオ", "オーディオカセット"]),
    ],
)
def test_types_without_336_to_338(marc, kind, physical, types):
    entity = marc.one(f"007 {physical}", f"00000n{kind}m a2200000 i 4500")
    assert entity.content_types + entity.media_types + entity.carrier_types == types


@pytest.mark.parametrize(
    ("lines", "terms"),
    [
        ("780 00 $tA\n785 00 $tB", ["継続前", "継続後"]),
        ("780 04 $tA\n780 05 $tB\n780 07 $tC\n780 01 $tD", ["合併前", "吸収前", "派生前", "分割前"]),
        ("785 04 $tA\n785 06 $tB\n785 01 $tC", ["吸収後", "分割後", "派生後"]),
        ("785 07 $tA\n785 07 $tB", ["合併相手", "合併後"]),
        ("780 00 $i吸収前 (著作):$tA", ["吸収前"]),
        ("765 0_ $tA\n776 08 $iPrint version:$tB\n787 08 $i姉妹誌:$tC", ["原言語版", "他媒体版", "姉妹誌"]),
    ],
)
def test_designators_of_linking_entries(marc, lines, terms):
    assert [term for link in marc.ndl(lines, SERIAL).links for term in link.designators] == terms


@pytest.mark.parametrize("number", ["000000008550", "(JTNDL)000000008550"])
def test_w_names_a_record(marc, number):
    (link,) = marc.ndl(f"785 00 $t国立国会図書館月報$x0027-9153$w{number}", SERIAL).links
    assert (link.target.id, link.target.identifiers) == (
        "ndl:000000008550",
        [Identifier("issn", "0027-9153")],
    )


def test_lc_and_oclc_numbers_in_w_meet_their_records(marc):
    (link,) = marc.one("773 0_ $tHost$gp. 1-9$w(DLC)sn 96050231$w(OCoLC)3210").links
    host = marc.one("001 ocm00003210\n003 OCoLC\n010 __ $asn 96050231 ")
    assert link.target.identifiers == host.identifiers[::-1]
    assert (link.element, link.designators, link.numbering) == ("43.3", ["上位"], "p. 1-9")


def test_private_notes_are_for_staff_only(marc):
    entity = marc.one("""
        541 0_ $6880-01$asecret donor
        561 0_ $asecret owner
        561 1_ $aFrom the Ōgai collection.
        583 1_ $aRebound$xsecret cost
        590 __ $aSigned copy
        599 __ $asecret remark
        852 __ $aMain$bStacks$h913.6$iN$p0001$xsecret damage$zAsk at the desk
        856 40 $uhttps://example.org/1$xsecret password
        880 __ $6541-01$a寄贈者 secret
        955 __ $asecret workflow
    """)
    item = entity.items[0]
    assert item.holding == Holding("Main", "Stacks", "913.6 N", barcode="0001")
    assert (entity.provenance, entity.urls) == ("From the Ōgai collection.", ["https://example.org/1"])
    assert all(note.staff == ("secret" in note.value) for note in entity.notes + item.notes)
    assert sum(note.staff for note in entity.notes + item.notes) == 8
    assert "secret" not in entity.source.text
    assert "590    $aSigned copy" in entity.source.text


def test_an_element_without_a_field_of_its_own_is_a_labelled_note(marc):
    assert marc.one("536 __ $a科研費$f26330372\n758 __ $aOther").notes == [
        Note("科研費 26330372", "助成"),
        Note("Other", "MARC 758"),
    ]


def test_notes_give_original_titles(marc):
    entity = marc.ndl("500 __ $a原タイトル: Little women.\n740 0_ $aLittle women.")
    assert entity.variants == [Name("Little women", kind="original")]


def test_numbers_and_parallel_titles_in_contents(marc):
    first, second, third = marc.one("505 0_ $av. 1. Emma.--2. Persuasion.\n505 00 $tRan =$tChaos").links
    assert [(each.numbering, each.target.label) for each in (first, second)] == [
        ("v. 1", "Emma"),
        ("2", "Persuasion"),
    ]
    assert (third.target.label, third.target.variants) == ("Ran", [Name("Chaos", kind="parallel")])


def test_a_name_limited_to_one_copy_belongs_to_the_item(marc):
    entity = marc.one("700 1_ $a森, 鴎外,$e手書き注釈者$5JTU\n852 __ $aJTU$b鴎外文庫")
    assert (entity.links, brief(entity.items[0])) == ([], [("44.4", ["手書き注釈者"], "森, 鴎外")])


def test_a_host_given_only_by_its_number_in_x_is_cited_by_id(marc):
    (link,) = marc.one("773 0_ $xb0").links
    assert (link.target.id, link.target.identifiers) == ("marc:b0", [])
    for other in ("$x0027-9153", "$x0027-9154", "$tHost$x1"):
        (link,) = marc.one(f"773 0_ {other}").links
        assert (link.target.id, len(link.target.identifiers)) == ("", 1)
