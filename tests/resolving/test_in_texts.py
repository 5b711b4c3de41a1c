"""The ids in lists, tables and other texts, and copies that keep every other byte."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnd2rdf.api.resolving import resolve
from gnd2rdf.errors import InputError
from gnd2rdf.resolving import texts
from gnd2rdf.store.embedded.reader import Store

from support import stale_ids as ids
from support.workbooks import xlsx

TEI = """<?xml version="1.0"?>
<TEI><revisionDesc status="deleted"/><prefixDef ident="gnd" replacementPattern="https://d-nb.info/gnd/$1"/>
<person xml:id="p1"><persName><surname>Müller</surname>, Anna</persName>
  <birth><placeName ref="gnd:{garden}">Garten &amp; Hof</placeName></birth>
  <idno n="1" type="GND"> {anna} </idno>
</person>
<p>Sie zahlte 1500000027 Mark, GND 2012. <persName ref="http://d-nb.info/gnd/{anna}">Ännchen</persName></p>
<persname authfilenumber="{anna}"
  source="GND">Muster, A.</persname>
<a href="https://lobid.org/gnd/{anna}.json"/> <a href="https://lobid.org/gnd/search?q=1500000027"/>
</TEI>"""
PROSE = """Siehe (DE-588){anna}, gnd/{garden}. Nicht 1500000027; aber GND {anna} und GND-Nr.: {anna}.
{{"gnd_id": "{anna}", "url": "https:\\/\\/d-nb.info\\/gnd\\/{garden}", "q": "d-nb.info%2Fgnd%2F{anna}%22"}}
"""
LIST = "GND\n# wanted\n{anna}\n(DE-588){garden}, {anna}\n\n{anna};Müller, Anna\n"
BEACON = "#FORMAT: BEACON\n#PREFIX: http://d-nb.info/gnd/\n{anna}|Müller|1500000027\n{garden}|12\n"
TABLE = """Nr;GND-ID;Name;Notiz
1500000027; "{anna}";"Müller; Anna";"zwei
Zeilen"
2;{anna} | {garden};;gnd/{anna}
"""


def old(text):
    return text.format(anna=ids.OLD_ANNA, garden=ids.OLD_GARDEN)


def new(text):
    return text.format(anna=ids.ANNA, garden=ids.GARDEN)


def found(data, store=None, **options):
    return resolve(io.BytesIO(data.encode() if isinstance(data, str) else data), store, **options)


@pytest.mark.parametrize(
    ("encoding", "mark", "line_end"),
    [("utf-8", "", "\n"), ("utf-8", "\ufeff", "\r\n"), ("cp1252", "", "\r"), ("utf-16-be", "\ufeff", "\r\n")],
)
@pytest.mark.parametrize("text", [TEI, PROSE, LIST, BEACON, TABLE], ids=range(5))
def test_a_copy_differs_only_in_its_ids_however_it_was_saved(gnd, tmp_path, text, encoding, mark, line_end):
    def saved(text):
        return (mark + text.replace("\n", line_end)).encode(encoding)

    report = found(saved(old(text)), gnd, update=tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == saved(new(text))
    assert report.replaced == len(report.occurrences) == text.count("{anna}") + text.count("{garden}")
    assert [one[1:] for one in report] == [one._replace(replaced=True)[1:] for one in found(old(text), gnd)]


def test_each_kind_of_text_tells_place_and_name():
    def places(text):
        return [(one.position, one.record, one.field, one.name) for one in found(old(text))]

    assert places(TEI) == [
        (4, "", "placeName", "Garten & Hof"),
        (5, "p1", "idno", "Müller, Anna"),
        (7, "", "persName", "Ännchen"),
        (8, "", "persname", "Muster, A."),
        (10, "", "a", ""),
    ]
    assert places(BEACON) == [(3, "", "", "Müller"), (4, "", "", "")]
    assert places(LIST)[-1] == (6, "", "", "Müller, Anna")
    assert places(TABLE)[0] == (2, "1500000027", "GND-ID", "Müller; Anna")
    assert places(TABLE)[-1] == (4, "2", "Notiz", "")


@given(st.integers(1, 20_000), st.sampled_from([TEI, PROSE, LIST]), st.booleans())
def test_the_borders_of_chunks_change_nothing(gnd, size, text, one_line):
    kind = texts.kind_of(old(text))
    text = (
        (text.replace("\n", " ") if one_line and kind != "list" else text)
        + " " * 2000
        + "\n" * (not one_line)
    )
    data = old(text).encode() * 12

    def read(size):
        copy, chunks = io.BytesIO(), (data[at : at + size] for at in range(0, len(data), size))
        with Store(gnd) as store:
            batches = texts.TextFile("in", kind, "utf-8", store).occurrences(chunks, copy)
            return [one for batch in batches for one in batch], copy.getvalue()

    assert read(size + 500) == (read(len(data))[0], new(text).encode() * 12)


@pytest.mark.parametrize("spelling", ["{},", "{} ", "gnd:{}; "])
def test_a_list_on_one_line_is_not_cut_within_an_id(spelling):
    data = (f"{ids.OTTO}," + spelling.format(ids.ANNA) * 3000).encode()
    chunks = (data[at : at + 10_007] for at in range(0, len(data), 10_007))
    batches = texts.TextFile("in", "list", "utf-8", None).occurrences(chunks, None)
    assert [one.id for batch in batches for one in batch] == [ids.OTTO] + [ids.ANNA] * 3000


def test_a_column_takes_every_spelling_and_calls_other_text_invalid(gnd, tmp_path):
    cells = {
        f"(DE-101){ids.OLD_GARDEN_IDN}": f"(DE-101){ids.GARDEN_IDN}",
        "(DE-588c)4999991-6": f"(DE-588){ids.GARDEN}",
        f"{ids.OLD_ANNA} (seit 1901-2)": f"{ids.ANNA} (seit 1901-2)",
        f"<https://d-nb.info/gnd/{ids.OLD_ANNA}/about>": f"<https://d-nb.info/gnd/{ids.ANNA}/about>",
    }
    rest = ["1.5E+09", "11854023", "keine", "-", "", ids.OTTO]
    report = found("\n".join(["Norm", *cells, *rest]), gnd, column="Norm", update=tmp_path / "out")
    assert [one.status for one in report] == ["merged"] * 4 + ["invalid"] * 3 + ["current"]
    assert (tmp_path / "out").read_text() == "\n".join(["Norm", *cells.values(), *rest])


def test_numbers_that_nothing_calls_gnd_ids_are_none():
    with pytest.warns(UserWarning, match="no GND id found.*--column"):
        assert not found(f"idn,titel\n{ids.ANNA},Egmont\n{ids.OTTO},Stella\n").occurrences
    with pytest.warns(UserWarning, match="no GND id found"):
        assert not found(f"#FORMAT: BEACON\n#PREFIX: http://viaf.org/viaf/\n{ids.ANNA}\n").occurrences
    with pytest.warns(UserWarning, match=r":2: an identifier of the type GND holds no GND id \(and 1 more"):
        assert len(found(f"<p>gnd/{ids.ANNA}\n" + '<idno type="gnd">keine</idno>' * 2).occurrences) == 1


def test_a_workbook_is_searched_in_all_its_sheets_but_not_copied(gnd, tmp_path):
    book = xlsx({"A": [["Name", "GND"], ["Anna", int(ids.OLD_ANNA)]], "B": [["Link"], [f"gnd/{ids.OTTO}"]]})
    places = [(one.field, one.position, one.status) for one in found(book, gnd)]
    assert places == [("A!GND", 2, "merged"), ("B!1", 2, "current")]
    assert [one.id for one in found(book, column="Link")] == [ids.OTTO]
    with pytest.raises(InputError, match="save the sheet as CSV"):
        found(book, gnd, update=tmp_path / "out.xlsx")
