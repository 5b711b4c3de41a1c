"""Writes records as other programs do, and reads bytes back.

It shares no code with gnd2rdf's writers, so that a fault common to our readers and writers shows.

A field is (tag, text) or (tag, indicators, [(code, value), ...]); PICA+ has "" for indicators.
"""

import gzip
import io
import json
import re
import tarfile
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape

from gnd2rdf import readers
from gnd2rdf.model.records import Damage, Notice, Record

LEADER = "00000nz  a2200000n  4500"
PERSONS = [
    ("118540238", "Goethe", "Johann Wolfgang", "Göthe"),
    ("118607626", "Schiller", "Friedrich", "Schöller"),
    ("118551981", "Hölderlin", "Friedrich", "Hoelderlin"),
]
MARC = [
    [
        ("001", gnd_id),
        ("008", "880701n||azznnaabn           | aaa    |c"),
        ("035", "  ", [("a", f"(DE-588){gnd_id}")]),
        ("075", "  ", [("b", "p"), ("2", "gndgen")]),
        ("100", "1 ", [("a", f"{surname}, {forename}")]),
        ("400", "1 ", [("a", f"{variant}, {forename}"), ("4", "nafr")]),
    ]
    for gnd_id, surname, forename, variant in PERSONS
]
PICA = [
    [
        ("002@", "", [("0", "Tp1")]),
        ("003@", "", [("0", gnd_id)]),
        ("007K", "", [("a", "gnd"), ("0", gnd_id)]),
        ("028@", "", [("d", forename), ("a", variant), ("4", "nafr")]),
        ("028A", "", [("d", forename), ("a", surname)]),
        ("047A/03", "", [("e", "DE-101")]),
    ]
    for gnd_id, surname, forename, variant in PERSONS
]
PICA3 = [
    [
        ("005", "Tp1"),
        ("035", f"gnd/{gnd_id}"),
        ("100", f"{surname}, {forename}"),
        ("400", f"{variant}, {forename}$4nafr"),
    ]
    for gnd_id, surname, forename, variant in PERSONS
]
ALEPH = [
    [
        ("035", "  ", [("a", f"(DE-588){gnd_id}")]),
        ("097", "  ", [("a", "p")]),
        ("100", "  ", [("p", f"{surname}, {forename}")]),
        ("400", "  ", [("p", f"{variant}, {forename}"), ("4", "nafr")]),
    ]
    for gnd_id, surname, forename, variant in PERSONS
]


@dataclass
class Result:
    records: list[Record]
    damage: list[Damage]
    notices: list[Notice]

    @property
    def fields(self):
        return [record.fields for record in self.records]

    @property
    def rejects(self):
        return b"".join(damage.data for damage in self.damage)


def read(source, **options):
    """All that the readers make of text, bytes or a path."""
    source = source.encode() if isinstance(source, str) else source
    items = []
    for part in readers.batches([io.BytesIO(source) if isinstance(source, bytes) else source], **options):
        items += readers.parse(part) if isinstance(part, readers.Batch) else [part]
    return Result(*([item for item in items if isinstance(item, kind)] for kind in (Record, Damage, Notice)))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return buffer.getvalue()


def tarred(data):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        entry = tarfile.TarInfo("./export/records")
        entry.size = len(data)
        archive.addfile(entry, io.BytesIO(data))
    return gzip.compress(buffer.getvalue(), mtime=0)


def content(field, mark="\x1f", write=str):
    if len(field) == 2:
        return field[1]
    return field[1] + "".join(mark + code + write(value) for code, value in field[2])


def each(write, between="", before="", after=""):
    return lambda records: before + between.join(map(write, records)) + after


def iso2709(record, encoding="utf-8"):
    directory, offset = "", 0
    for field in record:
        size = len(content(field).encode(encoding)) + 1
        directory += f"{field[0]}{size:04}{offset:05}"
        offset += size
    base = 25 + len(directory)
    leader = f"{base + offset + 1:05}{LEADER[5:12]}{base:05}{LEADER[17:]}"
    return leader + directory + "".join("\x1e" + content(field) for field in record) + "\x1e\x1d"


def marcxml(record, prefix="", gap="\n", attributes='tag="{0}" ind1="{1}" ind2="{2}"'):
    parts = [f"<{prefix}record>", f"<{prefix}leader>{LEADER}</{prefix}leader>"]
    for tag, text, *subfields in record:
        if not subfields:
            parts.append(f'<{prefix}controlfield tag="{tag}">{escape(text)}</{prefix}controlfield>')
            continue
        parts.append(f"<{prefix}datafield {attributes.format(tag, *text)}>")
        parts += (f'<{prefix}subfield code="{c}">{escape(v)}</{prefix}subfield>' for c, v in subfields[0])
        parts.append(f"</{prefix}datafield>")
    return gap.join([*parts, f"</{prefix}record>\n"])


def pica_xml(record, field="datafield", tag="tag", occurrence="occurrence", subfield="subfield", code="code"):
    return "".join(
        f'<{field} {tag}="{name[:4]}" {occurrence}="{name[5:]}">'
        + "".join(f'<{subfield} {code}="{c}">{escape(v)}</{subfield}>' for c, v in subfields)
        + f"</{field}>\n"
        for name, _, subfields in record
    )


def ppxml(record):
    fields = pica_xml(record, "ppxml:tag", "id", "occ", "ppxml:subf", "id")
    return f"<ppxml:record><ppxml:global>{fields}</ppxml:global></ppxml:record>\n"


def dump(value, **options):
    return json.dumps(value, ensure_ascii=False, **options)


def flat(subfields):
    return [part for pair in subfields for part in pair]


def marc_in_json(record):
    def field(tag, text, subfields=None):
        if subfields is None:
            return {tag: text}
        return {tag: {"ind1": text[0], "ind2": text[1], "subfields": [{c: v} for c, v in subfields]}}

    return {"leader": LEADER, "fields": [field(*parts) for parts in record]}


def marc_arrays(record):
    fields = [("LDR", "XXXXXnz  a22XXXXXn  4500"), *record]
    return [[f[0], None, None, "_", f[1]] if len(f) == 2 else [f[0], *f[1], *flat(f[2])] for f in fields]


def pica_arrays(record):
    return [[tag[:4], tag[5:] or None, *flat(subfields)] for tag, _, subfields in record]


def pica_objects(record, key):
    return {
        "fields": [
            {"name": tag[:4], "occurrence": tag[5:], "subfields": [{key: c, "value": v} for c, v in pairs]}
            for tag, _, pairs in record
        ]
    }


def pica_fields(record, before, after, mark="\x1f", write=str):
    return "".join(f"{before}{field[0]} {content(field, mark, write)}{after}" for field in record)


def marcmaker(record):
    def value(text):
        return text.translate({ord("{"): "{lcub}", ord("}"): "{rcub}", ord("$"): "{dollar}"})

    lines = (
        f"={tag}  " + content((tag, text.replace(" ", "\\"), *rest), "$", value)
        for tag, text, *rest in [("LDR", LEADER), *record]
    )
    return "\n".join(lines) + "\n"


def typed(record, blank=None):
    """Lines as in the guides: MARC 21 with `blank` for a blank indicator, else PICA3 or Aleph."""
    lines = [f"LDR {LEADER}"] if blank else []
    for tag, text, *subfields in record:
        if subfields:
            pairs = " ".join(f"${c} {v.replace('$', '{dollar}')}" for c, v in subfields[0])
            text = f"{text.replace(' ', blank)} {pairs}" if blank else pairs
        lines.append(f"{tag} {text}")
    return "\n".join(lines) + "\n"


def aleph_sequential(records, leader=True):
    return "".join(
        f"{number:09} {tag}{text} L {content((tag, '', *rest), '$$')}\n"
        if rest
        else f"{number:09} {tag}   L {text.replace(' ', '^')}\n"
        for number, record in enumerate(records, 1)
        for tag, text, *rest in [("LDR", LEADER)] * leader + record
    )


def marc21_print(record):
    """The text that DNB's `marc21 print` writes."""
    lines = (
        re.sub(r"^(\d{3}) (?:## |(\S\S) )(?=\$)", lambda m: f"{m[1]}/{m[2]} " if m[2] else f"{m[1]} ", line)
        for line in typed(record, "#").splitlines(keepends=True)
    )
    return "".join(lines)


def oai_marc(record):
    parts = []
    for tag, text, *subfields in [("LDR", LEADER), *record]:
        if subfields:
            values = "".join(f'<subfield label="{c}">{escape(v)}</subfield>' for c, v in subfields[0])
            parts.append(f'<varfield id="{tag}" i1="{text[0]}" i2="{text[1]}">{values}</varfield>\n')
        else:
            parts.append(f'<fixfield id="{tag}">{escape(text.replace(" ", "^"))}</fixfield>\n')
    return f"<oai_marc>\n{''.join(parts)}</oai_marc>\n"


def winibw(record):
    number = next(pairs[0][1] for tag, _, pairs in record if tag == "003@")
    return f"SET: S1 [3] TTL: 1     PPN: {number}     SEITE1 .\n\n{pica_fields(record, '', chr(10), 'ƒ')}\n\n"


XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
OAI = "<record><header><identifier>oai:x/1</identifier></header><metadata>{}</metadata></record>\n"
SRU = "<record><recordSchema>MARC21-xml</recordSchema><recordData>{}</recordData></record>\n"
IN_SRU = {"before": f"{XML}<searchRetrieveResponse><records>", "after": "</records></searchRetrieveResponse>"}

MARC_WRITERS = {
    "iso2709": each(iso2709),
    "marcxml": each(marcxml, before=f'{XML}<collection xmlns="urn:x">\n', after="</collection>\n"),
    "marcxml-prefixed": each(
        lambda r: marcxml(r, "m:", "", 'ind1="{1}" ind2="{2}" tag="{0}"'),
        before='<m:collection xmlns:m="urn:x">\n',
        after="</m:collection>",
    ),
    "marcxml-bare": each(lambda r: marcxml(r, attributes="ind2='{2}'  tag='{0}' ind1='{1}'")),
    "oai": each(
        lambda r: OAI.format(marcxml(r)), before="<OAI-PMH><ListRecords>", after="</ListRecords></OAI-PMH>"
    ),
    "sru": each(lambda r: SRU.format(marcxml(r)), **IN_SRU),
    "sru-string": each(lambda r: SRU.format(escape(marcxml(r))), **IN_SRU),
    "marc-in-json": lambda records: dump([marc_in_json(r) for r in records], indent=1),
    "marc-in-json-lines": each(lambda r: dump(marc_in_json(r), sort_keys=True) + "\n"),
    "marc-arrays": lambda records: dump([marc_arrays(r) for r in records]),
    "mrk": each(marcmaker, "\n"),
    "marc-lines": each(lambda r: typed(r, "#"), "\n"),
    "marc-lines-blank": each(lambda r: typed(r, " "), "\n"),
    "marc21-print": each(marc21_print, "\n"),
    "oai_marc": each(
        lambda r: f"<record><doc_number>1</doc_number><metadata>{oai_marc(r)}</metadata></record>\n",
        before=f"{XML}<present>",
        after="</present>",
    ),
    "marc-alephseq": aleph_sequential,
}
PICA_WRITERS = {
    "pica": each(lambda r: pica_fields(r, "", "\x1e") + "\n"),
    "pica-binary": each(lambda r: pica_fields(r, "", "\x1e") + "\x1d"),
    "pica-import": each(lambda r: "\x1d\n" + pica_fields(r, "\x1e", "\n")),
    "pica-plain": each(lambda r: pica_fields(r, "", "\n", "$", lambda v: v.replace("$", "$$")), "\n"),
    "winibw": each(winibw),
    "picaxml": each(lambda r: f"<record>{pica_xml(r)}</record>\n", "", f"{XML}<collection>", "</collection>"),
    "ppxml": each(ppxml),
    "picajson": lambda records: dump([pica_arrays(r) for r in records]),
    "picajson-lines": each(lambda r: dump(pica_arrays(r)) + "\n"),
    "picajson-catmandu": each(lambda r: dump({"_id": "1", "record": pica_arrays(r)}) + "\n"),
    "picajson-names": each(lambda r: dump(pica_objects(r, "name")) + "\n"),
    "picajson-tags": lambda records: dump([pica_objects(r, "tag") for r in records], indent=2),
}
ALEPH_WRITERS = {"aleph": each(typed, "\n"), "alephseq": lambda records: aleph_sequential(records, False)}

SERIALISATIONS = {
    **{name: ("marc", write, MARC) for name, write in MARC_WRITERS.items()},
    **{name: ("pica", write, PICA) for name, write in PICA_WRITERS.items()},
    **{name: ("aleph", write, ALEPH) for name, write in ALEPH_WRITERS.items()},
    "pica3": ("pica3", each(typed, "\n"), PICA3),
}
SAMPLES = {name: write(records) for name, (_, write, records) in SERIALISATIONS.items()}


def expected(name, records=None):
    """The fields that the readers owe for the records of a serialisation."""
    dialect, _, samples = SERIALISATIONS[name]
    leader = [("LDR", LEADER)] if dialect == "marc" else []
    return [leader + [(field[0], content(field)) for field in record] for record in records or samples]
