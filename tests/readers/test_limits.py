"""What is within the limits is read. What is past them is refused in bounded memory."""

import gzip
import json
import tracemalloc

import pytest

from gnd2rdf.errors import InputError
from gnd2rdf.readers import limits

from support import run
from support.serialisations import SAMPLES, SERIALISATIONS, expected, read


@pytest.mark.parametrize("name", ["iso2709", "marcxml", "pica", "pica3", "picajson", "alephseq"])
@pytest.mark.parametrize("excess", [1, 3 * limits.MB])
def test_an_oversized_record_is_skipped(name, excess):
    result = read(SAMPLES[name].replace("Schiller", "x" * (limits.RECORD_BYTES + excess)))
    assert (result.fields, [damage.kind for damage in result.damage]) == (expected(name)[::2], ["too large"])


@pytest.mark.parametrize("shift", range(6))
def test_no_part_of_an_oversized_record_passes_as_a_record(shift):
    lines = "x" * shift + "\n400 x" * (3 * limits.MB)
    result = read(SAMPLES["pica3"].replace("Schiller, Friedrich", "Schiller" + lines))
    assert (result.fields, [damage.kind for damage in result.damage]) == (
        expected("pica3")[::2],
        ["too large"],
    )


@pytest.mark.parametrize("name", ["iso2709", "marcxml", "pica", "pica3", "picajson", "alephseq"])
def test_a_record_just_below_the_limit_is_read(name):
    value = "x" * (limits.RECORD_BYTES - 2000)
    result = read(SAMPLES[name].replace("Schiller", value))
    assert (len(result.records), result.damage) == (3, [])
    assert any(value in content for _, content in result.fields[1])


@pytest.mark.parametrize(
    ("name", "endless"),
    [("pica", "x"), ("picajson", "["), ("aleph", "\n400 $p Schiller")],
)
def test_an_endless_record_in_a_small_file_is_given_up_in_bounded_memory(name, endless):
    start = SAMPLES[name].partition("Schiller")[0]
    megabyte = gzip.compress(endless.encode() * (limits.MB // len(endless)))
    bomb = gzip.compress(start.encode()) + megabyte * 2000
    told = []
    tracemalloc.start()
    result = read(bomb, progress=told.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.fields, [damage.kind for damage in result.damage]) == (expected(name)[:1], ["too large"])
    assert peak < 4 * limits.RECORD_BYTES
    assert sum(told) < len(bomb)


@pytest.mark.parametrize("name", ["pica3", "aleph", "marc-lines", "mrk", "pica-plain", "winibw"])
@pytest.mark.parametrize("gap", ["\n\n", "\n \n\n", "\n"])
def test_a_record_of_many_lines_ends_where_the_next_begins(name, gap):
    _, write, (first, second, third) = SERIALISATIONS[name]
    records = [
        first,
        second[:4] + [field for field in second if field[0] in ("400", "028@")] * 6000 + second[4:],
        third,
    ]
    result = read(gap.join(write([record]).rstrip("\n") for record in records))
    assert (result.fields, result.damage) == (expected(name, records), [])


def test_nesting_is_limited():
    deep = SAMPLES["picajson-lines"].replace('"Schiller"', "[" * 100_000)
    assert [damage.kind for damage in read(deep).damage] == ["too deep"]
    data = SAMPLES["pica"].encode()
    for _ in range(limits.PACKING_DEPTH + 1):
        data = gzip.compress(data)
    with pytest.raises(InputError, match="packed more than"):
        read(data)


def test_a_letter_with_endless_diacritics_is_refused():
    result = read(SAMPLES["pica"].replace("Schiller", "a" + "\u0301\u0323" * 100_000))
    assert (result.fields, [damage.kind for damage in result.damage]) == (
        expected("pica")[::2],
        ["too large"],
    )


@pytest.mark.parametrize("name", ["iso2709", "marcxml", "pica", "pica3"])
def test_a_record_with_50000_variant_names(name):
    _, write, records = SERIALISATIONS[name]
    (variant,) = (field for field in records[0] if field[0] in ("400", "028@"))
    text = json.dumps(variant, ensure_ascii=False)
    variants = [json.loads(text.replace("Göthe", f"Göthe {number}")) for number in range(50_000)]
    done = run("convert", "-", "--to", "ntriples", "--profile", "dnb", stdin=write([records[0] + variants]))
    assert (done.returncode, done.out.count("#variantNameForThePerson> ")) == (0, 50_001)
