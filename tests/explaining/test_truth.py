"""What `explain` says is true: of the real records, and of records with fields and subfields gone astray."""

import io
import os
import random
import re

import pytest

from gnd2rdf import Gnd2RdfError, dialects, readers
from gnd2rdf.model.records import Record

from support import CORPUS, SHARED, needs_shared
from support.fates import untruths

FILES = sorted(
    path
    for path in (*CORPUS.glob("*/*"), *SHARED.glob("samples/*/*"))
    if path.parent.name not in ("dnb-rdf", "expected")
)
EVERY_RECORD = bool(os.environ.get("GND2RDF_EXPLAIN_ALL"))

TYPED = {
    "marc-gnd": """LDR 00000nz  a2200000nc 4500 | 001 118607626 | 003 DE-101 | 005 20240507154349.0
        | 008 880701n||azznnaabn | 024 7# $a 0000-0001-2345-6789 $2 isni | 035 ## $a (DE-588)118607626
        | 034 ## $9 A:dgx $d E011.3 $e E011.3 $f N050.9 $g N050.9 $0 https://sws.geonames.org/2812482
        | 035 ## $z (DE-588)1-2 | 040 ## $a DE-101 $b ger $9 r:DE-32 | 042 ## $a gnd1 | 043 ## $c XA-DE
        | 065 ## $a 12.2p $2 sswd | 075 ## $b p $2 gndgen | 075 ## $b piz $2 gndspec | 375 ## $a 2
        | 083 04 $z 2 $a 43 $9 d:2 | 100 1# $a Muster, Anna $d 1900-1950 | 382 ## $a Flöte $n 2 $s 2
        | 400 1# $a Feder, A. $d 1900-1950 $4 pseu | 548 ## $a 1900-1950 $4 datl $9 X:1
        | 500 1# $0 (DE-101)118540238 $0 (DE-588)118540238 $a Muster, Berta $4 bezf $9 v:Mutter
        | 500 1# $a Muster, Carl $d 1870- $t Briefe $4 rela | 551 ## $a Ulm $4 ortg
        | 670 ## $a Homepage $u https://example.org/ | 678 ## $a ADB $b Dichterin
        | 700 17 $0 (DLC)n 79111538 $a Muster, Anna $2 naf $4 =EQ""",
    "marc-plain": """LDR 00000xz  a2200000n  4500 | 001 p1 | 003 XX-1 | 010 ## $a n 96637319 $z n 1
        | 040 ## $a XX-1 $b eng | 046 ## $f 18 $g 1910~ $s 1850 $2 edtf | 053 #0 $a PT1 $b PT2 $c Works
        | 100 1# $a Muster, Chr., $q (Christian), $d 1835-1910. | 370 ## $a Ulm $c Peru $0 (DLC)n 79111538
        | 374 ## $a Poets $s 1850 $t 1860 | 400 1# $w a $a Muster, C. $x Style | 072 ## $a 7 $2 own
        | 500 1# $w h $i Son: $0 (XX-1)p2 $a Muster, Peter | 550 ## $a Gardens $0 (YY)1
        | 680 ## $i Works are entered under $a Parks. | 682 ## $i Replaced by $a Muster, C. $0 (XX-1)p3
        | 750 #0 $a Parks $0 sh85098130 $4 BM | 880 1# $6 100-01/(N $a Мустер""",
    "pica": """001A $01250:01-07-88 | 001B $09999:15-04-22$t15:15:00.000 | 002@ $0Tu1 | 003@ $0040993396
        | 003U $ahttp://d-nb.info/gnd/4099339-5$zhttp://d-nb.info/gnd/1-2 | 004B $awit | 006Y $Sviaf$0123
        | 007K $agnd$04099339-5 | 007N $agnd$01-2 | 010E $bger$erda | 022A $aDie @Räuber$n2
        | 022@ $T01$UCyrl$Lrus$aРазбойники$4nafr | 022P $aRobbers$SDLC$0n 79111538$2naf$4ftae
        | 022R $9040991997$7Tpz$0118540238$aGoethe$7Tu1$04099199-4$tGötz$4vorl
        | 028R $9118607626$8Schiller, Friedrich$4aut1$X1 | 032X $9040197913$aVioline$n2
        | 037G $c832.6$d2 | 050H $aDrama$uhttps://example.org/ | 060R $a1781$b1782$4datj""",
}


def records_in(source, dialect=None):
    try:
        batches = [
            unit for unit in readers.batches([source], dialect=dialect) if isinstance(unit, readers.Batch)
        ]
    except Gnd2RdfError:
        return []
    return [item for batch in batches for item in readers.parse(batch) if isinstance(item, Record)]


def typed(dialect):
    lines = "\n".join(line.strip() for line in re.split(r"\s\|\s", TYPED[dialect]))
    (record,) = records_in(io.BytesIO(f"{lines}\n".encode()), dialect)
    return record


def is_authority(record):
    try:
        return bool(dialects.interpret(record))
    except dialects.NoAuthorityError:
        return False


@needs_shared
@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_real_records(path):
    """Every tag and subfield code of each file. With GND2RDF_EXPLAIN_ALL=1, every record; that takes long."""
    met, tried = set(), set()

    def is_new(shape):
        return shape not in tried and not tried.add(shape)

    for record in sorted(records_in(path), key=lambda record: len(record.fields)):
        codes = {
            (tag, code) for tag, content in record.fields for code in ["", *re.findall("[\x1f$](.)", content)]
        }
        if (EVERY_RECORD or not codes <= met) and is_authority(record):
            met |= codes
            assert list(untruths(record, is_new)) == []


def astray(record, chance):
    """A few of the record's fields, of which one has a subfield too many or too few, or another one."""
    tag, content = chance.choice(record.fields[1:])
    fields = [field for field in record.fields if chance.random() < 0.3 or field[0][:2] in ("10", "00")]
    fields = [field for field in fields if field != (tag, content)]
    head, *subfields = content.split("\x1f")
    if subfields:
        some = chance.choice(subfields)
        other = chance.choice([some, f"{some}7", f"{some[0]}?", f"{chance.choice('abcdtuvz0249')}Text"])
        if chance.random() < 0.4:
            subfields.remove(some)
        if chance.random() < 0.7:
            subfields.insert(chance.randint(0, len(subfields)), other)
    fields.insert(chance.randint(1, len(fields) + 1), (tag, "\x1f".join([head, *subfields]).rstrip()))
    return Record(record.dialect, fields, record.place, convention=record.convention)


@pytest.mark.parametrize("dialect", TYPED)
def test_no_stray_subfield_is_lost_in_silence(dialect):
    record, chance = typed(dialect), random.Random(1)
    for mutant in filter(is_authority, [record, *(astray(record, chance) for _ in range(40))]):
        assert list(untruths(mutant)) == [], mutant.fields
