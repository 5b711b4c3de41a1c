import json

import pytest
from rdflib import Graph, URIRef

from gnd2rdf.model.terms import GND

from support import SHARED, needs_shared, run
from support.dnb import Entry, field, gnd_id, idn, redirect, sru_response, write_dump

MAY = "2025-05-10T08:00:00"
DIAGNOSTIC = (
    '<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/"><uri>info:srw/diagnostic/1/16</uri>'
    "<details>nid</details><message>Unsupported index</message></diagnostic>"
)


@pytest.fixture
def get(dnb):
    # The first record links to the second, so a search for the second finds both.
    dnb.put(Entry(1, "Biene", MAY, field("550", f"0(DE-588){gnd_id(2)}", "aInsekt", "4obge")))
    dnb.put(Entry(2, "Insekt", MAY, field("035", f"z(DE-588){gnd_id(3)}")), redirect(4, 1, MAY))
    return lambda *arguments: run("get", "--url", dnb.sru_url, *arguments)


def test_ids_and_uris_give_what_convert_gives(dnb, get, tmp_path):
    done = get(gnd_id(1), f"http://d-nb.info/gnd/{gnd_id(2)}", f"(DE-588){gnd_id(1)}", "--profile", "dnb")
    dump = write_dump(tmp_path / "dump.xml", dnb.entries[idn(1)], dnb.entries[idn(2)])
    assert (done.returncode, done.err) == (0, "")
    assert done.out == run("convert", dump, "--profile", "dnb").out


def test_an_unknown_id_is_named_and_the_rest_is_written(get, tmp_path):
    done = get(gnd_id(7), gnd_id(1), "4099339-6", "-o", tmp_path / "out.jsonld")
    assert done.returncode == 1
    assert f"{gnd_id(7)}: no such record" in done.err and done.err.count("check digit is wrong") == 1
    assert URIRef(GND + gnd_id(1)) in Graph().parse(tmp_path / "out.jsonld").subjects()


def test_nothing_is_written_if_nothing_is_found(get, tmp_path):
    assert get(gnd_id(7), "-o", tmp_path / "out.ttl").returncode == 2
    assert not (tmp_path / "out.ttl").exists()


def test_old_ids_and_idns_say_where_they_lead(get):
    done = get(gnd_id(3), gnd_id(4), idn(1))
    assert done.returncode == 0
    assert done.err.splitlines() == [
        f"gnd2rdf: {gnd_id(3)}: the record's GND id is {gnd_id(2)}",
        f"gnd2rdf: {gnd_id(4)}: the record is redirected; see {gnd_id(1)}",
        f"gnd2rdf: {idn(1)}: the record's GND id is {gnd_id(1)}",
    ]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (sru_response(f"<diagnostics>{DIAGNOSTIC}</diagnostics>"), "Unsupported index"),
        (
            sru_response(
                f"<numberOfRecords>1</numberOfRecords><records><record><recordData>{DIAGNOSTIC}"
                "</recordData></record></records>"
            ),
            "info:srw/diagnostic/1/16",
        ),
        ((200, {}, "<html/>"), "not SRU"),
    ],
)
def test_a_refusal_is_not_taken_for_an_unknown_id(dnb, get, answer, message):
    dnb.fail(answer)
    done = get(gnd_id(1))
    assert (done.returncode, done.out) == (2, "")
    assert message in done.err and "no such record" not in done.err


def test_text_that_is_no_id_is_refused_before_any_request(dnb, get):
    done = get(gnd_id(1), "1 or per=Goethe")
    assert done.returncode == 2 and "is no GND id" in done.err
    assert dnb.requests == []


@needs_shared
@pytest.mark.parametrize(
    ("name", "wanted", "heading"),
    [
        ("sru-nid-4005728-8-trimmed-2026.xml", "4005728-8", "Berlin"),
        ("sru-places.xml", "16160067-0", "Wijdemeren"),
    ],
)
def test_dnbs_recorded_answers(dnb, get, name, wanted, heading):
    dnb.fail((200, {}, (SHARED / "samples/services" / name).read_bytes()))
    done = get(wanted, "--to", "jsonl")
    assert (done.returncode, done.err, dnb.requests[0]["query"]) == (0, "", f"nid={wanted}")
    record = json.loads(done.out)
    assert record["id"] == GND + wanted and heading in record["preferredName"]
