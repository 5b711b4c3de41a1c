"""Write made-up GND records, the same for the same seed.

python -m benchmarks.generator N OUT.xml | OUT.mrc | OUT.dat [--seed N] [--namesakes]

The name sets the format: MARCXML, ISO 2709 or normalised PICA+. With .gz at its end, it is gzipped.
"""

import argparse
import gzip
import io
from collections.abc import Iterator
from pathlib import Path

from benchmarks.entities import Entity, entity, id_of, name_of, type_of
from gnd2rdf.model.format import tag_for
from gnd2rdf.model.vocab import table

Field = tuple[str, str, list[tuple[str, str]]]
"""Tag, indicators and subfields. A control field has its text in place of the indicators."""

_KINDS = {row["code"]: row["kind"] for row in table("record-types")}
_INDICATORS = {"p": "1 ", "b": "2 ", "f": "2 ", "u": " 0"}
_LEADER = "%05dnz  a22%05dnc 4500"


def _tag(element: str, number: int, dialect: str) -> str:
    return tag_for(dialect, element, _KINDS[type_of(number)])


def marc_fields(made: Entity) -> Iterator[Field]:
    """The record in the GND's current MARC layout."""

    def name(element: str, number: int, subfields: list[tuple[str, str]]) -> Field:
        return _tag(element, number, "marc"), _INDICATORS.get(type_of(number), "  "), subfields

    own = id_of(made.number)
    yield from (("001", own, []), ("003", "DE-101", []), ("005", "20250301120000.0", []))
    yield "008", "880701n||azznnaabn           | aaa    |c", []
    yield "024", "7 ", [("a", own), ("0", f"http://d-nb.info/gnd/{own}"), ("2", "gnd")]
    yield "035", "  ", [("a", f"(DE-101){own}")]
    yield "035", "  ", [("a", f"(DE-588){own}")]
    yield "035", "  ", [("z", f"(DE-588a){own}"), ("9", "v:zg")]
    if made.former_id:
        yield "035", "  ", [("z", f"(DE-588){made.former_id}")]
    yield "040", "  ", [("a", "DE-101"), ("c", "DE-101"), ("9", "r:DE-101"), ("b", "ger"), ("e", "rda")]
    yield "042", "  ", [("a", f"gnd{made.level}")]
    yield "043", "  ", [("c", made.country)]
    yield "065", "  ", [("a", made.category), ("2", "sswd")]
    yield "075", "  ", [("b", made.type), ("2", "gndgen")]
    yield "075", "  ", [("b", made.entity_code), ("2", "gndspec")]
    yield "079", "  ", [("a", "g"), ("q", "f"), ("q", "s"), ("u", "w")]
    yield name("heading", made.number, [("a", name_of(made.number, made.namesakes))])
    for v in made.variants:
        subfields = [("9", v.script and f"U:{v.script}"), ("9", v.language and f"L:{v.language}")]
        subfields += [("a", v.name), ("4", v.code), ("5", v.institution)]
        yield name("variant", made.number, [(code, value) for code, value in subfields if value])
    for code, target in made.links:
        ids = [("0", prefix + id_of(target)) for prefix in ("(DE-101)", "(DE-588)", "https://d-nb.info/gnd/")]
        yield name(
            "relation", target, [*ids, ("a", name_of(target, made.namesakes)), ("4", code), ("w", "r")]
        )
    if made.dates:
        yield "548", "  ", [("a", "-".join(made.dates[:2])), ("4", made.dates[2]), ("w", "r")]
    yield "670", "  ", [("a", made.source)]
    if made.note:
        yield "678", "  ", [("b", made.note)]


def pica_fields(made: Entity) -> Iterator[Field]:
    """The record in PICA+, with each link's target copied in, as in DNB's dump."""

    def name(text: str) -> list[tuple[str, str]]:
        surname, comma, forename = text.partition(", ")
        return [("d", forename), ("a", surname)] if comma else [("a", text)]

    own = id_of(made.number)
    yield "001A", "", [("0", "1250:01-07-88")]
    yield "001B", "", [("0", "9999:01-03-25"), ("t", "12:00:00.000")]
    yield "002@", "", [("0", f"T{made.type}{made.level}")]
    yield "003@", "", [("0", own)]
    yield "003U", "", [("a", f"http://d-nb.info/gnd/{own}")]
    yield "004B", "", [("a", made.entity_code)]
    yield "007K", "", [("a", "gnd"), ("0", own)]
    yield "007N", "", [("a", "pnd"), ("0", own), ("v", "zg")]
    if made.former_id:
        yield "007N", "", [("a", "gnd"), ("0", made.former_id)]
    yield "008A", "", [("a", "f"), ("a", "s")]
    yield "008B", "", [("a", "w")]
    yield "010E", "", [("e", "rda")]
    yield _tag("heading", made.number, "pica"), "", name(name_of(made.number, made.namesakes))
    for v in made.variants:
        subfields = [("T", v.script and "01"), ("U", v.script), ("L", v.language), *name(v.name)]
        subfields += [("4", v.code), ("5", v.institution)]
        yield _tag("variant", made.number, "pica"), "", [(code, value) for code, value in subfields if value]
    for code, target in made.links:
        ids = [("9", id_of(target)), ("7", f"T{type_of(target)}1"), ("A", "gnd"), ("0", id_of(target))]
        yield (
            _tag("relation", target, "pica"),
            "",
            [*ids, *name(name_of(target, made.namesakes)), ("4", code)],
        )
    yield "042A", "", [("a", made.category)]
    yield "042B", "", [("a", made.country)]
    yield "047A/03", "", [("e", "DE-101")]
    yield "047A/03", "", [("r", "DE-101")]
    yield "050E", "", [("a", made.source)]
    if made.note:
        yield "050G", "", [("b", made.note)]
    if made.dates:
        yield "060R", "", [(code, value) for code, value in zip("ab4", made.dates, strict=True) if value]


def _joined(subfields: list[tuple[str, str]]) -> str:
    return "".join([f"\x1f{code}{value}" for code, value in subfields])


def as_pica(made: Entity) -> bytes:
    return (
        "".join([f"{tag} {_joined(subfields)}\x1e" for tag, _, subfields in pica_fields(made)]).encode()
        + b"\n"
    )


def as_iso2709(made: Entity) -> bytes:
    directory, body = "", b""
    for tag, start, subfields in marc_fields(made):
        data = f"{start}{_joined(subfields)}\x1e".encode()
        directory += f"{tag}{len(data):04}{len(body):05}"
        body += data
    base = 24 + len(directory) + 1
    return f"{_LEADER % (base + len(body) + 1, base)}{directory}\x1e".encode() + body + b"\x1d"


def as_marcxml(made: Entity) -> bytes:
    """No generated text needs escaping."""
    lines = ['<record type="Authority">', f"  <leader>{_LEADER % (0, 0)}</leader>"]
    for tag, start, subfields in marc_fields(made):
        if not subfields:
            lines.append(f'  <controlfield tag="{tag}">{start}</controlfield>')
            continue
        lines.append(f'  <datafield tag="{tag}" ind1="{start[0]}" ind2="{start[1]}">')
        lines += [f'    <subfield code="{code}">{value}</subfield>' for code, value in subfields]
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"]).encode()


_FORMATS = {
    ".xml": (b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n', as_marcxml, b"</collection>\n"),
    ".mrc": (b"", as_iso2709, b""),
    ".dat": (b"", as_pica, b""),
}


def _suffix(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).suffix


def write(records: int, path: Path, seed: int = 1, *, first: int = 0, namesakes: bool = False) -> None:
    """Write so many records, from the one with the number `first` on."""
    header, serialise, footer = _FORMATS[_suffix(path)]
    with io.BufferedWriter(gzip.open(path, "wb", 1)) if path.suffix == ".gz" else path.open("wb") as file:
        file.write(header)
        numbers = range(first, first + records)
        file.writelines(serialise(entity(number, seed, namesakes)) for number in numbers)
        file.write(footer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("records", type=int, metavar="N")
    parser.add_argument("path", type=Path, metavar="OUT")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--namesakes", action="store_true", help="skew the names as real ones are")
    options = parser.parse_args()
    if _suffix(options.path) not in _FORMATS:
        parser.error(f"end the name in {', '.join(_FORMATS)}")
    write(options.records, options.path, options.seed, namesakes=options.namesakes)


if __name__ == "__main__":
    main()
