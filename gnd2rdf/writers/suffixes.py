"""The format that an output file's name asks for."""

from collections.abc import Iterable, Mapping
from pathlib import PurePath

from gnd2rdf.errors import Gnd2RdfError

COMPRESSIONS = (".gz", ".bz2", ".xz")

# No command writes these, whatever format is asked for.
_ARCHIVES = ".zip .zst .7z .rar .lz4 .br .tar .tgz"
_DOCUMENTS = ".xlsx .xlsm .xls .ods .docx .doc .odt .rtf .pdf .parquet .feather .sqlite .db .hdt"
# Formats that one command writes and another does not, or that are only read. `.txt` and `.dat` name none.
_TEXT_FORMATS = """
    .ttl .turtle .n3 .trig .nt .ntriples .nq .nquads .jsonld .rdf .trix .json .jsonl .ndjson .xml .srj .srx
    .csv .tsv .html .htm .md .yaml .yml .toml .sql .ids .mrc .marc .mrk .marcxml .pica .pp
"""


def format_for(name: str | None, formats: Mapping[str, Iterable[str]], default: str) -> str:
    """Choose among `formats`, each given with its suffixes, for a name such as `werk.nt.gz`.

    A suffix that names no format gives the default. One that names a format not among them is refused.
    """
    refuse_unwritable(name)
    by_suffix: dict[str, str] = {}
    for format_name, own in formats.items():
        for suffix in own:
            by_suffix.setdefault(suffix, format_name)
    suffixes = _suffixes(name)
    if suffixes and suffixes[-1] not in by_suffix and suffixes[-1] in _TEXT_FORMATS.split():
        offered = [first for own in formats.values() for first in list(own)[:1]]
        remedy = f"end the name in {', '.join(dict.fromkeys(offered))}" if offered else "choose another name"
        raise Gnd2RdfError(f"{name}: this cannot be written as {suffixes[-1]}; {remedy}")
    # The format may stand before a last suffix such as `.tmp`.
    return next((by_suffix[suffix] for suffix in reversed(suffixes[-2:]) if suffix in by_suffix), default)


def refuse_unwritable(name: str | None) -> None:
    """Raise for the name of an archive, a spreadsheet or the like, which would only be text in disguise."""
    suffix = "".join(_suffixes(name)[-1:])
    if suffix in _ARCHIVES.split():
        raise Gnd2RdfError(f"{name}: cannot write {suffix} files; end the name in {', '.join(COMPRESSIONS)}")
    if suffix in _DOCUMENTS.split():
        raise Gnd2RdfError(f"{name}: cannot write {suffix} files; choose a format that --help lists for --to")


def _suffixes(name: str | None) -> list[str]:
    """Those of a name, without one for compression."""
    suffixes = PurePath((name or "").lower()).suffixes
    return suffixes[:-1] if suffixes and suffixes[-1] in COMPRESSIONS else suffixes
