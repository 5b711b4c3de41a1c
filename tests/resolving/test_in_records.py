"""The ids in title and authority records, and copies in which only they have changed."""

import gzip
import io
import unicodedata

import pymarc
import pytest

from gnd2rdf.api.resolving import resolve

from support import stale_ids as ids

ADDRESS = "https://d-nb.info/gnd/"


def marc_fields(anna, garden, garden_idn, lost, lost_idn):
    return [
        f"100 $0(DE-588){anna}$0{ADDRESS}{anna}$0(DE-101){anna}$aMuster, Anna <<von>>$d1900-$eVerfasser$4aut",
        f"245 $aÜber {ids.OLD_ANNA} Gärten $bein Versuch",
        f"650 $0(DE-588){garden}$0(DE-101){garden_idn}$aGärten$2gnd",
        f"650 $0(DE-588){lost}{lost_idn and f'$0(DE-101){lost_idn}'}$aDichter$2gnd",
        f"650 $aGarten$gAnlage$0{garden}$2gnd",
        f"689 $0(DE-588){garden}$0http://viaf.org/viaf/sourceID/DNB|{garden_idn}$Ds$aGarten$gAnlage",
        f"700 $0(DE-588){ids.OTTO}$aMueller, Otto,",
        f"700 $0(DE-588){ids.DELETED}$aNiemand, Nina",
        f"700 $0(DE-588){ids.SPLIT}$aMuster, A.",
        f"700 $0(DE-588){ids.MISTYPED}",
        f"700 $0(DE-588){ids.UNKNOWN}$aGoethe, J. W.$tFaust$n1",
        f"710 $0(DE-101){garden_idn}",
        f"776 $w(DE-101){ids.OLD_GARDEN_IDN}",
    ]


def title(fields, number="t1"):
    record = pymarc.Record(force_utf8=True, leader="00000nam a2200000 c 4500")
    record.add_field(pymarc.Field("001", data=number))
    for text in fields:
        parts = unicodedata.normalize("NFD", text).split("$")[1:]
        subfields = [pymarc.Subfield(part[0], part[1:]) for part in parts]
        record.add_field(pymarc.Field(text[:3], pymarc.Indicators("1", " "), subfields))
    return record


OLD = title(marc_fields(ids.OLD_ANNA, ids.OLD_GARDEN, ids.OLD_GARDEN_IDN, ids.LOST, ids.LOST_IDN))
NEW = title(marc_fields(ids.ANNA, ids.GARDEN, ids.GARDEN_IDN, ids.ABSENT, ""))
OTHER = title(["245 $aÖde Inseln"], "t2")
WRITERS = {
    "iso2709": lambda records: b"".join(record.as_marc() for record in records),
    "marcxml": lambda records: (
        b"<collection>\r\n<!-- export -->%s</collection>\r\n"
        % b"\r\n".join(map(pymarc.record_to_xml, records))
    ),
    "marcjson": lambda records: "\n".join(record.as_json() for record in records).encode(),
    "mrk": lambda records: "\n".join(map(str, records)).encode(),
}


def fields_of(record):
    return [str(field) for field in record.fields]


def test_each_link_is_one_occurrence_with_its_heading(gnd):
    report = resolve([OLD], gnd)
    rows = [(one.field, one.id, one.status, one.current_id, one.name, one.outdated_heading) for one in report]
    assert rows == [
        ("100", ids.OLD_ANNA, "merged", ids.ANNA, "Muster, Anna von", False),
        ("650", ids.OLD_GARDEN, "merged", ids.GARDEN, "Gärten", True),
        ("650", ids.LOST, "merged", ids.ABSENT, "Dichter", False),
        ("650", ids.OLD_GARDEN, "merged", ids.GARDEN, "Garten (Anlage)", False),
        ("689", ids.OLD_GARDEN, "merged", ids.GARDEN, "Garten (Anlage)", False),
        ("700", ids.OTTO, "current", ids.OTTO, "Mueller, Otto", True),
        ("700", ids.DELETED, "deleted", "", "Niemand, Nina", False),
        ("700", ids.SPLIT, "split", "", "Muster, A.", False),
        ("700", ids.MISTYPED, "invalid", "", "", False),
        ("700", ids.UNKNOWN, "unknown", "", "Faust, 1", False),
        ("710", f"(DE-101){ids.OLD_GARDEN_IDN}", "merged", ids.GARDEN, "", False),
    ]
    assert {one.record for one in report} == {"t1"} and not report.ok
    assert report.occurrences[7].parts == (ids.ANNA, ids.OTTO)
    assert len(resolve([OLD], gnd, only_stale=True).occurrences) == len(rows) - 1


@pytest.mark.parametrize("format", WRITERS)
def test_a_copy_of_marc_has_the_successors_and_no_other_change(gnd, tmp_path, format):
    write = WRITERS[format]
    (tmp_path / "in.gz").write_bytes(gzip.compress(write([OTHER, OLD, OTHER])))
    report = resolve(tmp_path / "in.gz", gnd, update=tmp_path / "out")
    copy = (tmp_path / "out").read_bytes()
    assert report.replaced == report.counts["merged"] == 6
    if format == "marcxml":
        assert fields_of(pymarc.parse_xml_to_array(io.BytesIO(copy))[1]) == fields_of(NEW)
        assert copy.startswith(write([OTHER]).removesuffix(b"</collection>\r\n"))
    elif format == "marcjson":
        (back,) = pymarc.JSONReader(copy.splitlines()[1].decode())
        assert fields_of(back) == fields_of(NEW)
    else:
        assert copy == write([OTHER, NEW, OTHER])
    assert resolve(tmp_path / "out", gnd).counts["merged"] == 0


def pica(anna, garden, garden_idn, lost, lost_idn):
    return (
        "002@ $0Aa\n003@ $0990000011\n"
        f"028A $9{anna}$7Tp1$Vpiz$Agnd$0{anna}$E1900$aMuster$dAnna$cvon$BHrsg.\n"
        f"041A $9{garden_idn}$7Ts1$Agnd$0{garden}$aGarten$gAnlage\n"
        f"041A/01 {lost_idn and f'$9{lost_idn}'}$7Ts1$Agnd$0{lost}$aDichter\n"
        # The $9 of these is a title's or a union catalogue's number.
        f"039D $9963973355$gAa$7Tp1$Agnd$0{anna}$aMuster$dAnna$YÜber Gärten$hAnna Muster\n"
        f"044K $9104704861Garten$$gAnlage ; ID: gnd/{garden}\n"
        f"028C $91039894852Müller, Otto *1900-* ; ID: gnd/{ids.OTTO}$BVerfasser\n"
        f"028C/01 $9104704861$VTpv1$7gnd/{anna}$AMuster$DAnna$Cvon\n"
        "101@ $a1\n201B/01 $001-01-20\n"
    )


@pytest.mark.parametrize("normalised", [False, True])
def test_in_pica_only_the_idn_of_the_merged_record_changes(gnd, tmp_path, normalised):
    def saved(text):
        if normalised:
            text = text.replace("$", "\x1f").replace("\x1f\x1f", "$").replace("\n", "\x1e") + "\n"
        return text.encode()

    old = pica(ids.OLD_ANNA, ids.OLD_GARDEN, ids.OLD_GARDEN_IDN, ids.LOST, ids.LOST_IDN)
    report = resolve(io.BytesIO(saved(old)), gnd, update=tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == saved(
        pica(ids.ANNA, ids.GARDEN, ids.GARDEN_IDN, ids.ABSENT, "")
    )
    assert [(one.record, one.name) for one in report if one.outdated_heading] == [
        ("990000011", "Muster, Anna")
    ]
    assert [one.name for one in report][-3:] == ["Garten, Anlage", "Müller, Otto", "Muster, Anna von"]


@pytest.mark.parametrize(
    "record",
    [
        "LDR 00000nz  a2200000nc 4500\n024 7# $a {own} $0 http://d-nb.info/gnd/{own} $2 gnd\n"
        "035 ## $a (DE-588){own}\n035 ## $z (DE-588){former}\n100 1# $a Muster, A.\n"
        "550 ## $0 (DE-101){idn} $0 (DE-588){link} $a Gärten $4 beru\n",
        "002@ $0Tp1\n003@ $0{own}\n003U $ahttp://d-nb.info/gnd/{own}$zhttp://d-nb.info/gnd/{former}\n"
        "007K $agnd$0{own}\n007N $agnd$0{former}\n028A $aMuster$dA.\n041R $9{idn}$8Gärten$4beru\n",
        "005 Tp1\n035 gnd/{own}\n039 gnd/{former}\n100 Muster, A.\n550 !{idn}!Gärten$4beru\n797 {own}\n",
    ],
    ids=["marc", "pica", "pica3"],
)
def test_an_authority_record_keeps_its_own_and_its_former_ids(gnd, tmp_path, record):
    numbers = {"own": ids.OLD_ANNA, "former": ids.LOST}
    old = record.format(**numbers, link=ids.OLD_GARDEN, idn=ids.OLD_GARDEN_IDN)
    report = resolve(io.BytesIO(old.encode()), gnd, update=tmp_path / "out")
    assert [(one.current_id, one.replaced) for one in report] == [(ids.ANNA, False), (ids.GARDEN, True)]
    assert (tmp_path / "out").read_text() == record.format(**numbers, link=ids.GARDEN, idn=ids.GARDEN_IDN)


def test_workers_give_what_one_process_gives_and_damage_is_copied(gnd, tmp_path):
    big = title(["520 $a" + "x" * 9000] * 9).as_marc()
    damaged = OTHER.as_marc().replace(b"245", b"2\x005")
    (tmp_path / "in").write_bytes((OLD.as_marc() + big) * 100 + damaged)
    with pytest.warns(Warning, match="in:#201"):
        report = resolve(tmp_path / "in", gnd, update=tmp_path / "out", jobs=2)
    assert (tmp_path / "out").read_bytes() == (NEW.as_marc() + big) * 100 + damaged
    assert [one.position for one in report][::11] == list(range(1, 200, 2))
