"""The format that an output file's name asks for."""

import warnings
from collections.abc import Iterable, Mapping
from pathlib import PurePath

from gnd2rdf.errors import Gnd2RdfError, OutputNameWarning

COMPRESSIONS = (".gz", ".bz2", ".xz")

_OTHER_COMPRESSIONS = (".zip", ".zst", ".7z")
# No command writes these, whatever format is asked for.
_BINARY_FORMATS = """
    .rar .lz4 .br .tar .tgz .xlsx .xlsm .xls .ods .docx .doc .odt .rtf .pdf .parquet .feather .sqlite .db .hdt
"""
# Formats that one command writes and another does not, or that are only read. `.txt` and `.dat` name none.
_TEXT_FORMATS = """
    .ttl .turtle .n3 .trig .nt .ntriples .nq .nquads .jsonld .rdf .trix .json .jsonl .ndjson .xml .srj .srx
    .csv .tsv .html .htm .md .yaml .yml .toml .sql .ids
"""
# Programs that were written for release 0.1 get RDF under these, so only `--to` asks for records.
_RECORD_FORMATS = {
    **dict.fromkeys((".mrc", ".marc"), "iso2709"),
    **{".mrk": "mrk", ".marcxml": "marcxml", ".pica": "pica", ".pp": "pica-plain"},
}


def format_for(name: str | None, formats: Mapping[str, Iterable[str]], default: str) -> str:
    """Choose among `formats`, each given with its suffixes, for a name such as `werk.nt.gz`.

    Any other suffix gives the default, with a warning if it names a format.
    """
    by_suffix: dict[str, str] = {}
    for format_name, own in formats.items():
        for suffix in own:
            by_suffix.setdefault(suffix, format_name)
    suffixes = _suffixes(name)
    # The format may stand before a last suffix such as `.tmp`.
    chosen = next((by_suffix[suffix] for suffix in reversed(suffixes[-2:]) if suffix in by_suffix), default)
    last = "".join(suffixes[-1:])
    if last in _RECORD_FORMATS and last not in by_suffix:
        _warn(f"{name}: is written as {chosen}; `convert --to {_RECORD_FORMATS[last]}` writes records")
    elif last in _TEXT_FORMATS.split() and last not in by_suffix:
        offered = ", ".join(dict.fromkeys(first for own in formats.values() for first in list(own)[:1]))
        _warn(f"{name}: is written as {chosen}, not as {last}; end the name in {offered}")
    return chosen


def refuse_unwritable(name: str | None) -> None:
    """Raise for a compression that is not offered, and warn of a spreadsheet's name or the like."""
    suffix = "".join(_suffixes(name)[-1:])
    if suffix in _OTHER_COMPRESSIONS:
        raise Gnd2RdfError(f"{name}: cannot write {suffix} files; end the name in {', '.join(COMPRESSIONS)}")
    if suffix in _BINARY_FORMATS.split():
        _warn(f"{name}: will hold text, not {suffix}; --help lists the formats that are written")


def _warn(message: str) -> None:
    warnings.warn(message, OutputNameWarning, stacklevel=3)


def _suffixes(name: str | None) -> list[str]:
    """Those of a name, without one for compression."""
    suffixes = PurePath((name or "").lower()).suffixes
    return suffixes[:-1] if suffixes and suffixes[-1] in COMPRESSIONS else suffixes
